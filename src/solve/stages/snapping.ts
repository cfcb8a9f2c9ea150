import { largest, norm, scaled } from '../../backend/cpu/vectors.js';
import { bothOf, copyPoint, type Point, pointNorm, SIDES, type Side } from '../../model/point.js';
import { piecesOf } from '../../sets/pieces.js';
import { type ConvexSet, project } from '../../sets/set.js';
import { CHECK_GRADIENTS } from '../state/budget.js';
import type { Certified } from '../state/incumbent.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';

/** A player whose whole point has shrunk to this share of the other's, or of the start, is tried at the origin. */
const VANISHED = 1e-9;
/** Iterates are snapped again once the gradients have grown by this factor. */
const SPACING = 1.25;

/**
 * Iterates may approach a bound or the origin without ever reaching it. What is left there can be all that keeps a point
 * from a relative test: its terms vanish with it, or it is the weight on a huge cost. So the point without it is tried too.
 */
export class Snapping {
  private nextTry = 0;

  constructor(private readonly state: SolveState) {}

  /** Returns the better of the point and its snapped twin. */
  *attempt(latest: Certified): Process<Certified> {
    const { incumbent, budget, job } = this.state;
    const isRelative = job.settings.tolerance === undefined || job.model.user.isRelaxed || latest.isNear;
    const isDue = latest.finish !== undefined || budget.gradients >= this.nextTry;
    if (!isRelative || !isDue || incumbent.converged || !budget.affords(CHECK_GRADIENTS + 1)) return latest;
    const snapped = this.snapped(latest);
    if (!snapped) return latest;
    if (!latest.finish) this.nextTry = SPACING * budget.gradients;
    // A user who sets the checks expects each to be of an iterate.
    const isReported = job.settings.checkEvery === undefined;
    const checked = yield* this.state.check(job.variables.enter(snapped), latest.finish, isReported);
    return checked.excess <= latest.excess || job.model.stopping.payoffs ? checked : latest;
  }

  /** The point on the bounds that it approaches. The result is undefined if no coordinate moves. */
  private snapped({ at, working, isNear }: Certified): Point | undefined {
    const { incumbent, job } = this.state;
    const [{ sets }, { payoffs }] = [job.model, job.model.stopping];
    const small = VANISHED * Math.max(pointNorm(working), pointNorm(incumbent.start?.working ?? working));
    const share = payoffs ? Math.sqrt(payoffs.accuracy) : VANISHED;
    const point = bothOf((side: Side): Float64Array => {
      // A term's tiny entries are part of the answer, and a barrier is infinite on the bound.
      if (sets[side].term) return at[side];
      const origin = scaled(0, at[side]);
      const hasVanished = job.statement.model === job.model && norm(working[side]) < small;
      if (hasVanished && norm(project(sets[side], origin.slice())) === 0) return origin;
      return isNear ? onBounds(sets[side], at[side], share) : at[side];
    });
    const moved = (side: Side): boolean =>
      point[side].some((entry: number, i: number): boolean => entry !== at[side][i]);
    return SIDES.some(moved) ? copyPoint(point) : undefined;
  }
}

/** Puts each coordinate on a bound that it is within `share` of, relative to its width or to the point. */
function onBounds(set: ConvexSet, point: Float64Array, share: number): Float64Array {
  const { lower, upper, blocks } = piecesOf(set);
  const size = largest(point);
  const snapped = point.map((entry: number, i: number): number => {
    const bound = entry - lower[i] < upper[i] - entry ? lower[i] : upper[i];
    return Math.abs(entry - bound) < share * Math.min(upper[i] - lower[i], size) ? bound : entry;
  });
  for (const { region } of blocks) {
    if (region.kind !== 'slice') continue;
    // The other weights take up what was dropped. A projection would hand it back to the zeros.
    const part = snapped.subarray(region.start, region.start + region.length);
    const isFree = (entry: number): boolean => entry > 0 && entry < upper[region.start];
    let [total, free] = [0, 0];
    for (const entry of part) [total, free] = [total + entry, free + (isFree(entry) ? entry : 0)];
    const factor = 1 + (region.total - total) / free;
    for (let i = 0; i < part.length; i++) if (isFree(part[i])) part[i] *= factor;
  }
  return snapped;
}
