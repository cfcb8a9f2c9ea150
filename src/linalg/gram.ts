import type { StoredDense, StoredMatrix, StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';
import { type DelayedUpdates, withDelayedUpdates } from './delayed-updates.js';

/** Returns Σ weight(i)·aᵢ·aᵢᵀ over a matrix's rows aᵢ, as a row-major array. */
export function* gram(matrix: StoredMatrix, weight: (i: number) => number): Task<Float64Array> {
  const n = matrix.cols;
  const sums = new Float64Array(n * n);
  yield* matrix.kind === 'sparse' ? addSparse(sums, matrix, weight) : addDense(sums, matrix, weight);
  for (let j = 0; j < n; j++) for (let k = 0; k < j; k++) sums[j * n + k] = sums[k * n + j];
  return sums;
}

function addSparse(upper: Float64Array, matrix: StoredSparse, weight: (i: number) => number): Task<void> {
  const { rows, cols, indptr, indices, data } = matrix;
  return inRanges(rows, (data.length / rows) ** 2, (first: number, last: number): void => {
    for (let i = first; i < last; i++) {
      const [share, end] = [weight(i), indptr[i + 1]];
      for (let p = indptr[i]; p < end && share !== 0; p++)
        for (let q = p; q < end; q++) upper[indices[p] * cols + indices[q]] += share * data[p] * data[q];
    }
  });
}

function addDense(upper: Float64Array, { rows, cols, data }: StoredDense, weight: (i: number) => number): Task<void> {
  function* addRows(updates: DelayedUpdates): Task<void> {
    const { floats, width, row, column } = updates;
    const whole = { from: 0, to: cols };
    const add = (i: number, share: number): void => {
      for (let j = 0; j < cols; j++) {
        floats[row + j] = data[i * cols + j];
        floats[column + j] = share * data[i * cols + j];
      }
      updates.update();
    };
    for (let i = 0; i < rows; i++) {
      const share = weight(i);
      if (share !== 0) add(i, share);
      if (updates.isFull) yield* updates.apply(whole);
    }
    yield* updates.apply(whole);
    for (let j = 0; j < cols; j++) upper.set(floats.subarray(j * width, j * width + cols), j * cols);
  }
  return withDelayedUpdates(cols, cols, addRows, data.length * cols < 2 ** 24);
}
