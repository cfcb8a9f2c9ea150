import { allocateDense } from '../backend/cpu/placement.js';
import { largestOf, mergeRepeats, type StoredMatrix, type StoredSparse, transposeSparse } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';

export type Visit = (row: number, col: number, value: number) => void;

/** Passes a matrix's nonzero entries to `visit`, the same ones on every call. Only long work need be a task. */
export type Entries = ((visit: Visit) => Task<void>) | ((visit: Visit) => undefined);

/** Visits the nonzero entries of a matrix. A number stands for that multiple of the identity of the given size. */
export function forEachNonzero(matrix: StoredMatrix | number, size: number, visit: Visit): Task<void> {
  if (typeof matrix === 'number') {
    return inRanges(matrix === 0 ? 0 : size, 1, (first: number, end: number): void => {
      for (let i = first; i < end; i++) visit(i, i, matrix);
    });
  }
  const { rows, cols, data } = matrix;
  const sparse = matrix.kind === 'sparse' ? matrix : undefined;
  return inRanges(rows, data.length / rows, (first: number, last: number): void => {
    for (let i = first, k = sparse ? sparse.indptr[i] : i * cols; i < last; i++) {
      for (const end = sparse ? sparse.indptr[i + 1] : (i + 1) * cols; k < end; k++) {
        if (data[k] !== 0) visit(i, sparse ? sparse.indices[k] : k - i * cols, data[k]);
      }
    }
  });
}

/** Builds a sparse matrix from its entries. Repeated entries add up. */
export function* assembleSparse(rows: number, cols: number, entries: Entries): Task<StoredSparse> {
  // The matrix is built by columns, so that the transposition sorts each row.
  const indptr = new Uint32Array(cols + 1);
  yield* entries((_: number, j: number): unknown => indptr[j + 1]++) ?? [];
  for (let j = 0; j < cols; j++) indptr[j + 1] += indptr[j];
  const [next, indices, data] = [indptr.slice(), new Uint32Array(indptr[cols]), new Float64Array(indptr[cols])];
  yield* entries((i: number, j: number, value: number): void => {
    indices[next[j]] = i;
    data[next[j]++] = value;
  }) ?? [];
  const byColumns: StoredSparse = { kind: 'sparse', rows: cols, cols: rows, largest: 0, indptr, indices, data };
  return yield* mergeRepeats(yield* transposeSparse(byColumns));
}

/** Whether a matrix with this many nonzeros has faster products if it is stored dense. */
export function isWorthDense(count: number, rows: number, cols: number): boolean {
  return count >= (rows * cols) / 4;
}

/** Builds a matrix from its entries, dense or sparse according to which has the faster products. */
export function* assemble(rows: number, cols: number, entries: Entries): Task<StoredMatrix> {
  let count = 0;
  yield* entries((): unknown => count++) ?? [];
  if (!isWorthDense(count, rows, cols)) return yield* assembleSparse(rows, cols, entries);
  const { data, heap } = allocateDense(rows, cols);
  yield* entries((i: number, j: number, value: number): void => {
    data[i * cols + j] += value;
  }) ?? [];
  return { kind: 'dense', rows, cols, largest: yield* largestOf(data), data, heap };
}
