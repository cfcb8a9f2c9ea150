import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { softwareGpuEnvironment } from '../../../tools/chrome.js';
import { inlineSources } from '../../../tools/inline-plugin.js';
import { checks } from '../../checks/kernels.js';
import { isThorough } from '../../support/run-checks.js';

const folder = mkdtempSync(join(tmpdir(), 'saddlepoint-deno-'));

beforeAll(() =>
  build({
    configFile: false,
    logLevel: 'error',
    plugins: [inlineSources()],
    build: {
      target: 'es2022',
      minify: false,
      outDir: folder,
      lib: { entry: { main: 'test/support/in-deno.ts' }, formats: ['es'] },
      // A chunk that imports from the entry would wait for its top-level await for ever.
      rolldownOptions: { output: { codeSplitting: false } },
    },
  }),
);
afterAll(() => rmSync(folder, { recursive: true }));

it.each(isThorough ? ['software', 'hardware'] : ['hardware'])(
  'the kernels in the %s shape, and a solve of each family, run in Deno',
  async (kind) => {
    const env = {
      ...(await softwareGpuEnvironment()),
      XDG_RUNTIME_DIR: folder,
      DENO_DIR: folder,
      DENO_NO_UPDATE_CHECK: '1',
    };
    const args = ['run', '--unstable-webgpu', '--no-config', '--v8-flags=--expose-gc', join(folder, 'main.js'), kind];
    if (isThorough) args.push('thorough');
    const { status, stdout, stderr } = spawnSync(process.execPath, ['node_modules/deno/bin.cjs', ...args], {
      env,
      encoding: 'utf8',
      timeout: 280_000,
    });
    expect(status, stderr).toBe(0);
    const errors = JSON.parse(stdout);
    expect(Object.keys(errors).length).toBeGreaterThan(isThorough ? Object.keys(checks).length : 10);
    expect(Object.entries(errors).filter(([, error]) => error !== null)).toEqual([]);
  },
);
