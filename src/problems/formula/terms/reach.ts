import { boundsOf } from '../../../model/wrappers/multipliers.js';
import { piecesOf } from '../../../sets/pieces.js';
import type { ConvexSet } from '../../../sets/set.js';

/**
 * The upper bounds that single rows of a polyhedron imply, as a row's sum does for the entries of a transport plan.
 * With `isShared`, the coordinates of a row split its room equally.
 */
export function impliedUpperBounds(set: ConvexSet, isShared = false): Float64Array {
  const { lower, upper } = piecesOf(set);
  const { matrix, limits, signs } = boundsOf(set.dimension, set.rows);
  const { indptr, indices, data } = matrix;
  const reach = new Float64Array(set.dimension).fill(Infinity);
  for (const [row, limit] of limits.entries()) {
    const [first, end] = [indptr[row], indptr[row + 1]];
    for (const sign of signs[row] === 0 ? [1, -1] : [signs[row]]) {
      let [room, terms] = [sign * limit, Math.abs(limit)];
      for (let k = first; k < end; k++) {
        const least = sign * data[k] * (sign * data[k] > 0 ? lower : upper)[indices[k]];
        [room, terms] = [room - least, terms + Math.abs(least)];
      }
      room = Math.max(room + (end - first + 4) * Number.EPSILON * terms, 0) / (isShared ? end - first : 1);
      for (let k = first; k < end && room < Infinity; k++) {
        const j = indices[k];
        if (sign * data[k] > 0) reach[j] = Math.min(reach[j], lower[j] + room / (sign * data[k]));
      }
    }
  }
  return reach;
}
