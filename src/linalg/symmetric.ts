import { allocateDense } from '../backend/cpu/placement.js';
import { largest } from '../backend/cpu/vectors.js';
import { type StoredDense, type StoredMatrix, type StoredSparse, transposeSparse } from '../backend/matrix.js';
import { areEqual } from '../base/equal.js';
import { complete } from '../base/task.js';
import { assembleSparse, type Visit } from './assemble.js';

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
  const { rows, indptr, indices, data } = matrix;
  const mirror = complete(transposeSparse(matrix));
  if (areEqual(indptr, mirror.indptr) && areEqual(indices, mirror.indices) && areEqual(data, mirror.data))
    return matrix;
  const halves = (visit: Visit): undefined => {
    for (let i = 0; i < rows; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        visit(i, indices[k], data[k] / 2);
        visit(indices[k], i, data[k] / 2);
      }
    }
  };
  return complete(assembleSparse(rows, rows, halves));
}
