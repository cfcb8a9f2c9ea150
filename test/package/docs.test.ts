import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import ts from 'typescript';
import { describe, expect, it, onTestFinished } from 'vitest';
import { softwareGpuEnvironment } from '../../tools/chrome.js';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs', '.md')].map((page) => [
  page,
  readFileSync(page, 'utf8'),
]);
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

/** A comment after `console.log` says what is printed. What follows a colon in it is an explanation. */
const CLAIM = /^(.*console\.log\()(.*; \/\/ ([^:\n]*).*)$/gm;
const NUMBER = /(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?:\/\d+)?/g;

/** Fractions such as 1/3 count as numbers, and the length in `Float64Array(2)` does not. */
function numbersIn(text) {
  return (text.replace(/Array\(\d+\)/g, '').match(NUMBER) ?? []).map((number) => {
    const [numerator, denominator = 1] = number.split('/');
    return numerator / denominator;
  });
}

/** A claim gives all the numbers that its line prints, or none of them, and any words in quotes. */
function expectClaimHolds(claim, printed) {
  const numbers = numbersIn(claim);
  const words = [...claim.matchAll(/'(\w+)'/g)].map(([, word]) => word);
  expect(numbers.length + words.length, `"${claim}" gives a number or a quoted word`).toBeGreaterThan(0);
  expect(printed, claim).toMatch(new RegExp(words.map((word) => `\\b${word}\\b`).join('.*'), 's'));
  if (numbers.length > 0) expect(numbersIn(printed), claim).toEqual(numbers.map((value) => expect.closeTo(value, 4)));
}

/** The errors that `tsc --strict --checkJs` finds in the samples, as files in the repository's root. */
function typeErrors() {
  const nameOf = (page, k) => resolve(`${page.replace(/\W/g, '-')}-${k}.mjs`).replaceAll(sep, '/');
  const files = new Map(samples.map(([page, k, code]) => [nameOf(page, k), code]));
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, checkJs: true, noEmit: true, module: 'nodenext', target: 'es2022', types: ['node'] },
    '.',
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)))
    .map((error) => ts.formatDiagnostic(error, host));
}

const sourcePaths = ['src', 'test', 'bench', 'demo', 'examples', 'shaders', 'tools', 'wasm'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((path) => `/${folder}/${path.replaceAll(sep, '/')}`),
);
/** A source file, or a folder of sources, in backticks. Its leading folders may be left out. */
const NAMED_PATH = /`([\w/.-]*\w\.(?:ts|wgsl)|(?:src|test|shaders|examples)\/[a-z/-]+)`/g;

describe('the manual', () => {
  it.each(samples)('%s, sample %d runs, and prints what its comments say', (_page, _k, code) => {
    const claims = [];
    // Each commented line prints a mark first, so that its output can be told from the rest.
    const marked = code.replace(CLAIM, (_line, call, rest, claim) => `${call}'§${claims.push(claim)}', ${rest}`);
    // Samples run in the repository's root, where they find the package and the examples, and some save a plot there.
    const plots = filesIn('.', '.svg');
    onTestFinished(() => {
      for (const file of filesIn('.', '.svg')) if (!plots.includes(file)) rmSync(file);
    });
    const output = expectRuns(['--input-type=module'], marked);
    expect(output).not.toMatch(/NaN|undefined|stalled|diverged|so the solve/);
    for (const [k, claim] of claims.entries()) {
      const parts = output.split('§').filter((part) => part.startsWith(`${k + 1} `));
      expectClaimHolds(claim, parts.map((part) => part.replace(/^\d+/, '')).join(''));
    }
  });

  it('has samples whose comments give values', () => {
    expect(samples.flatMap(([, , code]) => code.match(CLAIM) ?? []).length).toBeGreaterThanOrEqual(10);
  });

  it('has samples that type-check under strict', () => {
    expect(typeErrors()).toEqual([]);
  });

  it.each(pages)('%s names only source files that exist', (_page, text) => {
    const named = [...text.matchAll(NAMED_PATH)].map(([, path]) => path.replace(/\/$/, ''));
    const exists = (path) =>
      path.startsWith('.') || existsSync(path) || sourcePaths.some((known) => known.endsWith(`/${path}`));
    expect(named.filter((path) => !exists(path))).toEqual([]);
  });

  it.each([...filesIn('examples', '.js'), ...filesIn('examples/formulas', '.js')])(
    '%s runs, and its own assertions hold',
    (script) => {
      expect(expectRuns([script])).not.toBe('');
    },
  );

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
