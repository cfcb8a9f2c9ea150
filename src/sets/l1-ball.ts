import { dot, largest } from '../backend/cpu/vectors.js';
import type { Region } from '../backend/region.js';
import { checkDimension, checkKeys, checkNonnegative } from '../input/checks.js';
import { type ConvexSet, relativeTo } from './set.js';

/** Options of {@link l1Ball}. */
export interface L1BallOptions {
  /** Default 1. */
  readonly radius?: number;
}

/** {‖v‖₁ ≤ radius} in n coordinates. */
export function l1Ball(n: number, options: L1BallOptions = {}): ConvexSet {
  checkDimension('l1Ball: n', n);
  checkKeys('l1Ball', options, ['radius']);
  const radius = checkNonnegative('l1Ball: radius', options.radius ?? 1);
  return {
    recipe: ['l1Ball', n, { radius }],
    dimension: n,
    diameter: 2 * radius,
    regions: [{ kind: 'l1Ball', start: 0, length: n, center: 0, radius, pull: 0 }],
    descent(point: Float64Array, gradient: Float64Array): number {
      return dot(gradient, point) + radius * largest(gradient);
    },
    around(point: Float64Array, gradient: Float64Array, unit: number): Region[] {
      let reach = 0;
      for (let i = 0; i < n; i++) reach += Math.abs(point[i]);
      const pull = reach > 0.99 * radius ? Math.max(0, -dot(gradient, point) / reach) : 0;
      for (let i = 0; i < n; i++) gradient[i] += pull * Math.sign(point[i]);
      const center = relativeTo(0, point, unit);
      return [{ kind: 'l1Ball', start: 0, length: n, center, radius: radius / unit, pull }];
    },
  };
}
