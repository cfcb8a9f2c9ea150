import { fileURLToPath } from 'node:url';
import type { Browser, Page } from 'puppeteer-core';
import { createServer, type Plugin, type ViteDevServer } from 'vite';
import { launchChrome } from './chrome.js';
import { inlineSources } from './inline-plugin.js';

/** Headless Chrome, and a local server from which its pages import this repository's modules by path. */
export interface Workbench {
  readonly browser: Browser;
  open(): Promise<Page>;
  close(): Promise<void>;
}

const root = fileURLToPath(new URL('..', import.meta.url));

/** Isolation gives the page precise timers. */
const HEADERS = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

const blankPage: Plugin = {
  name: 'blank-page',
  configureServer(server: ViteDevServer): void {
    server.middlewares.use('/blank', (_request, response): void => {
      response
        .writeHead(200, { ...HEADERS, 'Content-Type': 'text/html' })
        .end('<!doctype html><link rel="icon" href="data:,">');
    });
  },
};

export async function openWorkbench(
  chromeArguments: readonly string[] = [],
  commonJs: string[] = [],
): Promise<Workbench> {
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [inlineSources(), blankPage],
    resolve: { alias: [{ find: /^saddlepoint$/, replacement: `${root}src/index.ts` }] },
    optimizeDeps: { noDiscovery: true, include: commonJs },
    server: { host: '127.0.0.1', port: 0, hmr: false, ws: false, watch: null, headers: HEADERS },
  });
  await server.listen();
  const browser = await launchChrome(chromeArguments).catch(async (error: unknown): Promise<never> => {
    await server.close();
    throw error;
  });
  return {
    browser,
    async open(): Promise<Page> {
      const page = await browser.newPage();
      await page.goto(`${server.resolvedUrls?.local[0]}blank`);
      return page;
    },
    async close(): Promise<void> {
      await browser.close();
      await server.close();
    },
  };
}

/** Calls an export of a module in the page. The arguments and the result travel as JSON. */
export function callInPage<Result>(page: Page, module: string, name: string, ...args: unknown[]): Promise<Result> {
  const call = `import(${JSON.stringify(module)}).then((m) => m[${JSON.stringify(name)}](...${JSON.stringify(args)}))`;
  return page.evaluate(call) as Promise<Result>;
}
