import { combine, dot, extremes, norm } from '../backend/cpu/vectors.js';
import { type Evaluation, type Pair, SIDES } from '../model/point.js';
import { REACHABLE } from '../model/thresholds.js';
import { piecesOf, unheld } from '../sets/pieces.js';
import { type ConvexSet, project } from '../sets/set.js';
import type { Measurement } from './rounding.js';

/** A simplex or ball uses its modulus only if the step that this gives is within this many diameters. */
const MOST_STEP = 2 ** 20;

/**
 * A bound on what one player gains by a best response. With g the gradient at z and μ the modulus, its cost at u is at
 * least its cost at z plus g·(u − z) + (μ/2)·‖u − z‖², whose least value over the set is known exactly.
 */
function regret(
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  modulus: number,
  moduli: Float64Array | undefined,
  noise: number,
): Measurement {
  if (set.term) {
    // A term is split off only where the rest is proved convex, so a modulus below 0 is only rounding in its Hessian.
    const { gain, rounding } = set.term.regret(set, point, gradient, modulus > 0 ? modulus : (moduli ?? 0), noise);
    return { value: gain + rounding, floor: REACHABLE * rounding };
  }
  let value = Infinity;
  let floor = Infinity;
  if (set.diameter < Infinity) {
    const sag = modulus < 0 ? (-modulus / 2) * set.diameter ** 2 : 0;
    value = set.descent(point, gradient) + noise * set.diameter + sag;
    floor = REACHABLE * noise * set.diameter + 2 * sag;
  }
  if (modulus > 0) {
    const { gain, length } = strongGain(set, point, gradient, modulus);
    const strong = gain + noise * (length + noise / (2 * modulus));
    if (!(strong >= value)) value = Number.isNaN(strong) && value < Infinity ? value : strong;
    floor = Math.min(floor, REACHABLE * noise * ((REACHABLE * noise) / (2 * modulus)));
  }
  if (moduli) {
    const byPieces = regretByPieces(set, point, gradient, moduli, noise);
    if (byPieces.value < value || Number.isNaN(value)) value = byPieces.value;
    floor = Math.min(floor, byPieces.floor);
  }
  // On a boundary the gradient stays large, and the point is placed only to its last bit, unless it is exactly on a bound.
  const free = unheld(set, point, gradient);
  let placement = 0;
  for (let i = 0; i < point.length; i++) placement += Number.EPSILON * Math.abs(free[i] * point[i]);
  return { value: Math.max(value, 0) + placement, floor: floor + REACHABLE * placement };
}

/** The same bound with a modulus for each coordinate. It is a sum over the set's pieces, and a simplex or ball takes its least modulus. */
function regretByPieces(
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  moduli: Float64Array,
  noise: number,
): Measurement {
  const { lower, upper, blocks, inBlock } = piecesOf(set);
  let [gain, squaredLength, weakest] = [0, 0, Infinity];
  /** An error in the gradient is worth the less of what the piece's modulus and its diameter allow. */
  const isStrong = (modulus: number, diameter: number): boolean => 2 * modulus * diameter > REACHABLE * noise;
  let squaredDiameter = 0;
  for (let i = 0; i < point.length; i++) {
    if (inBlock[i]) continue;
    const [slope, modulus, width] = [gradient[i], moduli[i], upper[i] - lower[i]];
    const move = slope && Math.min(Math.max(-slope / modulus, lower[i] - point[i]), upper[i] - point[i]);
    gain -= move * (slope + (modulus && (modulus / 2) * move));
    if (isStrong(modulus, width)) [squaredLength, weakest] = [squaredLength + move * move, Math.min(weakest, modulus)];
    else squaredDiameter += width * width;
  }
  for (const { region, set: block } of blocks) {
    const [at, slopes, own] = [point, gradient, moduli].map((v: Float64Array) =>
      v.subarray(region.start, region.start + region.length),
    );
    const modulus = extremes(own).least;
    const [linear, strong] = [
      block.descent(at, slopes),
      isStrong(modulus, block.diameter) && strongGain(block, at, slopes, modulus),
    ];
    // Under a weak modulus the step is so long that its projection is inexact, while the linear bound is nearly as good.
    if (strong && norm(slopes) < MOST_STEP * modulus * block.diameter)
      [gain, squaredLength, weakest] = [
        gain + strong.gain,
        squaredLength + strong.length ** 2,
        Math.min(weakest, modulus),
      ];
    else [gain, squaredDiameter] = [gain + linear, squaredDiameter + block.diameter ** 2];
  }
  const worth = (error: number): number => error && error * (Math.sqrt(squaredDiameter) + error / (2 * weakest));
  const value = gain + noise * Math.sqrt(squaredLength) + worth(noise);
  return { value: Number.isNaN(value) ? Infinity : value, floor: worth(REACHABLE * noise) };
}

/** The greatest value of g·(z − u) − (μ/2)·‖u − z‖² over the set, and the distance to the u that has it. */
function strongGain(
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  modulus: number,
): { readonly gain: number; readonly length: number } {
  const best = project(set, combine(new Float64Array(point.length), 1, point, -1 / modulus, gradient));
  const move = combine(best, 1, best, -1, point);
  const length = norm(move);
  return { gain: Math.max(-dot(gradient, move) - (modulus / 2) * length * length, 0), length };
}

/** Whether a player's regret has a finite bound: each of its coordinates is strongly convex or bounded. */
export function hasFiniteRegret(set: ConvexSet, modulus: number, moduli: Float64Array | undefined): boolean {
  if (modulus > 0 || set.diameter < Infinity) return true;
  if (set.term) return set.term.hasFiniteRegret(set, moduli ?? 0);
  return moduli?.every((own: number, i: number): boolean => own > 0 || isBounded(set, i)) === true;
}

/** Whether a set has both bounded coordinates and unbounded ones. */
export function isPartlyBounded(set: ConvexSet): boolean {
  return set.diameter === Infinity && piecesOf(set).lower.some((_: number, i: number): boolean => isBounded(set, i));
}

function isBounded(set: ConvexSet, i: number): boolean {
  const { lower, upper, inBlock } = piecesOf(set);
  return inBlock[i] === 1 || upper[i] - lower[i] < Infinity;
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
  coordinateModuli?: Pair<Float64Array | undefined>,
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
      coordinateModuli?.[side],
      noise[side],
    );
    const error = plain ? 0 : noise[side] * norm(point.subarray(own));
    for (let k = own; k < point.length; k++) gap.value += Math.abs(point[k] * gradient[k]);
    gap.value += value + error;
    gap.floor += floor + REACHABLE * error;
  }
  return gap;
}
