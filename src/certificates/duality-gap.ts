import { difference, dot, norm } from '../backend/cpu/vectors.js';
import type { Evaluator } from '../problems/evaluator.js';
import type { Evaluation, Pair, Side } from '../problems/point.js';
import { type Measurement, REACHABLE } from './rounding.js';

/**
 * A bound on what one player gains by a best response. With g the gradient at z and μ the modulus, its cost at u is at
 * least its cost at z plus g·(u − z) + (μ/2)·‖u − z‖², whose least value over the set is known exactly.
 */
function regret(evaluator: Evaluator, side: Side, at: Evaluation, modulus: number, noise: number): Measurement {
  const set = evaluator.model.sets[side];
  const point = at[side];
  const gradient = at.field[side];
  let value = Infinity;
  let floor = Infinity;
  if (set.diameter < Infinity) {
    const sag = modulus < 0 ? (-modulus / 2) * set.diameter ** 2 : 0;
    value = set.descent(point, gradient) + noise * set.diameter + sag;
    floor = REACHABLE * noise * set.diameter + 2 * sag;
  }
  if (modulus > 0) {
    const move = difference(evaluator.step(side, point, 1 / modulus, gradient), point);
    const length = norm(move);
    const gain = -dot(gradient, move) - (modulus / 2) * length * length;
    const strong = Math.max(gain, 0) + noise * (length + noise / (2 * modulus));
    if (!(strong >= value)) value = Number.isNaN(strong) && value < Infinity ? value : strong;
    floor = Math.min(floor, REACHABLE * noise * ((REACHABLE * noise) / (2 * modulus)));
  }
  // On a boundary the gradient stays large, and the point is placed only to its last bit.
  let placement = 0;
  for (let i = 0; i < point.length; i++) placement += Number.EPSILON * Math.abs(gradient[i] * point[i]);
  return { value: Math.max(value, 0) + placement, floor: floor + REACHABLE * placement };
}

/** A bound on max f(x, ·) − min f(·, y): the sum of the two regrets. */
export function dualityGap(
  evaluator: Evaluator,
  at: Evaluation,
  moduli: Pair<number>,
  noise: Pair<number>,
): Measurement {
  const x = regret(evaluator, 'x', at, moduli.x, noise.x);
  const y = regret(evaluator, 'y', at, moduli.y, noise.y);
  return { value: x.value + y.value, floor: x.floor + y.floor };
}
