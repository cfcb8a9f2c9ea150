import { combine, largest, norm } from '../../backend/cpu/vectors.js';
import { NonFiniteResult } from '../../model/callback.js';
import { Evaluator } from '../../model/evaluator.js';
import type { Model } from '../../model/model.js';
import { bothOf, copyPoint, type Evaluation, hasTerms, type Point, SIDES, type Side } from '../../model/point.js';
import { CHECK_GRADIENTS } from '../state/budget.js';

/** The moves that are tried, as shares of the way to the middle of the sets. The first tells an edge; the second clears it. */
const SHARES = [1e-3, 1e-1];
/** A move that cuts the slope by this factor is taken. */
const STEEPER = 4;
/** The start, a point for each share, and one downhill. */
const PROBES = SHARES.length + 2;

/** Where a solve starts, and the gradients that it took to choose that. */
export interface Start {
  readonly start: Point;
  readonly gradients: number;
}

/**
 * The given start, or one further inside if that lies on the edge of f's domain, as a zero under a logarithm does. The
 * slope there has no bound, and would set the first step sizes and the scale of the tolerance.
 */
export function usableStart(model: Model, wanted: Point, maxGradients: number): Start {
  const given = offBarriers(model, wanted);
  const [{ confined }, { start: middle }] = [model.source, model.setUp];
  if (!confined || !middle || maxGradients < PROBES + CHECK_GRADIENTS) return { start: given, gradients: 0 };
  const evaluator = new Evaluator(model);
  const start = evaluator.feasible(copyPoint(given));
  let best = probe(evaluator, start);
  const takes = (point: Point): boolean => {
    const other = probe(evaluator, point);
    if (steepness(best) > STEEPER * steepness(other)) best = other;
    return best === other;
  };
  for (const share of SHARES) if (!takes(inwards(evaluator, start, middle, share))) break;
  // An edge may also run through the middle of the sets.
  if (best) takes(downhill(evaluator, best));
  return { start: best ? { x: best.x, y: best.y } : given, gradients: evaluator.gradients };
}

/** A set's barrier is infinite at 0, so a start that lies there moves a little towards the middle. */
function offBarriers(model: Model, given: Point): Point {
  const { sets, setUp } = model;
  if (!setUp.start || !hasTerms(sets)) return given;
  const evaluator = new Evaluator(model);
  const start = evaluator.feasible(copyPoint(given));
  const isOnBarrier = SIDES.some((side: Side) => sets[side].term?.isInfiniteAt(start[side]));
  return isOnBarrier ? inwards(evaluator, start, setUp.start, SHARES[0]) : given;
}

function inwards(evaluator: Evaluator, start: Point, middle: Point, share: number): Point {
  return bothOf((side: Side): Float64Array => {
    // Any multipliers follow the player's own coordinates, and stay as they are.
    const target = start[side].slice();
    target.set(middle[side]);
    evaluator.project(side, target);
    return evaluator.project(side, combine(target, share, target, 1 - share, start[side]));
  });
}

function downhill(evaluator: Evaluator, at: Evaluation): Point {
  return bothOf((side: Side): Float64Array => {
    const reach = SHARES[0] * Math.min(norm(at[side]) || 1, evaluator.model.sets[side].diameter);
    const signs = at.field[side].map(Math.sign);
    return evaluator.step(side, at[side], reach / (norm(signs) || 1), signs);
  });
}

/** Evaluates a point. The result is undefined where a gradient is not finite. */
function probe(evaluator: Evaluator, point: Point): Evaluation | undefined {
  try {
    return evaluator.evaluate(point);
  } catch (error) {
    if (error instanceof NonFiniteResult) return undefined;
    throw error;
  }
}

function steepness(at: Evaluation | undefined): number {
  return at ? Math.max(largest(at.field.x), largest(at.field.y)) : Infinity;
}
