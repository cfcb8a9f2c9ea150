import { allocateDense } from '../backend/cpu/placement.js';
import { largest } from '../backend/cpu/vectors.js';
import {
  mergeRepeats,
  type StoredDense,
  type StoredMatrix,
  type StoredSparse,
  transposeSparse,
} from '../backend/matrix.js';

/** (M + Mᵀ)/2, which has the same quadratic form. A symmetric matrix comes back as it is. */
export function symmetricPart(matrix: StoredMatrix): StoredMatrix {
  return matrix.kind === 'dense' ? densePart(matrix) : sparsePart(matrix);
}

function densePart(matrix: StoredDense): StoredDense {
  const n = matrix.rows;
  const mirrored = (k: number): number => matrix.data[(k % n) * n + Math.floor(k / n)];
  if (matrix.data.every((entry: number, k: number): boolean => entry === mirrored(k))) return matrix;
  const { data, heap } = allocateDense(n, n);
  for (let k = 0; k < data.length; k++) data[k] = matrix.data[k] / 2 + mirrored(k) / 2;
  return { ...matrix, data, heap, largest: largest(data) };
}

function sparsePart(matrix: StoredSparse): StoredSparse {
  const mirror = transposeSparse(matrix);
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
  return mergeRepeats(transposeSparse({ ...matrix, indptr, indices, data }));
}
