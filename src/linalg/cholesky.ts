import { workspace } from '../backend/cpu/placement.js';
import { denseRow, type StoredMatrix } from '../backend/matrix.js';
import { complete } from '../task.js';
import { mainDiagonal } from './assemble.js';
import { SparseLdl } from './sparse-ldl.js';

/** The largest side that is factored: n³/6 multiply-adds take seconds here. */
export const MAX_FACTORED: number = 4200;

/** A sparse factor pays if the band has this many times its entries. */
const SPARSE_COST = 8;

/** Keeps the pivot of a row of zeros positive. */
const LEAST_PIVOT = 1e-300;

/** How far a symmetric matrix's entries lie from the diagonal. Its factor's lie no further. */
export function bandwidth(matrix: StoredMatrix): number {
  if (matrix.kind === 'dense') return matrix.rows - 1;
  const { rows, indptr, indices } = matrix;
  let band = 0;
  for (let i = 0; i < rows; i++) if (indptr[i] < indptr[i + 1]) band = Math.max(band, i - indices[indptr[i]]);
  return band;
}

/** A test of whether the Cholesky factorisation of matrix + slack·(its diagonal) − shift·I runs to its end. */
export function choleskyTest(matrix: StoredMatrix): (shift: number, slack?: number) => boolean {
  const n = matrix.rows;
  const band = bandwidth(matrix);
  const ldl =
    matrix.kind === 'sparse' &&
    complete(SparseLdl.analyse(matrix, { entries: (n * band) / SPARSE_COST, work: (n * band * band) / SPARSE_COST }));
  if (ldl) return sparseTest(matrix, ldl);
  const { floats, kernels } = workspace(n * n + n);
  const scratch = new Float64Array(n);
  const sums = n * n;
  return (shift: number, slack = 0): boolean => {
    for (let i = 0; i < n; i++) floats.set(denseRow(matrix, i, scratch), i * n);
    for (let j = 0; j < n; j++) {
      const first = Math.max(j - band, 0);
      const end = Math.min(j + band + 1, n);
      kernels.multiply(j * n + first, end - j, j - first, n, j * n + first, sums);
      const pivot = (1 + slack) * floats[j * n + j] - shift - floats[sums] + LEAST_PIVOT;
      if (!(pivot > 0)) return false;
      const root = Math.sqrt(pivot);
      for (let i = j + 1; i < end; i++) floats[i * n + j] = (floats[i * n + j] - floats[sums + i - j]) / root;
    }
    return true;
  };
}

function sparseTest(matrix: StoredMatrix, ldl: SparseLdl): (shift: number, slack?: number) => boolean {
  const diagonal = mainDiagonal(matrix);
  return (shift: number, slack = 0): boolean =>
    complete(
      ldl.factorise(
        diagonal.map((entry: number): number => (1 + slack) * entry - shift + LEAST_PIVOT),
        (pivot: number): number => (pivot > 0 ? pivot : NaN),
      ),
    );
}
