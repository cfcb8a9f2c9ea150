// This file minimises cost·u + h(u) + (modulus/2)·u², for the terms h of ../term.ts. With a modulus of 1 that is a proximal
// map, and with one of 0 a best response. shaders/fused/proximal.wgsl and project-term-slice.wgsl are the GPU's form.
import { type Bound, boundAt, type SliceRegion } from '../region.js';
import { extremes } from './vectors.js';

const MAX_PASSES = 240;
/** After this many passes every other one halves the bracket, which bounds the work where Newton's steps crawl. */
const NEWTON_PASSES = 12;
const TOLERANCE = 1024 * Number.EPSILON;

/** Wright's omega function: the w with w + log w = t. Two steps of Fritsch's iteration refine Winitzki's estimate. */
function omega(t: number): number {
  if (t < -18) return Math.exp(t - Math.exp(t));
  const softplus = t > 18 ? t : Math.log(1 + Math.exp(t));
  let w = softplus * (1 - Math.log(1 + softplus) / (2 + softplus));
  for (let step = 0; step < 2; step++) {
    const residual = t - w - Math.log(w);
    const q = 2 * (1 + w) * (1 + w + (2 / 3) * residual);
    w *= 1 + ((residual / (1 + w)) * (q - residual)) / (q - 2 * residual);
  }
  return w;
}

/** The minimiser for one coordinate with no bounds, which may be infinite. */
export function response(cost: number, weight: number, modulus: number): number {
  if (weight === 0) return cost && -cost / modulus;
  if (weight < 0) {
    const root = Math.sqrt(cost * cost - 4 * modulus * weight);
    if (cost > 0) return (-2 * weight) / (cost + root);
    return modulus > 0 ? (root - cost) / (2 * modulus) : Infinity;
  }
  const exponent = -cost / weight - 1;
  if (modulus === 0) return Math.exp(exponent);
  if (exponent > 1e20) return -cost / modulus;
  return (weight / modulus) * omega(exponent - Math.log(weight / modulus));
}

/** h″(v). */
export function curvatureOf(v: number, weight: number): number {
  return weight && (weight > 0 ? weight / v : -weight / v / v);
}

/** The minimiser over {0 ≤ u ≤ cap, Σu = total}: each coordinate responds to its cost plus the level at which they sum to the total. */
export class SliceResponse {
  /** The caller fills these two in. */
  readonly costs: Float64Array;
  readonly weights: Float64Array;
  private readonly values: Float64Array;
  /** How fast each value falls as the level rises. */
  private readonly rates: Float64Array;
  private readonly cap: number;
  private excess = 0;
  private rate = 0;
  /** The level, measured from the least cost. Each search starts from the last one's. */
  private theta = 0;

  constructor(private readonly region: SliceRegion) {
    const vector = (): Float64Array => new Float64Array(region.length);
    [this.costs, this.weights, this.values, this.rates] = [vector(), vector(), vector(), vector()];
    this.cap = boundAt(region.upper, 0);
  }

  /** Finds the level by Newton's method inside a bracket. It changes `costs`. */
  level(moduli: Bound): number {
    const { costs, region } = this;
    // A cost that all coordinates share would leave the level too few digits.
    const { least } = extremes(costs);
    for (let i = 0; i < costs.length; i++) costs[i] -= least;
    const even = this.levelsAt(region.total / region.length, moduli);
    let low = this.cap < region.total ? even.least : this.levelsAt(region.total, moduli).greatest;
    let high = even.greatest;
    this.theta = this.theta > low ? Math.min(this.theta, high) : low;
    for (let pass = 0; ; pass++) {
      this.measure(moduli);
      const { theta, excess, rate } = this;
      if (!(Math.abs(excess) > TOLERANCE * region.total) || pass === MAX_PASSES) break;
      if (excess > 0) low = theta;
      else high = theta;
      // Where entropy dominates the sum is exponential in the level, so the first try is Newton's step on its logarithm.
      const sum = region.total + excess;
      let next = theta + (sum / rate) * Math.log1p(excess / region.total);
      if (next === theta && rate < Infinity) break;
      if (!(next > low && next < high)) next = theta + excess / rate;
      if (!(next > low && next < high) || (pass > NEWTON_PASSES && pass % 2 === 0)) next = low / 2 + high / 2;
      if (!(next > low && next < high)) break;
      this.theta = next;
    }
    return this.theta - least;
  }

  /** Writes the last search's minimiser into the region's part of v, with what is left of the excess shared out. */
  write(v: Float64Array): void {
    const { values, rates, cap, region } = this;
    const leftover = this.rate > 0 ? this.excess / this.rate : 0;
    for (let i = 0; i < values.length; i++)
      v[region.start + i] = Math.min(Math.max(values[i] - leftover * rates[i], values[i] / 2), cap);
  }

  private measure(moduli: Bound): void {
    const { costs, weights, values, rates, cap, theta } = this;
    let [sum, rate] = [0, 0];
    for (let i = 0; i < costs.length; i++) {
      const modulus = boundAt(moduli, i);
      const value = response(costs[i] + theta, weights[i], modulus);
      values[i] = Math.min(Math.max(value, 0), cap);
      rates[i] = value > 0 && value < cap ? 1 / (modulus + curvatureOf(value, weights[i])) : 0;
      sum += values[i];
      rate += rates[i];
    }
    [this.excess, this.rate] = [sum - this.region.total, rate];
  }

  /** The extremes of the levels at which single coordinates take this value. */
  private levelsAt(value: number, moduli: Bound): ReturnType<typeof extremes> {
    const { costs, weights, values } = this;
    const ofEntropy = Math.log(value) + 1;
    for (let i = 0; i < costs.length; i++)
      values[i] = -costs[i] - boundAt(moduli, i) * value - weights[i] * (weights[i] > 0 ? ofEntropy : 1 / value);
    return extremes(values);
  }
}
