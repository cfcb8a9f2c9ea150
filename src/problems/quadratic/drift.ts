import { concatenated, largest } from '../../backend/cpu/vectors.js';
import type { Operator } from '../../backend/operator.js';
import { RESTING } from '../../certificates/affine-magnitudes.js';
import { absoluteField } from '../../model/affine-game.js';
import { Evaluator } from '../../model/evaluator.js';
import { bothOf, type Evaluation, hasTerms, type Point, type Side } from '../../model/point.js';
import { piecesOf } from '../../sets/pieces.js';
import type { AffineModel } from './affine-model.js';

/** A slope counts as at least this share of its terms, because f may well be flat at the solution. */
const LEAST_SLOPE = 1e-7;

export interface Drift {
  /** How many times larger the multipliers' terms are than the gradient of f that they are there to balance. */
  readonly ratio: number;
  /** The same point with its multipliers at 0. */
  readonly bare: Evaluation;
}

/**
 * On the way from a distant start, multipliers grow with the violations, and where rows repeat nothing brings them back.
 * Their rounding errors then hide the costs. The result is undefined for a game that has no polyhedron, or whose
 * multipliers also balance a set's term.
 */
export function driftAt(model: AffineModel<Operator>, scaling: Point, at: Evaluation): Drift | undefined {
  const { game, sets, user } = model;
  if (!user.isRelaxed || hasTerms(sets)) return undefined;
  const own = user.own(at);
  const bare = new Evaluator(model).evaluate(
    bothOf((side: Side): Float64Array => concatenated(own[side], new Float64Array(at[side].length - own[side].length))),
  );
  const [terms, bareTerms] = [absoluteField(game, at), absoluteField(game, bare)];
  const ratioOf = (side: Side): number => {
    const { lower, upper } = piecesOf(sets[side]);
    const resting = RESTING * largest(own[side].map((entry: number, i: number): number => entry / scaling[side][i]));
    let [fromMultipliers, fromCosts, least] = [0, 0, Infinity];
    for (const [i, entry] of own[side].entries()) {
      const slope = Math.abs(bare.field[side][i]) * scaling[side][i];
      fromMultipliers = Math.max(
        fromMultipliers,
        (terms[side][i] - (1 + 1e-9) * bareTerms[side][i]) * scaling[side][i],
      );
      const blur = LEAST_SLOPE * bareTerms[side][i] * scaling[side][i];
      if (Math.min(entry - lower[i], upper[i] - entry) > resting * scaling[side][i])
        fromCosts = Math.max(fromCosts, slope, blur);
      else if (slope > blur) least = Math.min(least, slope);
    }
    // Of the coordinates on a bound only the cheapest counts, since the others may be out of play.
    return fromMultipliers / (Math.max(fromCosts, least < Infinity ? least : 0) || Infinity);
  };
  return { ratio: Math.max(ratioOf('x'), ratioOf('y')), bare };
}
