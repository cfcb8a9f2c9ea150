import { MAX_ENTRIES } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { complete } from '../base/task.js';
import { isArrayLike } from './array-like.js';
import { checkArray, checkDimension, describe } from './checks.js';
import type { ReadMatrix } from './copies.js';
import { type DenseSource, readDense } from './dense.js';
import { readEntries, storeEntries } from './entries.js';
import { fromForeign } from './foreign.js';
import { readCsr, readDiagonal } from './sparse.js';

/** An object with one of these keys holds its numbers, whatever methods it has beside them. */
const STORED_KEYS = ['data', 'diagonal', 'toArray', 'to2DArray', 'dataSync'];

/** The fields of a matrix that is given by one of these functions, and not by its numbers. Otherwise the result is undefined. */
export function givenBy(given: unknown, ...functions: string[]): Readonly<Record<string, unknown>> | undefined {
  if (typeof given !== 'object' || given === null || isArrayLike(given)) return undefined;
  const has = (key: string): boolean => key in given;
  return functions.some(has) && !STORED_KEYS.some(has) ? (given as Record<string, unknown>) : undefined;
}

/** Checks and copies a matrix. `removeOffset` splits off a large common part of the entries, where that is exact. */
export function readMatrix(name: string, given: unknown, removeOffset = false): ReadMatrix {
  const onDemand = givenBy(given, 'entry');
  if (onDemand) {
    const source = readEntries(name, onDemand);
    checkEntries(name, source.rows * source.cols);
    return complete(storeEntries(source, removeOffset));
  }
  if (givenBy(given, 'multiplyTransposed')) {
    throw new InputError(message`${name} is an operator, which serves only as the payoff of a matrixGame or as A of a
      quadraticGame. Give its entries.`);
  }
  const input = fromForeign(name, given, 2);
  if (isArrayLike(input)) return readDense(rowsSource(name, input), removeOffset);
  if (typeof input === 'object' && input !== null) {
    const fields = input as Record<string, unknown>;
    if ('diagonal' in fields) return densified(readDiagonal(name, fields.diagonal), removeOffset);
    if ('data' in fields) {
      const rows = checkDimension(`${name}.rows`, fields.rows);
      const cols = checkDimension(`${name}.cols`, fields.cols);
      if (!('indptr' in fields || 'indices' in fields)) {
        return readDense(flatSource(name, rows, cols, fields.data), removeOffset);
      }
      const data = checkArray(`${name}.data`, fields.data);
      checkEntries(name, data.length);
      return densified(readCsr(name, rows, cols, fields.indptr, fields.indices, data), removeOffset);
    }
  }
  throw new InputError(message`${name} is ${describe(input)}. Give an array of rows, { rows, cols, data }, { rows,
    cols, indptr, indices, data }, { diagonal } or { rows, cols, entry }.`);
}

/** Rereads as dense a sparse matrix that stores every entry, so that its offset can be removed too. */
function densified(read: ReadMatrix, removeOffset: boolean): ReadMatrix {
  const { rows, cols, data } = read.matrix;
  return removeOffset && data.length === rows * cols ? readDense(flatSource('', rows, cols, data), true) : read;
}

function checkEntries(name: string, count: number): void {
  if (count > MAX_ENTRIES) {
    throw new InputError(message`${name} has ${count} stored entries, past the limit of ${MAX_ENTRIES}. Use a smaller
      or a sparser (CSR) matrix.`);
  }
}

function rowsSource(name: string, input: ArrayLike<unknown>): DenseSource {
  if (input.length === 0) throw new InputError(`${name} is empty. Give at least one row and one column.`);
  const rows = checkDimension(`The number of rows of ${name}`, input.length);
  const first = checkArray(`${name}[0], the first row,`, input[0]);
  if (first.length === 0) throw new InputError(`${name}[0] is empty. Give at least one column.`);
  const cols = checkDimension(`The number of columns of ${name}`, first.length);
  checkEntries(name, rows * cols);
  const expected = { length: cols, because: `row 0 has length ${cols}` };
  for (let i = 1; i < rows; i++) checkArray(`${name}[${i}]`, input[i], expected);
  return {
    rows,
    cols,
    identity: input,
    runs: input as ArrayLike<ArrayLike<number>>,
    position: (i: number, j: number): string => `${name}[${i}][${j}]`,
  };
}

function flatSource(name: string, rows: number, cols: number, input: unknown): DenseSource {
  checkEntries(name, rows * cols);
  const data = checkArray(`${name}.data`, input, { length: rows * cols, because: `${name} is ${rows}×${cols}` });
  return {
    rows,
    cols,
    identity: data,
    runs: [data as ArrayLike<number>],
    position: (i: number, j: number): string => `${name}.data[${i * cols + j}] (row ${i}, column ${j})`,
  };
}
