import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import manifest from '../package.json' with { type: 'json' };
import { inlineSources } from '../tools/inline-plugin.js';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const PACKED_FILE = `${manifest.name}-${manifest.version}.tgz`;

const NO_MANUAL = `<!doctype html><meta name="color-scheme" content="light dark"><title>saddlepoint: the manual</title>
<h1>The manual and the package are part of the built site</h1>
<p>To get them here, run <code>npm run demo:build &amp;&amp; npm run demo:preview</code>.
<p>The manual's pages are also in the clone, as <code>README.md</code> and the folder <code>docs</code>.
<p><a href="/">Back to the demo</a>`;

/** The manual and the package are too slow to build at each start of the development server, so there their links say how to get them. */
function explainManual(): Plugin {
  return {
    name: 'explain-manual',
    configureServer({ middlewares }): void {
      for (const part of ['/manual', `/${PACKED_FILE}`])
        middlewares.use(part, (_request, response): void => {
          response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(NO_MANUAL);
        });
    },
  };
}

export default defineConfig({
  root: path('.'),
  base: './',
  appType: 'mpa',
  plugins: [inlineSources(), explainManual()],
  define: { 'import.meta.env.PACKED_FILE': JSON.stringify(PACKED_FILE) },
  worker: { format: 'es', plugins: (): Plugin[] => [inlineSources()] },
  resolve: {
    alias: [
      { find: /^saddlepoint$/, replacement: path('../src/index.ts') },
      { find: /^saddlepoint\/io$/, replacement: path('../src/io/index.ts') },
      { find: /^saddlepoint\/lab$/, replacement: path('../src/lab/index.ts') },
    ],
  },
  // Found only once the worker runs, these would make the development server reload the page.
  optimizeDeps: { entries: ['index.html', 'worker/main.ts'] },
});
