import { denseRow, mainDiagonal, type StoredMatrix, type StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';
import { type Entries, forEachNonzero, type Visit } from './assemble.js';
import { type DelayedUpdates, withDelayedUpdates } from './delayed-updates.js';
import { eliminateFront } from './front.js';
import { SparseLdl } from './sparse-ldl.js';
import { findSupernodes } from './supernodes.js';
import { TriangularFactor } from './triangular-factor.js';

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
  const sparse = matrix.kind === 'sparse' && (yield* sparseTest(matrix, band));
  if (sparse) return sparse;
  return (shift: number, slack = 0): Task<boolean> =>
    withDelayedUpdates(n, n, (rest: DelayedUpdates): Task<boolean> => factorise(rest, matrix, band, shift, slack));
}

/** Returns matrix⁻¹·right, or undefined unless the matrix is positive definite. */
export function solveDefinite(matrix: StoredMatrix, right: Float64Array): Task<Float64Array | undefined> {
  const n = matrix.rows;
  return withDelayedUpdates(n, n, function* (front: DelayedUpdates): Task<Float64Array | undefined> {
    if (!(yield* factorise(front, matrix, n, 0, 0))) return undefined;
    const [factor, v] = [TriangularFactor.dense(n), right.slice()];
    yield* factor.fromFront(front, 0, n);
    yield* factor.solve(v);
    return v;
  });
}

/** Leaves D·Lᵀ in the upper triangle of `rest`. Returns false at a pivot that is not positive. */
function* factorise(
  rest: DelayedUpdates,
  matrix: StoredMatrix,
  band: number,
  shift: number,
  slack: number,
): Task<boolean> {
  const n = matrix.rows;
  const { floats, width } = rest;
  const scratch = new Float64Array(n);
  yield* inRanges(n, n, (first: number, end: number): void => {
    for (let i = first; i < end; i++) {
      const entries = denseRow(matrix, i, scratch);
      floats.set(entries.subarray(i, i + band + 1), i * width + i);
      floats[i * width + i] = (1 + slack) * entries[i] - shift;
    }
  });
  return yield* eliminateFront(rest, { rows: n, cols: n, band }, positivePivot);
}

function positivePivot(pivot: number): number {
  return pivot + LEAST_PIVOT > 0 ? pivot + LEAST_PIVOT : NaN;
}

/** The result is undefined if the band is faster to factorise. */
function* sparseTest(matrix: StoredSparse, band: number): Task<CholeskyTest | undefined> {
  const entries: Entries = (visit: Visit): Task<void> =>
    forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
      if (i < j) visit(i, j, value);
    });
  const most = (matrix.rows * band) / SPARSE_COST;
  const pattern = yield* findSupernodes(matrix.rows, entries, {
    entries: most,
    work: most * band,
    visits: most * band,
  });
  if (!pattern) return undefined;
  const [ldl, diagonal] = [yield* SparseLdl.of(pattern, entries), mainDiagonal(matrix)];
  return (shift: number, slack = 0): Task<boolean> =>
    ldl.factorise(
      diagonal.map((entry: number): number => (1 + slack) * entry - shift),
      positivePivot,
    );
}
