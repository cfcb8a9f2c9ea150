import type { StoredMatrix } from '../backend/matrix.js';
import { complete } from '../base/task.js';
import { assemble, type Visit } from './assemble.js';

/**
 * left·right, with the rounding error of each addition carried along (Knuth's two-sum). An entry's error is then about
 * ε times the size of its terms, however many they are. Plain sums would leave AᵀA with errors that grow with A's rows,
 * past what the proofs of curvature allow for.
 */
export function compensatedProduct(left: StoredMatrix, right: StoredMatrix): StoredMatrix {
  const row = new RowSum(right);
  const entries = (visit: Visit): undefined => {
    for (let i = 0; i < left.rows; i++) {
      for (let start = rowStart(left, i), at = start, end = rowStart(left, i + 1); at < end; at++)
        if (left.data[at] !== 0) row.add(left.data[at], left.kind === 'sparse' ? left.indices[at] : at - start);
      row.drain(i, visit);
    }
  };
  return complete(assemble(left.rows, right.cols, entries));
}

function rowStart(matrix: StoredMatrix, i: number): number {
  return matrix.kind === 'sparse' ? matrix.indptr[i] : i * matrix.cols;
}

/** A weighted sum of a matrix's rows. */
class RowSum {
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];

  constructor(private readonly matrix: StoredMatrix) {
    this.sums = new Float64Array(matrix.cols);
    this.errors = new Float64Array(matrix.cols);
    this.isTouched = new Uint8Array(matrix.cols);
  }

  add(weight: number, k: number): void {
    const { matrix, sums, errors, isTouched, touched } = this;
    const { data } = matrix;
    const indices = matrix.kind === 'sparse' ? matrix.indices : undefined;
    for (let start = rowStart(matrix, k), at = start, end = rowStart(matrix, k + 1); at < end; at++) {
      const j = indices ? indices[at] : at - start;
      const term = weight * data[at];
      const total = sums[j] + term;
      const added = total - sums[j];
      errors[j] += sums[j] - (total - added) + (term - added);
      sums[j] = total;
      if (isTouched[j]) continue;
      isTouched[j] = 1;
      touched.push(j);
    }
  }

  /** Gives the sum's nonzero entries as row i, and starts again from zero. */
  drain(i: number, visit: Visit): void {
    const { sums, errors, isTouched, touched } = this;
    for (const j of touched) {
      const entry = sums[j] + errors[j];
      if (entry !== 0) visit(i, j, entry);
      sums[j] = errors[j] = isTouched[j] = 0;
    }
    touched.length = 0;
  }
}
