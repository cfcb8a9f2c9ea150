import type { StoredMatrix } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';
import { assemble, type Visit } from './assemble.js';

/** left·right, a row at a time, so that sparse factors cost only their entries (Gustavson, 1978). */
export function matrixProduct(left: StoredMatrix, right: StoredMatrix): Task<StoredMatrix> {
  const sums = new Float64Array(right.cols);
  const isReached = new Uint8Array(right.cols);
  const reached = new Uint32Array(right.cols);
  const [leftColumns, rightColumns] = [left, right].map((matrix: StoredMatrix): Uint32Array | undefined =>
    matrix.kind === 'sparse' ? matrix.indices : undefined,
  );

  function visitRow(i: number, visit: Visit): void {
    let count = 0;
    for (let first = rowStart(left, i), end = rowStart(left, i + 1), p = first; p < end; p++) {
      const j = leftColumns ? leftColumns[p] : p - first;
      for (let from = rowStart(right, j), to = rowStart(right, j + 1), q = from; q < to; q++) {
        const k = rightColumns ? rightColumns[q] : q - from;
        if (!isReached[k]) reached[count++] = k;
        isReached[k] = 1;
        sums[k] += left.data[p] * right.data[q];
      }
    }
    for (let at = 0; at < count; at++) {
      const k = reached[at];
      if (sums[k] !== 0) visit(i, k, sums[k]);
      sums[k] = isReached[k] = 0;
    }
  }

  const rowWork = (left.data.length / left.rows) * (1 + right.data.length / right.rows);
  return assemble(
    left.rows,
    right.cols,
    (visit: Visit): Task<void> =>
      inRanges(left.rows, rowWork, (first: number, end: number): void => {
        for (let i = first; i < end; i++) visitRow(i, visit);
      }),
  );
}

function rowStart(matrix: StoredMatrix, i: number): number {
  return matrix.kind === 'sparse' ? matrix.indptr[i] : i * matrix.cols;
}
