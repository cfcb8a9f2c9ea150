import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { scanDecimal } from '../../src/io/decimal-bytes.js';
import { readMatrix, readSamples } from '../../src/io/index.js';
import { Tail } from '../../src/io/table/cells/tails.js';
import { saddlepoint, scratchFolder } from '../cli/helpers.js';
import { range, seeded, uniformRows } from '../support/twins.js';
import { expectRefusal } from './helpers.js';

const bytesOf = (text) => new TextEncoder().encode(text);
const rows = uniformRows(600, 500, seeded(1)).map((row, i) => row.map((entry) => entry * 10 ** ((i % 40) - 25)));
const lines = (spell, separator) => rows.map((row) => row.map(spell).join(separator));
const plain = lines(String, ',');

afterEach(() => vi.restoreAllMocks());

describe('decimals from bytes', () => {
  it('are rounded as Number rounds them, or left to it', () => {
    const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{0,${most}}$`));
    const typed = fc
      .tuple(
        fc.constantFrom('', '-', '+'),
        digits(18),
        fc.constantFrom('', '.'),
        digits(22),
        fc.constantFrom('', '', 'e-3', 'E+07', 'e', 'e-40'),
      )
      .map((parts) => parts.join(''));
    const nearTies = fc
      .tuple(fc.double({ min: 1e-3, max: 1e9, noNaN: true }), fc.integer({ min: 16, max: 24 }))
      .map(([x, n]) => x.toPrecision(n));
    const out = new Float64Array(1);
    let scanned = 0;
    fc.assert(
      fc.property(
        fc.oneof(typed, nearTies, fc.constantFrom('9007199254740993', '4503599627370496.5', '-0')),
        (text) => {
          expect(scanDecimal(bytesOf(`${text},1`), 0, out, 0)).toBe(text.length);
          if (Number.isNaN(out[0])) return;
          scanned++;
          expect(out[0]).toBe(Number(text || NaN));
        },
      ),
      { seed: 1, numRuns: 30_000 },
    );
    expect(scanned).toBeGreaterThan(15_000);
  });
});

describe('a large table', () => {
  it.each([
    ['commas', plain.join('\n')],
    ['a space after each comma', `${lines(String, ', ').join('\n')}\n\n`],
    ["NumPy's spaces", lines((entry) => entry.toExponential(18), ' ').join('\n')],
    ['aligned columns', lines((entry) => String(entry).padStart(26), '').join('\n')],
    ['tabs', lines(String, '\t').join('\n')],
    [
      "R's labels",
      [
        ['""', ...range(500, (j) => `"V${j}"`)].join(';'),
        ...lines(String, ';').map((line, i) => `"é; ${i}";${line}`),
      ].join('\r\n'),
    ],
  ])('with %s is read from its bytes', async (_, text) => {
    const [converted, split] = [vi.spyOn(Tail.prototype, 'convert'), vi.spyOn(Tail.prototype, 'cells')];
    const file = await readMatrix(bytesOf(text));
    expect(file.matrix.data.every((entry, k) => entry === rows[Math.floor(k / 500)][k % 500])).toBe(true);
    expect([file.matrix.rows, file.notes, file.rowLabels?.[599] ?? 'é; 599']).toEqual([600, [], 'é; 599']);
    expect(converted.mock.results.filter(({ type }) => type === 'return').length).toBeGreaterThan(500);
    // The rules sample the first 200 rows and the last few, and never pass over all.
    expect(split.mock.calls.length).toBeLessThan(220);
  });

  it.each([
    ['a fraction', plain.with(400, plain[400].replace(/[^,]*$/, '1/4'))],
    ['a comment', plain.toSpliced(400, 0, `# ${plain[0]}`)],
    ['a lone return', [...plain.slice(0, 300), `${plain[300]}\r${plain[301]}`, ...plain.slice(302)]],
  ])('with %s far down is read as its text is', async (_, text) => {
    const [fromBytes, fromText] = [await readMatrix(bytesOf(text.join('\n'))), await readMatrix(text.join('\n'))];
    expect(fromBytes.matrix.data.every((entry, k) => entry === fromText.matrix.data[k])).toBe(true);
    expect([fromBytes.matrix.rows, fromBytes.notes]).toEqual([600, fromText.notes]);
  });

  it.each([
    [(line) => line.replace(/,[^,]*$/, ''), /line 401 has 499 cells/],
    [(line) => `${line},1`, /line 401 has 501 cells/],
    [(line) => line.replace(/[^,]*$/, '1e999'), /line 401, column 500/],
    [(line) => line.replace(/[^,]*$/, '1-2'), /line 401, column 500/],
  ])('is refused at the place of a fault far down', async (spoil, message) => {
    await expectRefusal(readMatrix(bytesOf(plain.with(400, spoil(plain[400])).join('\n'))), message);
  });

  it('loses a sample with no label, as a small one does', async () => {
    const text = plain.map((line, i) => `${i === 400 ? '' : i % 2},${line}`).join('\n');
    const { labels, notes } = await readSamples(bytesOf(text), { label: 1 });
    expect([labels.length, notes]).toEqual([599, [expect.stringMatching(/1 incomplete row/)]]);
  });

  it('gives samples too', async () => {
    const { features, labels } = await readSamples(bytesOf(plain.map((line, i) => `${line},${i % 2}`).join('\n')));
    expect([features.cols, features.data[599 * 500 + 499], labels[598], labels[599]]).toEqual([
      500,
      rows[599][499],
      -1,
      1,
    ]);
  });
});

it.each([
  ['game.csv', '1,2\n', 2 ** 29, /too large to read as text/],
  ['game.npz', 'PK\x03\x04', 2 ** 32, /too large: the limit is 2 GiB/],
])('%s over the limit is refused before it is loaded', async (name, head, size, message) => {
  const cwd = scratchFolder({
    [name]: head,
    'peak.cjs': "process.on('exit', () => console.log(process.resourceUsage().maxRSS))",
  });
  truncateSync(join(cwd, name), size);
  const { code, stdout, stderr } = await saddlepoint(['solve', name], { cwd, nodeArgs: ['-r', './peak.cjs'] });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(1024 * Number(stdout)).toBeLessThan(2 ** 28);
});
