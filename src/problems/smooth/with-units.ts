import { bothProducts, MAGNITUDES } from '../../backend/cpu/both-products.js';
import { combine, concatenated } from '../../backend/cpu/vectors.js';
import { finished, type Task } from '../../base/task.js';
import { type CouplingSizes, chooseUnits, type HessianSizes } from '../../constants/units.js';
import { NonFiniteResult } from '../../model/callback.js';
import { Evaluator } from '../../model/evaluator.js';
import type { ChangeOfVariables, Model, Restatement, Viewpoint } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import {
  bothOf,
  type Evaluation,
  filledPoint,
  OTHER,
  type Pair,
  type Point,
  SIDES,
  type Side,
} from '../../model/point.js';
import { inUnits } from '../../model/wrappers/in-units.js';
import { type Bounds, boundsOf } from '../../model/wrappers/multipliers.js';
import { composed, entered } from '../../model/wrappers/rescaled.js';
import { withRestrictions } from '../../model/wrappers/restricted.js';
import { withAnyPolyhedra } from './with-any-polyhedra.js';

/**
 * As `withAnyPolyhedra`, for a problem that can size its Hessian near a point. If its units are uneven, it is solved and
 * judged in others. Those depend on the problem alone, and not on where a solve starts.
 */
export function* withUnits(posed: Model, sizesNear: (point: Point) => Task<HessianSizes>): Task<Model> {
  const plain = withAnyPolyhedra({ ...posed });
  const start = defaultStart(plain);
  if (!start) return plain;
  const sizes = yield* sizesNear(plain.user.own(start));
  const units = yield* chooseUnits(
    plain.sets,
    plain.user.isRelaxed ? withRows(sizes, posed) : sizes,
    start,
    plain.user.own,
  );
  if (!units) return plain;
  const model = plain.user.isRelaxed ? withAnyPolyhedra(posed, units) : plain;
  const rescaled = inUnits(model, units);
  const { restated: restatedInUnits } = withRestrictions(rescaled.model).setUp;

  function* restated(view: Viewpoint): Task<Restatement | undefined> {
    const seen = { ...view, at: entered(rescaled, view.at), start: entered(rescaled, view.start) };
    const found = restatedInUnits && (yield* restatedInUnits(seen));
    function* build(): Task<ChangeOfVariables<Model>> {
      const inner = yield* (found as Restatement).build();
      return { ...composed(rescaled, inner), model: inner.model, judged: rescaled };
    }
    return found && { key: found.key, build };
  }
  const working = { ...rescaled, judged: rescaled };
  return offer(model, { setUp: { rescaled: (): Task<ChangeOfVariables> => finished(working), restated } });
}

/** The result is undefined where a gradient is not finite, which the solve will report. */
function defaultStart(model: Model): Evaluation | undefined {
  const [evaluator, point] = [new Evaluator(model), filledPoint(model.sets)];
  for (const side of SIDES) point[side].set(model.setUp.start?.[side] ?? []);
  try {
    return evaluator.evaluate(evaluator.feasible(point));
  } catch (error) {
    if (error instanceof NonFiniteResult) return undefined;
    throw error;
  }
}

/** The sizes for the Lagrangian, in which each row couples its player's coordinates to a multiplier of the opponent's. */
function withRows({ diagonal, couplingWithin }: HessianSizes, { sets }: Model): HessianSizes {
  const bounds: Pair<Bounds> = bothOf((side: Side): Bounds => boundsOf(sets[side].dimension, sets[side].rows));
  const noMultipliers = (side: Side): Float64Array => new Float64Array(bounds[OTHER[side]].limits.length);
  const plusRows = (coupled: CouplingSizes): CouplingSizes =>
    function* (side: Side, moves: Float64Array): Task<Float64Array> {
      const other = OTHER[side];
      const [theirs, multipliers] = [moves.subarray(0, sets[other].dimension), moves.subarray(sets[other].dimension)];
      const own = yield* coupled(side, theirs);
      const [, byOwnRows] = bothProducts(bounds[side].matrix, multipliers, new Float64Array(own.length), MAGNITUDES);
      const [byTheirRows] = bothProducts(bounds[other].matrix, noMultipliers(side), theirs, MAGNITUDES);
      return concatenated(combine(own, 1, own, 1, byOwnRows), byTheirRows);
    };
  return {
    diagonal: bothOf((side: Side): Float64Array => concatenated(diagonal[side], noMultipliers(side))),
    *couplingWithin(distances: Point): Task<CouplingSizes> {
      return plusRows(yield* couplingWithin(bothOf((side: Side) => distances[side].subarray(0, sets[side].dimension))));
    },
  };
}
