import { concatenated, sum } from '../backend/cpu/vectors.js';
import { Evaluator } from '../model/evaluator.js';
import type { Model } from '../model/model.js';
import { bothOf, filledPoint, OTHER, type Point, SIDES, type Side } from '../model/point.js';
import { modelOf, type Problem } from '../model/problem.js';
import type { NamedPoint } from '../solve/certify.js';
import { readPoint } from './read-point.js';

/**
 * ∇ₓf and ∇ᵧf in Float64, at a point that need not be feasible. x improves against its gradient, and y along its own.
 * In a matrix game x is the column player's strategy. At a formula's corner this is a subgradient.
 */
export function gradient(problem: Problem, point: NamedPoint): { x: Float64Array; y: Float64Array } {
  const posed = modelOf('problem', problem);
  const model = posed.setUp.unsplit?.now() ?? posed;
  const own = readPoint(model, point);
  const whole = model.result.shown?.complete(own) ?? own;
  // Where its multipliers are 0, a Lagrangian has the gradients of f.
  const padded = bothOf(
    (side: Side): Float64Array =>
      concatenated(whole[side], new Float64Array(model.sets[side].dimension - whole[side].length)),
  );
  // The players are taken one at a time, since a scan of both may leave a constant out of the field.
  const evaluator = new Evaluator(model);
  const field = bothOf(
    (side: Side): Float64Array =>
      evaluator.gradient(side, padded[side], padded[OTHER[side]]).slice(0, own[side].length),
  );
  // Subtracting from 0, unlike negating, never gives −0.
  const slopes = { x: field.x, y: field.y.map((entry: number): number => 0 - entry) };
  addSharedPayoff(model, own, slopes);
  return slopes;
}

/**
 * A game over mixed strategies keeps the level that its payoffs share apart, in a constant and in linear terms on each
 * player's first choice. f is bilinear, so there that level multiplies the total weights of both first choices.
 */
function addSharedPayoff(model: Model, point: Point, slopes: Point): void {
  const { sequenceForm } = model;
  if (!sequenceForm) return;
  const { linear } = sequenceForm.game;
  const terms = { x: linear.x[0], y: -linear.y[0] };
  const level = model.value({ ...filledPoint(model.sets), field: linear }) + terms.x + terms.y;
  const choices = bothOf((side: Side): number => sequenceForm.treeplexes[side].starts[1]);
  for (const side of SIDES) {
    const weight = sum(point[OTHER[side]].subarray(0, choices[OTHER[side]]));
    for (let i = 0; i < choices[side]; i++) slopes[side][i] += level * weight - terms[side];
  }
}
