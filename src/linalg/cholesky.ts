import { UPDATE_DEPTH } from '../backend/cpu/kernels.js';
import { denseRow, mainDiagonal, type StoredMatrix, type StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';
import { type DelayedUpdates, withDelayedUpdates } from './delayed-updates.js';
import { SparseLdl } from './sparse-ldl.js';

/** Matrices with up to this many rows are factored. At this size, the n³/6 multiply-adds take seconds. */
export const MAX_FACTORED: number = 4200;

/** A sparse factorisation is faster if the band has this many times as many entries as the sparse factor. */
const SPARSE_COST = 8;

/** This is added to each pivot, so that a row of zeros has a positive one. */
const LEAST_PIVOT = 1e-300;

/** Whether the Cholesky factorisation of matrix + slack·(its diagonal) − shift·I runs to its end. */
export type CholeskyTest = (shift: number, slack?: number) => Task<boolean>;

/** Returns how far a symmetric matrix's entries lie from the diagonal. Its Cholesky factor has the same band. */
export function bandwidth(matrix: StoredMatrix): number {
  if (matrix.kind === 'dense') return matrix.rows - 1;
  const { rows, indptr, indices } = matrix;
  let band = 0;
  for (let i = 0; i < rows; i++) if (indptr[i] < indptr[i + 1]) band = Math.max(band, i - indices[indptr[i]]);
  return band;
}

export function* choleskyTest(matrix: StoredMatrix): Task<CholeskyTest> {
  const [n, band] = [matrix.rows, bandwidth(matrix)];
  const most = { entries: (n * band) / SPARSE_COST, work: (n * band * band) / SPARSE_COST };
  const ldl = matrix.kind === 'sparse' && (yield* SparseLdl.analyse(matrix, most));
  if (ldl) return sparseTest(matrix, ldl);
  return (shift: number, slack = 0): Task<boolean> =>
    withDelayedUpdates(n, n, (rest: DelayedUpdates): Task<boolean> => factorise(rest, matrix, band, shift, slack));
}

/** Returns matrix⁻¹·right, or undefined unless the matrix is positive definite. */
export function solveDefinite(matrix: StoredMatrix, right: Float64Array): Task<Float64Array | undefined> {
  const n = matrix.rows;
  return withDelayedUpdates(n, n, function* (factor: DelayedUpdates): Task<Float64Array | undefined> {
    if (!(yield* factorise(factor, matrix, n, 0, 0))) return undefined;
    const [{ floats, width }, v] = [factor, right.slice()];
    for (let i = 0; i < n; i++) {
      v[i] /= floats[i * width + i];
      for (let j = i + 1; j < n; j++) v[j] -= floats[i * width + j] * v[i];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) v[i] -= floats[i * width + j] * v[j];
      v[i] /= floats[i * width + i];
    }
    return v;
  });
}

/** Leaves the Cholesky factor in the upper triangle of `rest`. Returns false at a pivot that is not positive. */
function* factorise(
  rest: DelayedUpdates,
  matrix: StoredMatrix,
  band: number,
  shift: number,
  slack: number,
): Task<boolean> {
  const n = matrix.rows;
  const { floats, width, row, column } = rest;
  const scratch = new Float64Array(n);
  yield* inRanges(n, n, (first: number, end: number): void => {
    for (let i = first; i < end; i++) {
      const entries = denseRow(matrix, i, scratch);
      floats.set(entries.subarray(i, i + band + 1), i * width + i);
      floats[i * width + i] = (1 + slack) * entries[i] - shift;
    }
  });
  for (let from = 0; from < n; from += UPDATE_DEPTH) {
    const next = Math.min(from + UPDATE_DEPTH, n);
    const to = Math.min(next + band, n);
    for (let i = from; i < next; i++) {
      rest.readRow(i, { from: i, to });
      const pivot = floats[row + i] + LEAST_PIVOT;
      if (!(pivot > 0)) return false;
      const root = Math.sqrt(pivot);
      for (let j = i & ~3; j < Math.min(to + 3, width); j++) {
        floats[row + j] = j > i && j < to ? floats[row + j] / root : 0;
        floats[column + j] = -floats[row + j];
      }
      rest.update({ from: i, to });
      floats.copyWithin(i * width + i + 1, row + i + 1, row + to);
      floats[i * width + i] = root;
    }
    if (next < n) yield* rest.apply({ from: next, to });
  }
  return true;
}

function sparseTest(matrix: StoredSparse, ldl: SparseLdl): CholeskyTest {
  const diagonal = mainDiagonal(matrix);
  return (shift: number, slack = 0): Task<boolean> =>
    ldl.factorise(
      diagonal.map((entry: number): number => (1 + slack) * entry - shift + LEAST_PIVOT),
      (pivot: number): number => (pivot > 0 ? pivot : NaN),
    );
}
