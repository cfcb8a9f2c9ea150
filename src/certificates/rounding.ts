import { norm, scaled } from '../backend/cpu/vectors.js';
import type { Smoothness } from '../model/model.js';
import { bothOf, copyPoint, type Evaluation, type Pair, type Point, type Side } from '../model/point.js';
import { piecesOf, unheld } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';

/** A measure of a point, its rounding errors included. */
export interface Measurement {
  readonly value: number;
  /** The value below which rounding may keep a method from getting. */
  readonly floor: number;
}

/** A measurement of a model, with its value in the user's units if that differs. */
export interface Reading extends Measurement {
  readonly posed?: number;
}

/** The size of the terms that each gradient sums, going by how fast it changes. */
export function termSizes({ x, y }: Point, magnitudes: Smoothness): Pair<number> {
  const sizeX = norm(x);
  const sizeY = norm(y);
  return {
    x: magnitudes.x * sizeX + magnitudes.coupling * sizeY,
    y: magnitudes.y * sizeY + magnitudes.coupling * sizeX,
  };
}

/** The 2-norm of the rounding error in each player's gradient. An entry that a bound holds adds none of its own. */
export function gradientNoise(sets: Pair<ConvexSet>, at: Evaluation, terms: Pair<number>): Pair<number> {
  return bothOf(
    (side: Side): number => 2 * Number.EPSILON * (terms[side] + norm(unheld(sets[side], at[side], at.field[side]))),
  );
}

/**
 * A smaller allowance for a gap, from the terms of each entry. A coordinate on a bound can move only one way, so its error
 * is charged to its own entry of the gradient, and `noise` covers the others.
 */
export function entrywiseNoise(
  sets: Pair<ConvexSet>,
  at: Evaluation,
  terms: Point,
): { readonly worstCase: Evaluation; readonly noise: Pair<number> } {
  const field = copyPoint(at.field);
  const noise = bothOf((side: Side): number => {
    const { lower, upper } = piecesOf(sets[side]);
    const errors = scaled(4 * Number.EPSILON, terms[side]);
    for (let i = 0; i < errors.length; i++) {
      if (at[side][i] !== lower[i] && at[side][i] !== upper[i]) continue;
      field[side][i] += at[side][i] === lower[i] ? -errors[i] : errors[i];
      errors[i] = 0;
    }
    return norm(errors);
  });
  return { worstCase: { x: at.x, y: at.y, field }, noise };
}

/** The rounding error in ℓ·‖Π(z − g/ℓ) − z‖, which is large once z is too large for the step to move it. */
export function mappingNoise(at: Evaluation, ell: number, noise: Pair<number>): number {
  return Math.max(noise.x + Number.EPSILON * ell * norm(at.x), noise.y + Number.EPSILON * ell * norm(at.y));
}
