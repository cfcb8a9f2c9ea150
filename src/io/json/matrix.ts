import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import type { CsrMatrix, DenseMatrix, DiagonalMatrix } from '../../input/types.js';
import { count } from '../messages.js';
import { checkSize } from '../sizes.js';
import { forEachCompressed, Triplets } from '../triplets.js';
import { checkKeys, isObject, listAt, mismatch, numberAt, numbersAt, sizeAt } from './parse.js';

/** A matrix in any form that the library takes: a list of rows, `{ rows, cols, data }` or CSR. */
export function matrixAt(value: unknown, path: string): DenseMatrix | CsrMatrix {
  if (Array.isArray(value)) return fromRows(value, path);
  if (!isObject(value)) throw mismatch(path, 'a list of rows, like [[1, 2], [3, 4]]', value);
  checkKeys(value, ['rows', 'cols', 'data', 'indptr', 'indices'], path);
  const rows = sizeAt(value.rows, `${path}.rows`);
  const cols = sizeAt(value.cols, `${path}.cols`);
  const data = numbersAt(value.data, `${path}.data`);
  if (value.indptr === undefined && value.indices === undefined) {
    checkSize(rows, cols);
    if (data.length !== rows * cols) throw mismatch(`${path}.data`, `a list of ${rows * cols}`, value.data);
    return { rows, cols, data };
  }
  const indices = numbersAt(value.indices, `${path}.indices`);
  if (indices.length !== data.length) throw mismatch(`${path}.indices`, `a list of ${data.length}`, value.indices);
  const triplets = new Triplets();
  forEachCompressed(numbersAt(value.indptr, `${path}.indptr`), rows, data.length, (row, entry) =>
    triplets.add(row, indices[entry], data[entry]),
  );
  return triplets.toCsr(rows, cols);
}

/** Reads one number, `{ diagonal }`, or any form that `matrixAt` reads. */
export function numberOrMatrixAt(value: unknown, path: string): number | DenseMatrix | CsrMatrix | DiagonalMatrix {
  if (typeof value !== 'object') return numberAt(value, path);
  if (!isObject(value) || !('diagonal' in value)) return matrixAt(value, path);
  checkKeys(value, ['diagonal'], path);
  return { diagonal: numbersAt(value.diagonal, `${path}.diagonal`) };
}

function fromRows(list: readonly unknown[], path: string): DenseMatrix {
  const lengths = list.map((row, at) => listAt(row, `${path}[${at}]`).length);
  const [cols = 0] = lengths;
  const ragged = lengths.findIndex((length) => length !== cols);
  if (ragged >= 0) {
    throw new InputError(message`${path}[${ragged}] has ${count(lengths[ragged], 'number')}, but ${path}[0] has
      ${cols}. Every row needs the same length.`);
  }
  checkSize(list.length, cols);
  const data = new Float64Array(list.length * cols);
  for (const [at, row] of list.entries()) data.set(numbersAt(row, `${path}[${at}]`), at * cols);
  return { rows: list.length, cols, data };
}
