import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { softwareGpuEnvironment } from '../../tools/chrome.js';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs', '.md')].map((page) => [page, readFileSync(page, 'utf8')]);
const samples = pages.flatMap(([page, text]) =>
  [...text.matchAll(/^```js\n(.*?)^```/gms)].map(([, code], k) => [page, k + 1, code]),
);
const env = await softwareGpuEnvironment();

function expectRuns(args, input) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    input,
    env,
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

describe('the manual', () => {
  it.each(samples)('%s, sample %d runs', (_page, _k, code) => {
    expect(expectRuns(['--input-type=module'], code)).not.toMatch(/NaN|undefined|stalled|diverged|so the solve/);
  });

  it.each(filesIn('examples', '.js'))('%s runs, and its own assertions hold', (script) => {
    expect(expectRuns([script])).not.toBe('');
  });

  it.each(pages)('%s links only to files that exist', (page, text) => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(page), target));
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });

  it('the API reference builds with no warnings', () => {
    const out = mkdtempSync(join(tmpdir(), 'saddlepoint-api-'));
    expectRuns(['node_modules/typedoc/bin/typedoc', '--out', out]);
    expect(readdirSync(join(out, 'functions'))).toContain('saddlepoint.solve.html');
    rmSync(out, { recursive: true });
  });
});
