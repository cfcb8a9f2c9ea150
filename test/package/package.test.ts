import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChrome } from '../../tools/chrome.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const app = mkdtempSync(join(tmpdir(), 'saddlepoint-app-'));
const installed = join(app, 'node_modules/saddlepoint');
const node = (...args) => execFileSync(process.execPath, args, { cwd: app, encoding: 'utf8', stdio: 'pipe' });
const PLOT = /^<svg.*>pdhg<.*<\/svg>/;
const VITE = { configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } };

/** Serves a site and opens it. The list of scripts grows as the page loads them. */
async function inPage(site, check) {
  const [server, browser] = [await preview({ ...VITE, ...site }), await launchChrome()];
  try {
    const [page, scripts] = [await browser.newPage(), []];
    page.on('request', (request) => {
      const { pathname } = new URL(request.url());
      if (pathname.endsWith('.js')) scripts.push(pathname);
    });
    await page.goto(server.resolvedUrls.local[0]);
    await check(page, scripts);
  } finally {
    await browser.close();
    await server.close();
  }
}

// What an install leaves: the published files and the runtime dependencies, but not the optional peer.
beforeAll(() => {
  for (const file of [...manifest.files, 'package.json', 'LICENSE'])
    cpSync(file, join(installed, file), { recursive: true });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(app, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(app, 'node_modules', name), 'junction');
  }
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(app, 'game.csv'), '3,-1\n-2,4\n');
});
afterAll(() => rmSync(app, { recursive: true }));

describe('the package, in another project', () => {
  it('has types that check strictly', () => {
    writeFileSync(
      join(app, 'typed.ts'),
      `import { box, matrixGame, solve } from 'saddlepoint';
      import { readMatrix } from 'saddlepoint/io';
      import { compare, gradient, lowerBoundGame, plot } from 'saddlepoint/lab';
      import { requestDevice } from 'saddlepoint/node';
      const { matrix } = await readMatrix('1 2');
      export const games = [[[1, 2]], [[3, 4]]].map(matrixGame);
      export const sets = [box([0], 1), box(0, [1])];
      const chain = lowerBoundGame({ n: 2, kappaX: 2, kappaY: 2 });
      export const slope: Float64Array = gradient(chain, chain.solution).x;
      export const svg: string = await plot(await compare({ chain }, ['ogda']));
      // @ts-expect-error
      box(0, 1);
      export const row: Float64Array = (await solve(matrixGame(matrix), { device: await requestDevice() })).row;`,
    );
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.ts'];
    expect(node(resolve('node_modules/typescript/bin/tsc'), ...flags)).toBe('');
  });

  it('has a command that works, and says how to get a GPU', () => {
    const command = [join(installed, manifest.bin.saddlepoint), 'solve', 'game.csv'];
    expect(JSON.parse(node(...command, '--json')).value).toBeCloseTo(1, 7);
    expect(() => node(...command, '--backend', 'webgpu')).toThrow(/npm install webgpu/);
  });

  it('plots in Node', () => {
    const program = `import { compare, plot, randomMatrixGame } from 'saddlepoint/lab';
      console.log(await plot(await compare({ game: randomMatrixGame({ rows: 3, cols: 3 }) }, ['pdhg'])));`;
    expect(node('--input-type=module', '--eval', program)).toMatch(PLOT);
  });

  it("loads in a page with no bundler, and solves on WebGPU without the WGSL parser or the plots' libraries", async () => {
    writeFileSync(
      join(installed, 'index.html'),
      `<script type="module">
        import { matrixGame, solve } from './dist/index.js';
        import { readMatrix } from './dist/io.js';
        window.solving = readMatrix('3,-1\\n-2,4').then(({ matrix }) => solve(matrixGame(matrix), { backend: 'webgpu' }));
      </script>`,
    );
    await inPage({ build: { outDir: installed } }, async (page, scripts) => {
      const { value, backend, gpuGradients, warnings } = await page.evaluate('window.solving');
      expect([value, backend, gpuGradients > 0, warnings]).toEqual([expect.closeTo(1, 7), 'webgpu', true, []]);
      expect(
        scripts.filter((path) => /WgslReflect|wgsl_reflect|drawFigure/.test(readFileSync(installed + path, 'utf8'))),
      ).toEqual([]);
      expect(await page.evaluate("import('./dist/lab.js').then(async ({ plot }) => plot(await solving))")).toMatch(
        PLOT,
      );
    });
  });

  it('loads under 100 kB from a script tag, and the rest only for a GPU', async () => {
    writeFileSync(
      join(installed, 'index.html'),
      `<script type="module">
        import { matrixGame, solve } from './dist/small/index.js';
        window.solveOn = (backend) => solve(matrixGame([[3, -1], [-2, 4]]), { backend });
      </script>`,
    );
    await inPage({ build: { outDir: installed } }, async (page, scripts) => {
      expect((await page.evaluate("solveOn('auto')")).value).toBeCloseTo(1, 7);
      const size = scripts.reduce((sum, path) => sum + gzipSync(readFileSync(installed + path)).length, 0);
      expect([size > 30e3, size < 100e3]).toEqual([true, true]);
      const { value, gpuGradients, warnings } = await page.evaluate("solveOn('webgpu')");
      expect([value, gpuGradients > 0, warnings]).toEqual([expect.closeTo(1, 7), true, []]);
    });
  });

  it('bundles with no configuration, and solves on WebGPU in a page and in a worker', async () => {
    const solving = `import { matrixGame, solve } from 'saddlepoint';
      const solving = solve(matrixGame([[3, -1], [-2, 4]]), { backend: 'webgpu' }).then(({ value, warnings }) => warnings[0] ?? value);`;
    writeFileSync(join(app, 'worker.js'), `${solving}\nsolving.then((value) => postMessage(value));`);
    writeFileSync(
      join(app, 'index.html'),
      `<script type="module">${solving}
        const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
        window.values = Promise.all([solving, new Promise((done) => { worker.onmessage = ({ data }) => done(data); })]);
      </script>`,
    );
    await build({ ...VITE, root: app });
    const entry = readdirSync(join(app, 'dist/assets')).find((name) => name.startsWith('index'));
    expect(readFileSync(join(app, 'dist/assets', entry), 'utf8')).not.toMatch(/@compute|node:/);
    // Nor does any part hold the formula's parser or prover or the plots' libraries, which this program does not import.
    for (const name of readdirSync(join(app, 'dist/assets')))
      expect(readFileSync(join(app, 'dist/assets', name), 'utf8'), name).not.toMatch(
        /sumsq|logsumexp|notConvex|tick label/,
      );
    await inPage({ root: app }, async (page) => {
      expect(await page.evaluate('window.values')).toEqual([expect.closeTo(1, 7), expect.closeTo(1, 7)]);
    });
  });

  it('loads under 100 kB to solve a matrix game, in a page and in a worker that splits its code', async () => {
    const solving = "import { matrixGame, solve } from 'saddlepoint'; solve(matrixGame([[3, -1]])).then(console.log);";
    writeFileSync(join(app, 'worker.js'), solving);
    writeFileSync(
      join(app, 'index.html'),
      `<script type="module">${solving} new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });</script>`,
    );
    await build({ ...VITE, root: app, worker: { format: 'es' } });
    const assets = join(app, 'dist/assets');
    const withImports = (name) => {
      const code = readFileSync(join(assets, name), 'utf8');
      return [code, ...[...code.matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g)].flatMap(([, file]) => withImports(file))];
    };
    for (const entry of ['index', 'worker']) {
      const loaded = new Set(withImports(readdirSync(assets).find((name) => name.startsWith(entry))));
      const size = [...loaded].reduce((sum, code) => sum + gzipSync(code).length, 0);
      expect(size, entry).toBeGreaterThan(30e3);
      expect(size, entry).toBeLessThan(100e3);
    }
  });

  it('bundles its plots with no configuration', async () => {
    writeFileSync(
      join(app, 'index.html'),
      `<script type="module">
        import { compare, plot, randomMatrixGame } from 'saddlepoint/lab';
        window.drawing = compare({ game: randomMatrixGame({ rows: 3, cols: 3 }) }, ['pdhg']).then((runs) => plot(runs));
      </script>`,
    );
    await build({ ...VITE, root: app });
    await inPage({ root: app }, async (page) => {
      expect(await page.evaluate('window.drawing')).toMatch(PLOT);
    });
  });
});
