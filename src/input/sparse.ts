import { extremes, largest } from '../backend/cpu/vectors.js';
import { mergeRepeats, type StoredSparse, transposeSparse } from '../backend/matrix.js';
import { areEqual } from '../base/equal.js';
import { InputError } from '../base/errors.js';
import { complete, type Task } from '../base/task.js';
import { checkArray, describe, notFinite, readVector } from './checks.js';
import { type ReadMatrix, sharedCopy } from './copies.js';

export function readDiagonal(name: string, diagonal: unknown): ReadMatrix {
  const data = readVector(`${name}.diagonal`, diagonal);
  const n = data.length;
  const indptr = new Uint32Array(n + 1);
  for (let i = 0; i <= n; i++) indptr[i] = i;
  const indices = indptr.subarray(0, n);
  return share(diagonal as object, { kind: 'sparse', rows: n, cols: n, largest: largest(data), indptr, indices, data });
}

export function readCsr(
  name: string,
  rows: number,
  cols: number,
  pointers: unknown,
  columns: unknown,
  values: ArrayLike<unknown>,
): ReadMatrix {
  const count = values.length;
  const indptr = readIndices(`${name}.indptr`, pointers, rows + 1, `${name} has ${rows} rows`, count);
  const indices = readIndices(`${name}.indices`, columns, count, `${name}.data has length ${count}`, cols - 1);
  if (indptr[0] !== 0 || indptr[rows] !== count) {
    throw new InputError(`${name}.indptr runs from ${indptr[0]} to ${indptr[rows]}. It must run from 0 to ${count}.`);
  }
  const data = new Float64Array(count);
  let sorted = true;
  for (let i = 0; i < rows; i++) {
    if (indptr[i + 1] < indptr[i]) {
      throw new InputError(`${name}.indptr[${i + 1}] is less than the entry before it. Row starts must not fall.`);
    }
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const value = values[k];
      if (!Number.isFinite(value)) throw notFinite(`${name}.data[${k}] (row ${i}, column ${indices[k]})`, value);
      data[k] = value as number;
      if (k > indptr[i] && indices[k] <= indices[k - 1]) sorted = false;
    }
  }
  const matrix: StoredSparse = { kind: 'sparse', rows, cols, largest: largest(data), indptr, indices, data };
  return share(values, sorted ? matrix : complete(withSortedRows(matrix)));
}

function* withSortedRows(matrix: StoredSparse): Task<StoredSparse> {
  return yield* mergeRepeats(yield* transposeSparse(yield* transposeSparse(matrix)));
}

function readIndices(name: string, input: unknown, length: number, because: string, greatest: number): Uint32Array {
  const source = checkArray(name, input, { length, because });
  const indices = new Uint32Array(length);
  for (let k = 0; k < length; k++) {
    const index = source[k] as number;
    if (!Number.isInteger(index) || index < 0 || index > greatest) {
      throw new InputError(`${name}[${k}] is ${describe(index)}. Give a whole number from 0 to ${greatest}.`);
    }
    indices[k] = index;
  }
  return indices;
}

function share(identity: object, fresh: StoredSparse): ReadMatrix {
  const { rows, cols, data } = fresh;
  const unchanged = ({ matrix: earlier }: ReadMatrix): boolean =>
    earlier.kind === 'sparse' &&
    earlier.cols === cols &&
    areEqual(earlier.indptr, fresh.indptr) &&
    areEqual(earlier.indices, fresh.indices) &&
    areEqual(earlier.data, data);
  return sharedCopy(identity, unchanged, (): ReadMatrix => {
    const { least, greatest } = extremes(data);
    if (data.length === rows * cols) return { matrix: fresh, offset: 0, least, greatest };
    return { matrix: fresh, offset: 0, least: Math.min(least, 0), greatest: Math.max(greatest, 0) };
  });
}
