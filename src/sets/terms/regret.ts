import { curvatureOf, response, SliceResponse } from '../../backend/cpu/responses.js';
import { combine, dot, extremes } from '../../backend/cpu/vectors.js';
import { type Bound, boundAt, expand, type SliceRegion } from '../../backend/region.js';
import { piecesOf } from '../pieces.js';
import { type ConvexSet, project, type Regret, type Term } from '../set.js';

/** Entropy outgrows any linear cost, so it keeps a best response finite as a bound or a modulus does. A barrier does not. */
export function hasFiniteRegret({ weights, reach }: Term, set: ConvexSet, moduli: Bound): boolean {
  const { lower, upper, inBlock } = piecesOf(set);
  return weights.every(
    (weight: number, i: number): boolean =>
      weight > 0 || inBlock[i] === 1 || boundAt(moduli, i) > 0 || Math.min(upper[i], reach[i]) - lower[i] < Infinity,
  );
}

/** The multiplier of a simplex's sum at the best response. With entropy alone that response is a softmax. */
export function levelOf(
  { weights, slopes }: Term,
  region: SliceRegion,
  point: Float64Array,
  gradient: Float64Array,
  moduli: Bound,
): number {
  const { start, length } = region;
  if (region.total === 0) return 0;
  const slice = new SliceResponse(region);
  slice.weights.set(weights.subarray(start, start + length));
  for (let k = 0, i = start; k < length; k++, i++)
    slice.costs[k] = gradient[i] + slopes[i] - boundAt(moduli, i) * point[i];
  return slice.level(typeof moduli === 'number' ? moduli : moduli.subarray(start, start + length));
}

/**
 * The greatest g·(z − u) + h(z) − h(u) − Σ(μᵢ/2)·(uᵢ − zᵢ)² over u in the set. A multiplier on each simplex's sum makes this
 * a sum over coordinates. Any multiplier gives a true bound, so nothing rests on the search for it.
 */
export function regretOf(
  term: Term,
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  moduli: Bound,
  noise: number,
): Regret {
  const { weights, slopes, reach } = term;
  const { lower, upper, blocks, inBlock } = piecesOf(set);
  let [gain, rounding] = [0, 0];

  function addCoordinate(i: number, level: number, most: number): void {
    const [z, weight, modulus] = [point[i], weights[i], boundAt(moduli, i)];
    const cost = gradient[i] + slopes[i] + level;
    const terms = Math.abs(gradient[i]) + Math.abs(slopes[i]) + Math.abs(level);
    // The gain is convex in the cost, so the worst error in the cost is one of its two extremes.
    const error = noise + 2 * Number.EPSILON * terms;
    const gainAt = (slope: number): number => coordinateGain(z, slope, weight, modulus, lower[i], most);
    gain += Math.max(gainAt(cost - error), gainAt(cost + error), 0);
    const ownTerms = weight > 0 ? z && weight * z * (1 + Math.abs(Math.log(z))) : -weight;
    const isHeld = weight === 0 && !inBlock[i] && z === (cost > 0 ? lower[i] : upper[i]);
    if (!isHeld) rounding += 2 * Number.EPSILON * (terms * Math.abs(z) + ownTerms);
    // An error in the cost moves a coordinate that no bound holds as far as its curvature and its range allow.
    if (weight !== 0 || Math.abs(cost) < error / Math.sqrt(Number.EPSILON))
      rounding += error * Math.min(most - lower[i], error / (modulus + curvatureOf(z, weight))) || 0;
  }

  for (let i = 0; i < point.length; i++)
    if (!inBlock[i]) addCoordinate(i, 0, Math.max(Math.min(upper[i], reach[i]), lower[i]));
  for (const { region, set: block } of blocks) {
    const [start, end] = [region.start, region.start + region.length];
    if (region.kind === 'slice') {
      const level = levelOf(term, region, point, gradient, moduli);
      for (let i = start; i < end; i++) addCoordinate(i, level, Math.min(upper[i], region.total));
      continue;
    }
    const [at, costs] = [point.subarray(start, end), gradient.subarray(start, end)];
    const { least } = extremes(typeof moduli === 'number' ? expand(moduli, 1) : moduli.subarray(start, end));
    gain += ballGain(block, at, costs, least);
    rounding += noise * block.diameter + Number.EPSILON * dot(at.map(Math.abs), costs.map(Math.abs));
  }
  return { gain, rounding };
}

function coordinateGain(
  z: number,
  cost: number,
  weight: number,
  modulus: number,
  lower: number,
  upper: number,
): number {
  if (weight === 0) {
    const move = Math.min(Math.max(response(cost, 0, modulus), lower - z), upper - z);
    return -move * (cost + (modulus && (modulus / 2) * move));
  }
  const u = Math.min(Math.max(response(cost - modulus * z, weight, modulus), lower), upper);
  const entropy = (v: number): number => v && v * Math.log(v);
  const fall = weight * (weight > 0 ? entropy(z) - entropy(u) : Math.log(z / u));
  const gain = cost * (z - u) + fall - (modulus && (modulus / 2) * (u - z) ** 2);
  // A best response that overflows gains more than Float64 holds.
  return Number.isNaN(gain) ? Infinity : gain;
}

/** No term lies on a ball, so its gain is that of its support function or of one projection. */
function ballGain(ball: ConvexSet, point: Float64Array, gradient: Float64Array, modulus: number): number {
  const linear = Math.max(ball.descent(point, gradient), 0);
  if (!(modulus > 0)) return linear;
  const best = project(ball, combine(new Float64Array(point.length), 1, point, -1 / modulus, gradient));
  const move = combine(best, 1, best, -1, point);
  const strong = Math.max(-dot(gradient, move) - (modulus / 2) * dot(move, move), 0);
  return Math.min(strong, linear);
}
