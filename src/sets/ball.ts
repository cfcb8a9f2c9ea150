import { combine, difference, dot, norm } from '../backend/cpu/vectors.js';
import type { Region } from '../backend/region.js';
import { checkDimension, checkKeys, checkNonnegative, readVector } from '../input/checks.js';
import { type ConvexSet, relativeTo } from './set.js';

/** Options of {@link ball}. */
export interface BallOptions {
  /** Default 1. */
  readonly radius?: number;
  /** Default the origin. */
  readonly center?: ArrayLike<number>;
}

/** {‖v − center‖₂ ≤ radius} in n coordinates. */
export function ball(n: number, options: BallOptions = {}): ConvexSet {
  checkDimension('ball: n', n);
  checkKeys('ball', options, ['radius', 'center']);
  const radius = checkNonnegative('ball: radius', options.radius ?? 1);
  const center =
    options.center !== undefined
      ? readVector('ball: center', options.center, { length: n, because: `n is ${n}` })
      : new Float64Array(n);
  return {
    recipe: ['ball', n, { radius, center }],
    dimension: n,
    diameter: 2 * radius,
    regions: [{ kind: 'ball', start: 0, length: n, center, radius, pull: 0 }],
    descent(point: Float64Array, gradient: Float64Array): number {
      return dot(gradient, difference(point, center)) + radius * norm(gradient);
    },
    around(point: Float64Array, gradient: Float64Array, unit: number): Region[] {
      const outward = difference(point, center);
      const reach = norm(outward);
      const pull = reach > 0.99 * radius ? Math.max(0, -dot(gradient, outward) / reach / reach) : 0;
      combine(gradient, 1, gradient, pull, outward);
      const moved = relativeTo(center, point, unit);
      return [{ kind: 'ball', start: 0, length: n, center: moved, radius: radius / unit, pull: pull * unit }];
    },
  };
}
