import { finished, Lazy, type Task } from '../../../base/task.js';
import { dualityGap } from '../../../certificates/duality-gap.js';
import { certificateKind } from '../../../certificates/measure.js';
import type { Measurement } from '../../../certificates/rounding.js';
import type { Model } from '../../../model/model.js';
import { offer } from '../../../model/parts.js';
import { bothOf, type Evaluation, hasTerms, type Pair, SIDES, type Side } from '../../../model/point.js';
import { piecesOf } from '../../../sets/pieces.js';
import type { ConvexSet } from '../../../sets/set.js';
import type { Formula } from '../formula.js';
import { innerStart } from '../inner-start.js';

/** The measure of progress keeps a best response within about this many times the point's size. */
const FARTHEST_RESPONSE = 1e3;

/** Fits the model of a formula's rest to the terms that its sets carry. `modelOf` makes the model of the whole formula. */
export function withTerms(model: Model, formula: Formula, modelOf: (whole: Formula) => Model): Model {
  const { whole, sets, f } = formula;
  if (!whole) return model;
  function* unsplit(): Task<Model> {
    yield;
    return modelOf(whole as Formula);
  }
  offer(model, { setUp: { unsplit: new Lazy(unsplit()) } });
  if (!hasTerms(sets)) return model;
  // A linear rest has no matrices to choose units by, and its costs alone would give units that hide the terms.
  if (f.degree <= 1 && !model.user.isRelaxed)
    offer(model, { setUp: { rescaled: (): Task<undefined> => finished(undefined) } });
  const start = hasBarrier(sets) ? innerStart(formula) : model.setUp.start;
  const isSteep = SIDES.some((side: Side): boolean => hasUnboundedEntropy(sets[side]));
  return offer(model, {
    // The restatements and the exact finishes know only the rest of f.
    setUp: { start, restated: undefined },
    strategy: { exactFinishes: (): [] => [] },
    stopping: {
      progressAt:
        isSteep && certificateKind(model, 'stationarity') === 'gap'
          ? (at: Evaluation): Measurement => nearbyGap(model, at)
          : undefined,
    },
  });
}

export function hasBarrier(sets: Pair<ConvexSet>): boolean {
  return SIDES.some((side: Side) => sets[side].term?.weights.some((weight: number): boolean => weight < 0));
}

function hasUnboundedEntropy(set: ConvexSet): boolean {
  const [{ term }, { upper, inBlock }] = [set, piecesOf(set)];
  const isUnbounded = (i: number): boolean => !inBlock[i] && upper[i] === Infinity && term?.reach[i] === Infinity;
  return term?.weights.some((weight: number, i: number): boolean => weight > 0 && isUnbounded(i)) === true;
}

/**
 * On an unbounded set, entropy's best response is exponential in the cost, so the gap may overflow on the way to the answer.
 * A modulus that f need not have keeps the responses near. The result is no bound, but it is 0 just at a solution.
 */
function nearbyGap({ user: { sets, moduli } }: Model, at: Evaluation): Measurement {
  const tempered = bothOf((side: Side): number => {
    const added = (sets[side].term?.curvatureNear(at[side]) ?? 0) / FARTHEST_RESPONSE;
    return (moduli[side] ?? 0) + added || (sets[side].diameter < Infinity ? 0 : 1);
  });
  return dualityGap(sets, at, tempered, { x: 0, y: 0 });
}
