import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readMatrix } from '../../src/io/index.js';

const FIXTURES = new URL('../fixtures/', import.meta.url);

/** The matrix that every file in fixtures/same holds. */
export const SAME = [
  [3, -1, 0],
  [-2, 4, 5],
];

export const fixture = (name) => new Uint8Array(readFileSync(new URL(name, FIXTURES)));
export const fixturesIn = (folder) => readdirSync(new URL(folder, FIXTURES)).map((name) => `${folder}/${name}`);

export function toRows({ rows, cols, data, indptr, indices }) {
  return Array.from({ length: rows }, (_, row) => {
    if (!indptr) return Array.from(data.slice(row * cols, (row + 1) * cols), (value) => value + 0);
    const dense = new Array(cols).fill(0);
    for (let at = indptr[row]; at < indptr[row + 1]; at++) dense[indices[at]] = data[at];
    return dense;
  });
}

export async function read(contents, options?) {
  const file = await readMatrix(contents, options);
  return { ...file, rows: toRows(file.matrix), notes: file.notes.join('\n') };
}

export async function expectRefusal(reading, message) {
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(message);
}
