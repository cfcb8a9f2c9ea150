import { bothOf, type Point, SIDES, type Side } from '../../model/point.js';
import { innerPoint, piecesOf } from '../../sets/pieces.js';
import type { Formula } from './formula.js';
import { impliedUpperBounds } from './terms/reach.js';

/**
 * A start away from the bounds, where logarithms end. A coordinate with no upper bound has no middle, so it takes its share of
 * the rows that limit it. A row may be slack, so a larger share is taken only if it lowers the player's cost.
 */
export function innerStart({ sets, valueAt }: Formula): Point {
  const start = bothOf((side: Side): Float64Array => innerPoint(sets[side]));
  for (const side of SIDES.filter((player: Side): boolean => sets[player].rows !== undefined)) {
    const [{ lower, upper, inBlock }, shares] = [piecesOf(sets[side]), impliedUpperBounds(sets[side], true)];
    const shared = start[side].map((entry: number, i: number): number =>
      !inBlock[i] && upper[i] === Infinity && lower[i] < shares[i] && shares[i] < Infinity ? shares[i] : entry,
    );
    const capped = shared.map((entry: number, i: number): number => Math.min(entry, start[side][i]));
    const cost = (point: Float64Array): number => (side === 'x' ? 1 : -1) * valueAt({ ...start, [side]: point });
    const better = cost(shared) < cost(capped) ? shared : capped;
    if (Number.isFinite(cost(better))) start[side].set(better);
  }
  return start;
}
