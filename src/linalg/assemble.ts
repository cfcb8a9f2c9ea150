import { allocateDense } from '../backend/cpu/placement.js';
import { largest } from '../backend/cpu/vectors.js';
import { mergeRepeats, type StoredMatrix, type StoredSparse, transposeSparse } from '../backend/matrix.js';

export type Visit = (row: number, col: number, value: number) => void;

/** Gives its nonzero entries to `visit`, the same ones each time that it is called. */
export type Entries = (visit: Visit) => void;

/** A number stands for that multiple of the identity of this size. */
export function forEachNonzero(matrix: StoredMatrix | number, size: number, visit: Visit): void {
  if (typeof matrix === 'number') {
    for (let i = 0; i < size && matrix !== 0; i++) visit(i, i, matrix);
    return;
  }
  const { rows, cols, data } = matrix;
  const sparse = matrix.kind === 'sparse' ? matrix : undefined;
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = sparse ? sparse.indptr[i + 1] : (i + 1) * cols; k < end; k++) {
      if (data[k] !== 0) visit(i, sparse ? sparse.indices[k] : k - i * cols, data[k]);
    }
  }
}

export function mainDiagonal(matrix: StoredMatrix): Float64Array {
  const diagonal = new Float64Array(matrix.rows);
  forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
    if (i === j) diagonal[i] = value;
  });
  return diagonal;
}

/** Repeated entries add up. */
export function assembleSparse(rows: number, cols: number, entries: Entries): StoredSparse {
  // Built by columns, so that the transposition sorts each row.
  const indptr = new Uint32Array(cols + 1);
  entries((_: number, j: number): unknown => indptr[j + 1]++);
  for (let j = 0; j < cols; j++) indptr[j + 1] += indptr[j];
  const [next, indices, data] = [indptr.slice(), new Uint32Array(indptr[cols]), new Float64Array(indptr[cols])];
  entries((i: number, j: number, value: number): void => {
    indices[next[j]] = i;
    data[next[j]++] = value;
  });
  return mergeRepeats(transposeSparse({ kind: 'sparse', rows: cols, cols: rows, largest: 0, indptr, indices, data }));
}

/** Dense if that makes its products faster. */
export function assemble(rows: number, cols: number, entries: Entries): StoredMatrix {
  let count = 0;
  entries((): unknown => count++);
  if (count < (rows * cols) / 4) return assembleSparse(rows, cols, entries);
  const { data, heap } = allocateDense(rows, cols);
  entries((i: number, j: number, value: number): void => {
    data[i * cols + j] += value;
  });
  return { kind: 'dense', rows, cols, largest: largest(data), data, heap };
}
