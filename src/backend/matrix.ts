import { inRanges, type Task } from '../base/task.js';
import type { Heap } from './cpu/heap.js';
import { largest } from './cpu/vectors.js';

interface Shape {
  readonly rows: number;
  readonly cols: number;
  /** The largest magnitude of an entry. */
  readonly largest: number;
  readonly data: Float64Array;
}

/** A dense matrix is row-major. A large one lives in a heap, so that the CPU needs no second copy. */
export interface StoredDense extends Shape {
  readonly kind: 'dense';
  readonly heap: Heap | undefined;
  /** No entry is 0, if that is known. It saves scaling a pass over the matrix, and no certificate rests on it. */
  readonly hasNoZeros?: boolean;
}

/** Compressed sparse rows, with the indices of each row strictly increasing. See `releaseRows` for the largest. */
export interface StoredSparse extends Shape {
  readonly kind: 'sparse';
  readonly indptr: Uint32Array;
  readonly indices: Uint32Array;
}

/** The library's own checked copy of a matrix. It never changes, so problems and back ends share it. */
export type StoredMatrix = StoredDense | StoredSparse;

/** Counts the stored entries. Unlike `data.length`, this never rebuilds rows that were released. */
export function entryCount(matrix: StoredMatrix): number {
  return rowStart(matrix, matrix.rows);
}

/** Transposes by counting sort. The result's rows are sorted even if the given ones are not. */
export function* transposeSparse(matrix: StoredSparse): Task<StoredSparse> {
  const { rows, cols } = matrix;
  const indptr = new Uint32Array(cols + 1);
  yield* inRanges(matrix.indices.length, 1, (first: number, end: number): void => {
    for (let k = first; k < end; k++) indptr[matrix.indices[k] + 1]++;
  });
  for (let j = 0; j < cols; j++) indptr[j + 1] += indptr[j];
  const next = indptr.slice(0, cols);
  const indices = new Uint32Array(matrix.indices.length);
  const data = new Float64Array(matrix.data.length);
  yield* inRanges(rows, (4 * data.length) / rows, (first: number, end: number): void => {
    for (let i = first; i < end; i++) {
      for (let k = matrix.indptr[i]; k < matrix.indptr[i + 1]; k++) {
        const place = next[matrix.indices[k]]++;
        indices[place] = i;
        data[place] = matrix.data[k];
      }
    }
  });
  return { ...matrix, rows: cols, cols: rows, indptr, indices, data };
}

/** Adds up, in place, neighbouring entries of a row that have the same column. */
export function* mergeRepeats(matrix: StoredSparse): Task<StoredSparse> {
  const { rows, indptr, indices, data } = matrix;
  let read = 0;
  yield* inRanges(rows, data.length / rows, (first: number, end: number): void => {
    let [count, k] = [indptr[first], read];
    for (let i = first; i < end; i++) {
      for (; k < indptr[i + 1]; k++) {
        if (count > indptr[i] && indices[count - 1] === indices[k]) {
          data[count - 1] += data[k];
        } else {
          indices[count] = indices[k];
          data[count++] = data[k];
        }
      }
      indptr[i + 1] = count;
    }
    read = k;
  });
  const merged = data.subarray(0, indptr[rows]);
  return { ...matrix, indices: indices.subarray(0, merged.length), data: merged, largest: yield* largestOf(merged) };
}

/** Returns the largest magnitude in a long array, and yields along the way. */
export function* largestOf(data: Float64Array): Task<number> {
  let most = 0;
  yield* inRanges(data.length, 1, (first: number, end: number): void => {
    most = Math.max(most, largest(data.subarray(first, end)));
  });
  return most;
}

/** Returns the index in `data` at which row i starts. */
export function rowStart(matrix: StoredMatrix, i: number): number {
  return matrix.kind === 'sparse' ? matrix.indptr[i] : i * matrix.cols;
}

/** Returns the stored values of row i. */
export function storedRow(matrix: StoredMatrix, i: number): Float64Array {
  return matrix.data.subarray(rowStart(matrix, i), rowStart(matrix, i + 1));
}

/** Returns row i with its zeros. A sparse row is written into `scratch`. */
export function denseRow(matrix: StoredMatrix, i: number, scratch: Float64Array): Float64Array {
  if (matrix.kind === 'dense') return storedRow(matrix, i);
  scratch.fill(0);
  for (let k = matrix.indptr[i]; k < matrix.indptr[i + 1]; k++) scratch[matrix.indices[k]] = matrix.data[k];
  return scratch;
}

export function mainDiagonal(matrix: StoredMatrix): Float64Array {
  const { rows, cols, data } = matrix;
  const diagonal = new Float64Array(rows);
  if (matrix.kind === 'dense') return diagonal.map((_: number, i: number): number => data[i * cols + i]);
  const { indptr, indices } = matrix;
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if (indices[k] === i) diagonal[i] = data[k];
  return diagonal;
}

/** Whether a sparse matrix is square and stores no entry off its diagonal. */
export function isDiagonal({ rows, cols, indptr, indices }: StoredSparse): boolean {
  return rows === cols && indices.every((j: number, k: number): boolean => indptr[j] <= k && k < indptr[j + 1]);
}

/** The largest magnitude in each column. */
export function columnSizes(matrix: StoredMatrix): Float64Array {
  const { cols, data } = matrix;
  const sizes = new Float64Array(cols);
  const indices = matrix.kind === 'sparse' ? matrix.indices : undefined;
  for (let k = 0, next = 0; k < data.length; k++, next = next + 1 < cols ? next + 1 : 0) {
    const j = indices ? indices[k] : next;
    if (Math.abs(data[k]) > sizes[j]) sizes[j] = Math.abs(data[k]);
  }
  return sizes;
}
