import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readGame, readSamples } from '../../src/io/index.js';
import { fixture, fixturesIn, read } from './helpers.js';

const RUNS = { seed: 2020, numRuns: 150 };

const pieces = fc.constantFrom(...'"{}[](),;:\t\n #%/-.0179e\0', '', '99999999999', 'NaN', 'null', '__proto__');
const edit = fc.record({
  at: fc.nat(5000),
  removed: fc.oneof(fc.nat(2), fc.nat(40)),
  inserted: fc.oneof(
    { arbitrary: pieces.map((piece) => Buffer.from(piece)), weight: 4 },
    fc.uint8Array({ maxLength: 4 }),
  ),
  overwrite: fc.boolean(),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

function mangle(original, changes) {
  return changes.reduce((bytes, { at, removed, inserted, overwrite }) => {
    const start = at % (bytes.length + 1);
    const end = start + (overwrite ? inserted.length : removed);
    return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(end)]);
  }, original);
}

async function expectResultOrRefusal(reading) {
  const file = await reading.catch((error) => {
    expect(error).toBeInstanceOf(InputError);
  });
  if (!file) return;
  const { rows, cols, data, indptr, indices } = file.matrix ?? file.features ?? file.game.A;
  expect(Math.min(rows, cols)).toBeGreaterThan(0);
  expect(data.length).toBe(indptr ? indptr[rows] : rows * cols);
  expect(data.every(Number.isFinite)).toBe(true);
  expect(indices?.every((column) => column < cols) ?? true).toBe(true);
  expect((file.rowLabels ?? file.labels)?.length ?? rows).toBe(rows);
  expect((file.columnLabels ?? file.featureNames)?.length ?? cols).toBe(cols);
}

describe('mangled input gives a sound result or an InputError', () => {
  const games = [...fixturesIn('same').filter((name) => !/\/(big-)?[fi][1-4]|version/.test(name)), 'quadratic.json'];
  it.each([...games.map((name) => [name, readGame]), ['patients.csv', readSamples], ['patients.libsvm', readSamples]])(
    '%s',
    async (name, reader) => {
      const bytes = fixture(name);
      await fc.assert(
        fc.asyncProperty(edits, (changes) => expectResultOrRefusal(reader(mangle(bytes, changes), { name }))),
        RUNS,
      );
    },
  );

  // Damage to an archive is caught by its checksums, so these reach the readers behind them.
  it.each(['csr.npz', 'csc.npz', 'coo.npz', 'bsr.npz', 'dia.npz', 'titled.xlsx'])('a member of %s', async (name) => {
    const members = unzipSync(fixture(`same/${name}`));
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(members)), edits, (member, changes) =>
      expectResultOrRefusal(
        readGame(zipSync({ ...members, [member]: mangle(members[member], changes) }, { level: 0 })),
      ),
    );
    await fc.assert(property, RUNS);
  });

  it('any jumble of table characters', async () => {
    const property = fc.asyncProperty(fc.string({ unit: pieces, maxLength: 30, size: 'max' }), async (text) => {
      await expectResultOrRefusal(readGame(text));
      await expectResultOrRefusal(readSamples(text));
    });
    await fc.assert(property, { ...RUNS, numRuns: 10 * RUNS.numRuns });
  });
});

describe('a table that a program wrote', () => {
  const number = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const row = (cols) =>
    fc.array(
      number.map((value) => value + 0),
      { minLength: cols, maxLength: cols },
    );
  const matrix = fc.integer({ min: 2, max: 5 }).chain((cols) => fc.array(row(cols), { minLength: 2, maxLength: 5 }));

  it('is read back exactly, or refused with the flag that settles it', async () => {
    const delimiters = fc.constantFrom(',', ';', '\t', ' ', ', ', '|');
    const property = fc.asyncProperty(
      matrix,
      delimiters,
      fc.boolean(),
      fc.boolean(),
      async (rows, delimiter, header, labels) => {
        const name = (text) => (delimiter === ' ' ? `"${text}"` : text);
        const lines = rows.map((cells, at) => (labels ? [name(`agent ${at}`), ...cells] : cells));
        if (header) lines.unshift([...(labels ? [''] : []), ...rows[0].map((_, at) => name(`plan ${at}`))]);
        const file = await read(lines.map((cells) => cells.join(delimiter)).join('\n')).catch((error) => {
          expect(error.message).toMatch(/may be labels or payoffs/);
        });
        if (file) expect(file.rows).toEqual(rows);
      },
    );
    await fc.assert(property, { ...RUNS, numRuns: 5 * RUNS.numRuns });
  });
});
