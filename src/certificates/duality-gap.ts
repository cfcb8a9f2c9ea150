import { combine, dot, norm } from '../backend/cpu/vectors.js';
import { type Evaluation, type Pair, SIDES } from '../model/point.js';
import { REACHABLE } from '../model/thresholds.js';
import { unheld } from '../sets/pieces.js';
import { type ConvexSet, project } from '../sets/set.js';
import type { Measurement } from './rounding.js';

/**
 * A bound on what one player gains by a best response. With g the gradient at z and μ the modulus, its cost at u is at
 * least its cost at z plus g·(u − z) + (μ/2)·‖u − z‖², whose least value over the set is known exactly.
 */
function regret(
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  modulus: number,
  noise: number,
): Measurement {
  let value = Infinity;
  let floor = Infinity;
  if (set.diameter < Infinity) {
    const sag = modulus < 0 ? (-modulus / 2) * set.diameter ** 2 : 0;
    value = set.descent(point, gradient) + noise * set.diameter + sag;
    floor = REACHABLE * noise * set.diameter + 2 * sag;
  }
  if (modulus > 0) {
    const best = project(set, combine(new Float64Array(point.length), 1, point, -1 / modulus, gradient));
    const move = combine(best, 1, best, -1, point);
    const length = norm(move);
    const gain = -dot(gradient, move) - (modulus / 2) * length * length;
    const strong = Math.max(gain, 0) + noise * (length + noise / (2 * modulus));
    if (!(strong >= value)) value = Number.isNaN(strong) && value < Infinity ? value : strong;
    floor = Math.min(floor, REACHABLE * noise * ((REACHABLE * noise) / (2 * modulus)));
  }
  // On a boundary the gradient stays large, and the point is placed only to its last bit, unless it is exactly on a bound.
  const free = unheld(set, point, gradient);
  let placement = 0;
  for (let i = 0; i < point.length; i++) placement += Number.EPSILON * Math.abs(free[i] * point[i]);
  return { value: Math.max(value, 0) + placement, floor: floor + REACHABLE * placement };
}

/**
 * A bound on max f(x, ·) − min f(·, y): the sum of the two regrets. Coordinates past those of `sets` are multipliers;
 * the Lagrangian bounds a best response over a polyhedron, up to each multiplier times its row's slack.
 */
export function dualityGap(
  sets: Pair<ConvexSet>,
  at: Evaluation,
  moduli: Pair<number>,
  noise: Pair<number>,
): Measurement {
  const gap = { value: 0, floor: 0 };
  for (const side of SIDES) {
    const [point, gradient, own] = [at[side], at.field[side], sets[side].dimension];
    const plain = own === point.length;
    const { value, floor } = regret(
      sets[side],
      plain ? point : point.subarray(0, own),
      plain ? gradient : gradient.subarray(0, own),
      moduli[side],
      noise[side],
    );
    const error = plain ? 0 : noise[side] * norm(point.subarray(own));
    for (let k = own; k < point.length; k++) gap.value += Math.abs(point[k] * gradient[k]);
    gap.value += value + error;
    gap.floor += floor + REACHABLE * error;
  }
  return gap;
}
