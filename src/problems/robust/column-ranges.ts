import type { StoredMatrix } from '../../backend/matrix.js';
import { inRanges, type Task } from '../../base/task.js';

/** The entries of column j lie within radii[j] of centres[j]. */
export interface ColumnRanges {
  readonly centres: Float64Array;
  readonly radii: Float64Array;
}

export function* columnRanges(matrix: StoredMatrix): Task<ColumnRanges> {
  const { rows, cols, data } = matrix;
  const [least, greatest] = [new Float64Array(cols).fill(Infinity), new Float64Array(cols).fill(-Infinity)];
  const counts = new Uint32Array(cols);
  const indices = matrix.kind === 'sparse' ? matrix.indices : undefined;
  yield* inRanges(data.length, 1, (first: number, end: number): void => {
    for (let k = first, next = first % cols; k < end; k++, next = next + 1 < cols ? next + 1 : 0) {
      const j = indices ? indices[k] : next;
      if (data[k] < least[j]) least[j] = data[k];
      if (data[k] > greatest[j]) greatest[j] = data[k];
      counts[j]++;
    }
  });
  for (let j = 0; j < cols; j++)
    if (counts[j] < rows) [least[j], greatest[j]] = [Math.min(least[j], 0), Math.max(greatest[j], 0)];
  return {
    centres: least.map((low: number, j: number): number => low / 2 + greatest[j] / 2),
    radii: least.map((low: number, j: number): number => greatest[j] / 2 - low / 2),
  };
}

/** The largest constant column that is not 0, if there is one. */
export function interceptOf({ centres, radii }: ColumnRanges): number | undefined {
  let best: number | undefined;
  for (const [j, centre] of centres.entries())
    if (radii[j] === 0 && Math.abs(centre) > (best === undefined ? 0 : Math.abs(centres[best]))) best = j;
  return best;
}
