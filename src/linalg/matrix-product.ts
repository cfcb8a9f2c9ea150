import { rowStart, type StoredMatrix } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';
import { assemble, type Visit } from './assemble.js';

/**
 * Computes left·right a row at a time, so that sparse factors cost only their entries (Gustavson, 1978).
 * @param compensated Carries the rounding error of each addition along (Knuth's two-sum). An entry's error is then about
 * ε times the size of its terms, however many they are. The proofs of curvature need that accuracy of AᵀA.
 */
export function matrixProduct(left: StoredMatrix, right: StoredMatrix, compensated = false): Task<StoredMatrix> {
  const [sums, errors] = [new Float64Array(right.cols), new Float64Array(right.cols)];
  const [isReached, reached] = [new Uint8Array(right.cols), new Uint32Array(right.cols)];
  const leftColumns = left.kind === 'sparse' ? left.indices : undefined;
  const rightColumns = right.kind === 'sparse' ? right.indices : undefined;

  function visitRow(i: number, visit: Visit): void {
    let count = 0;
    for (let first = rowStart(left, i), end = rowStart(left, i + 1), p = first; p < end; p++) {
      const weight = left.data[p];
      if (weight === 0) continue;
      const j = leftColumns ? leftColumns[p] : p - first;
      for (let from = rowStart(right, j), to = rowStart(right, j + 1), q = from; q < to; q++) {
        const k = rightColumns ? rightColumns[q] : q - from;
        if (!isReached[k]) reached[count++] = k;
        isReached[k] = 1;
        const term = weight * right.data[q];
        const total = sums[k] + term;
        const added = total - sums[k];
        if (compensated) errors[k] += sums[k] - (total - added) + (term - added);
        sums[k] = total;
      }
    }
    for (let at = 0; at < count; at++) {
      const k = reached[at];
      const entry = sums[k] + errors[k];
      if (entry !== 0) visit(i, k, entry);
      sums[k] = errors[k] = isReached[k] = 0;
    }
  }

  const rowWork = (left.data.length / left.rows) * (1 + right.data.length / right.rows);
  const entries = (visit: Visit): Task<void> =>
    inRanges(left.rows, rowWork, (first: number, end: number): void => {
      for (let i = first; i < end; i++) visitRow(i, visit);
    });
  return assemble(left.rows, right.cols, entries);
}
