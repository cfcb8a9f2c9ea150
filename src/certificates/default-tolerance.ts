import type { Model } from '../problems/model.js';
import { pointDistance, pointNorm } from '../problems/point.js';
import { type Certificate, type Certified, isSolvable } from './measure.js';

/** The tolerance when the user gives none. It is never 0, so that it can be passed back as an option. */
export function defaultTolerance(
  { range }: Model,
  kind: Certificate['kind'],
  start: Certified,
  best: Certified,
): number {
  if (kind !== 'gap') return Math.max(1e-6 * start.value, start.floor, Number.MIN_VALUE);
  if (range !== undefined) return Math.max(1e-8 * range, Number.MIN_VALUE);
  const cap = best === start ? Infinity : 1e-7 * largestChange(start, best);
  return Math.max(Math.min(1e-8 * start.value, cap), start.floor, Number.MIN_VALUE);
}

/**
 * How much f can change between the two points, going by its first gradient. Under a small modulus, the starting gap's
 * bound ‖g‖²/2μ is so far above this that 1e-8 of it would pass a useless point.
 */
function largestChange({ working: from }: Certified, { working: to }: Certified): number {
  return pointNorm(from.field) * pointDistance(from, to);
}

/** Rounding level at the best point. Where no solution need exist, it may only mean that the iterates have run away. */
export function roundingTolerance(model: Model, start: Certified, best: Certified): number {
  return isSolvable(model) ? Math.min(best.floor, 1e-3 * start.value) : 0;
}
