import { sum } from '../backend/cpu/vectors.js';
import type { Region } from '../backend/region.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { checkDimension, checkKeys, checkNonnegative, checkPositive } from '../input/checks.js';
import { type ConvexSet, relativeTo } from './set.js';

/** Options of {@link simplex}. */
export interface SimplexOptions {
  /** The sum of the coordinates. Default 1. */
  readonly total?: number;
  /** An upper bound on each coordinate. Default none. */
  readonly cap?: number;
}

/** {0 ≤ v ≤ cap, Σv = total} in n coordinates: by default, the probability distributions. */
export function simplex(n: number, options: SimplexOptions = {}): ConvexSet {
  checkDimension('simplex: n', n);
  checkKeys('simplex', options, ['total', 'cap']);
  const total = checkNonnegative('simplex: total', options.total ?? 1);
  const given =
    options.cap === undefined || options.cap === Infinity ? total : checkPositive('simplex: cap', options.cap);
  if (given * n < total * (1 - 4 * Number.EPSILON)) {
    throw new InputError(message`simplex: ${n} coordinates capped at ${given} cannot sum to ${total}. Raise cap to
      ${total / n}.`);
  }
  const cap = given < total ? given : Infinity;
  const onePoint = n === 1 || cap <= total / n;
  return {
    recipe: ['simplex', n, { total, cap }],
    dimension: n,
    diameter: onePoint ? 0 : Math.sqrt(2 * total) * Math.sqrt(Math.min(cap, total)),
    regions: [{ kind: 'slice', start: 0, length: n, lower: 0, upper: cap, total }],
    descent(point: Float64Array, gradient: Float64Array): number {
      // With the multiplier of Σv = total taken out, every term is nonnegative and nothing cancels.
      const level = marginalCost(gradient, total, cap);
      let gain = 0;
      for (let i = 0; i < n; i++) {
        const reduced = gradient[i] - level;
        gain += reduced * (reduced < 0 ? point[i] - cap : point[i]);
      }
      return gain;
    },
    around(point: Float64Array, gradient: Float64Array, unit: number): Region[] {
      const level = marginalCost(gradient, total, cap);
      for (let i = 0; i < n; i++) gradient[i] -= level;
      const lower = relativeTo(0, point, unit);
      return [{ kind: 'slice', start: 0, length: n, lower, upper: relativeTo(cap, point, unit), total: 0 }];
    },
    flatten(v: Float64Array): void {
      const mean = sum(v) / n;
      if (onePoint) v.fill(0);
      else for (let i = 0; i < v.length; i++) v[i] -= mean;
    },
  };
}

/** Returns the multiplier of Σv = total: the cost of the last coordinate used when the cheapest are filled first. */
function marginalCost(costs: Float64Array, total: number, cap: number): number {
  if (cap < Infinity) return costs.slice().sort()[Math.min(Math.ceil(total / cap), costs.length) - 1];
  let least = Infinity;
  for (let i = 0; i < costs.length; i++) if (!(costs[i] >= least)) least = Math.min(least, costs[i]);
  return least;
}
