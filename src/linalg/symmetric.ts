import { allocateDense } from '../backend/cpu/placement.js';
import { largest } from '../backend/cpu/vectors.js';
import {
  mergeRepeats,
  type StoredDense,
  type StoredMatrix,
  type StoredSparse,
  transposeSparse,
} from '../backend/matrix.js';
import { complete } from '../base/task.js';

/** (M + Mᵀ)/2, which has the same quadratic form. A symmetric matrix comes back as it is. */
export function symmetricPart(matrix: StoredMatrix): StoredMatrix {
  return matrix.kind === 'dense' ? densePart(matrix) : sparsePart(matrix);
}

/** Columns are read this many at a time, so that each cache line is fetched once. */
const STRIP = 32;

function densePart(matrix: StoredDense): StoredDense {
  const { rows: n, data: given } = matrix;
  if (isSymmetric(matrix)) return matrix;
  const { data, heap } = allocateDense(n, n);
  for (let first = 0; first < n; first += STRIP) {
    for (let j = first; j < n; j++) {
      for (let i = first, end = Math.min(first + STRIP, n); i < end; i++)
        data[i * n + j] = data[j * n + i] = given[i * n + j] / 2 + given[j * n + i] / 2;
    }
  }
  return { ...matrix, data, heap, largest: largest(data) };
}

function isSymmetric({ rows: n, data }: StoredDense): boolean {
  for (let first = 0; first < n; first += STRIP) {
    for (let j = first; j < n; j++) {
      for (let i = first, end = Math.min(first + STRIP, n); i < end; i++)
        if (data[i * n + j] !== data[j * n + i]) return false;
    }
  }
  return true;
}

function sparsePart(matrix: StoredSparse): StoredSparse {
  const mirror = complete(transposeSparse(matrix));
  const indptr = matrix.indptr.map((start: number, i: number): number => start + mirror.indptr[i]);
  const same =
    matrix.indptr.every((start: number, i: number): boolean => start === mirror.indptr[i]) &&
    matrix.data.every(
      (entry: number, k: number): boolean => entry === mirror.data[k] && matrix.indices[k] === mirror.indices[k],
    );
  if (same) return matrix;
  const indices = new Uint32Array(2 * matrix.data.length);
  const data = new Float64Array(indices.length);
  for (let i = 0, next = 0; i < matrix.rows; i++) {
    for (const half of [matrix, mirror]) {
      for (let k = half.indptr[i]; k < half.indptr[i + 1]; k++) {
        indices[next] = half.indices[k];
        data[next++] = half.data[k] / 2;
      }
    }
  }
  return complete(mergeRepeats(complete(transposeSparse({ ...matrix, indptr, indices, data }))));
}
