import { combine, difference, dot, largest, norm } from '../backend/cpu/vectors.js';
import { expand } from '../backend/region.js';
import type { Magnitudes } from '../model/model.js';
import { type Evaluation, type Pair, SIDES } from '../model/point.js';
import { type Pieces, piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';

/** A coordinate this close to a bound, relative to its own size, is as near as Float64 can place it. */
const PLACEMENT = 4 * Number.EPSILON;

/** The yardsticks of the optimality conditions. */
export interface Yardsticks extends Magnitudes {
  /** What the gain from reaching the bounds is judged against, if that is not `value`. */
  readonly gain?: number;
}

/**
 * How far a point is from the optimality conditions, in a way that no change of units alters. Each entry of the gradient
 * is either a residual, judged against its own terms, or is held by a bound. What the point could gain by reaching those
 * bounds, and what the residuals are worth at its own size, is judged against the terms of f.
 */
export function relativeError(sets: Pair<ConvexSet>, at: Evaluation, terms: Yardsticks): number {
  if (terms.errorAt) return terms.errorAt(at);
  const forGain = terms.gain ?? terms.value;
  let [residual, worth, gain] = [0, 0, 0];
  for (const side of SIDES) {
    const { lower, upper, blocks } = piecesOf(sets[side]);
    const [point, gradient, sizes] = [at[side], at.field[side], terms.field[side]];
    const judgeCoordinate = (i: number): void => {
      const [slope, size] = [Math.abs(gradient[i]), Math.abs(point[i])];
      const toBound = slope * (Math.abs(point[i] - (gradient[i] > 0 ? lower : upper)[i]) - PLACEMENT * size);
      const own = ratio(slope, sizes[i]);
      if (ratio(toBound, forGain) <= Math.max(own, ratio(slope * size, terms.value))) {
        gain += Math.max(toBound, 0);
      } else {
        residual = Math.max(residual, own);
        worth += slope * size;
      }
    };
    let i = 0;
    for (const block of blocks) {
      for (; i < block.region.start; i++) if (gradient[i] !== 0) judgeCoordinate(i);
      const part = (v: Float64Array): Float64Array => v.subarray(i, i + block.region.length);
      residual = Math.max(residual, blockError(block, part(point), part(gradient), part(sizes)));
      i += block.region.length;
    }
    for (; i < point.length; i++) if (gradient[i] !== 0) judgeCoordinate(i);
  }
  const error = Math.max(residual, ratio(worth, terms.value) + ratio(gain, forGain));
  return Number.isNaN(error) ? Infinity : error;
}

/** The error within a simplex or a ball, relative to the terms of its own coordinates. */
function blockError(
  { region, set }: Pieces['blocks'][number],
  point: Float64Array,
  gradient: Float64Array,
  sizes: Float64Array,
): number {
  if (!('center' in region)) return ratio(set.descent(point, gradient), dot(point, sizes));
  if (region.kind === 'l1Ball') return ratio(set.descent(point, gradient), region.radius * largest(sizes));
  // On a sphere the gain is only the square of the error, so the gradient's tangential part is measured itself.
  const outward = difference(point, expand(region.center, region.length));
  const [reach, placement] = [norm(outward), PLACEMENT * norm(point)];
  if (region.radius <= placement) return 0;
  const pull = Math.max(-dot(gradient, outward) / reach / reach, 0) || 0;
  const tangential = norm(combine(outward, pull, outward, 1, gradient));
  const unexplained = tangential + pull * (Math.max(region.radius - reach - placement, 0) - placement);
  return ratio(Math.min(unexplained, norm(gradient)), norm(sizes));
}

function ratio(part: number, whole: number): number {
  return part <= 0 ? 0 : part / whole;
}
