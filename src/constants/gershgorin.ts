import type { StoredMatrix } from '../backend/matrix.js';
import { inRanges, type Task } from '../base/task.js';

/** Gershgorin's discs of a symmetric matrix, which hold its eigenvalues. */
export interface Discs {
  /** The least of centre less radius, and the least of that as a fraction of the centre. */
  least: number;
  dominance: number;
  trace: number;
  diagonal: boolean;
}

export function* gershgorin(matrix: StoredMatrix): Task<Discs> {
  const { rows, data } = matrix;
  const sparse = matrix.kind === 'sparse' ? matrix : undefined;
  const discs = { least: Infinity, dominance: 1, trace: 0, diagonal: true };
  yield* inRanges(rows, data.length / rows, (first: number, last: number): void => {
    for (let i = first, k = sparse ? sparse.indptr[i] : i * rows; i < last; i++) {
      let center = 0;
      let radius = 0;
      for (const end = sparse ? sparse.indptr[i + 1] : (i + 1) * rows; k < end; k++) {
        if ((sparse ? sparse.indices[k] : k - i * rows) === i) center = data[k];
        else radius += Math.abs(data[k]);
      }
      discs.least = Math.min(discs.least, center - radius);
      if (center < radius) discs.dominance = Math.min(discs.dominance, (center - radius) / Math.abs(center));
      discs.trace += center;
      discs.diagonal &&= radius === 0;
    }
  });
  return discs;
}
