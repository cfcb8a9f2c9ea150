import { norm } from '../backend/cpu/vectors.js';
import type { Smoothness } from '../problems/model.js';
import type { Evaluation, Pair, Point } from '../problems/point.js';

/** A measure of a point, its rounding errors included. */
export interface Measurement {
  readonly value: number;
  /** The value below which rounding may keep a method from getting. */
  readonly floor: number;
}

/** How many times the rounding error of one gradient an iteration can be expected to carry. */
export const REACHABLE: number = 256;

/** The size of the terms that each gradient sums, going by how fast it changes. */
export function termSizes({ x, y }: Point, magnitudes: Smoothness): Pair<number> {
  const sizeX = norm(x);
  const sizeY = norm(y);
  return {
    x: magnitudes.x * sizeX + magnitudes.coupling * sizeY,
    y: magnitudes.y * sizeY + magnitudes.coupling * sizeX,
  };
}

/** The 2-norm of the rounding error in each player's gradient. */
export function gradientNoise({ field }: Evaluation, terms: Pair<number>): Pair<number> {
  return { x: 2 * Number.EPSILON * (terms.x + norm(field.x)), y: 2 * Number.EPSILON * (terms.y + norm(field.y)) };
}

/** The rounding error in ℓ·‖Π(z − g/ℓ) − z‖, which is large once z is too large for the step to move it. */
export function mappingNoise(at: Evaluation, ell: number, noise: Pair<number>): number {
  return Math.max(noise.x + Number.EPSILON * ell * norm(at.x), noise.y + Number.EPSILON * ell * norm(at.y));
}
