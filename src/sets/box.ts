import { distance } from '../backend/cpu/vectors.js';
import { type Bound, boundAt, type Region } from '../backend/region.js';
import { InputError } from '../base/errors.js';
import { checkArray, checkDimension, describe, type Length } from '../input/checks.js';
import { type ConvexSet, relativeTo } from './set.js';

/** All of ℝⁿ. */
export function reals(n: number): ConvexSet {
  return boxOf(checkDimension('reals: n', n), -Infinity, Infinity, Infinity);
}

/** {v ≥ 0} in n coordinates. */
export function nonnegative(n: number): ConvexSet {
  return boxOf(checkDimension('nonnegative: n', n), 0, Infinity, Infinity);
}

/** {lower ≤ v ≤ upper}. Bounds may be infinite, and one of the two may be a single number for all coordinates. */
export function box(lower: ArrayLike<number>, upper: ArrayLike<number> | number): ConvexSet;
/** {lower ≤ v ≤ upper}, with the dimension taken from `upper`. */
export function box(lower: ArrayLike<number> | number, upper: ArrayLike<number>): ConvexSet;
export function box(lower: ArrayLike<number> | number, upper: ArrayLike<number> | number): ConvexSet {
  if (typeof lower === 'number' && typeof upper === 'number') {
    throw new InputError(
      `box(${lower}, ${upper}) has no dimension. Give one bound for each coordinate: box(new Array(n).fill(${lower}), ${upper}).`,
    );
  }
  const sized = typeof lower === 'number' ? checkArray('box: upper', upper) : checkArray('box: lower', lower);
  const n = checkDimension('box: the length of the bounds', sized.length);
  return between(...readBounds('box', lower, upper, { length: n, because: `lower has length ${n}` }));
}

export function between(lower: Float64Array, upper: Float64Array): ConvexSet {
  return boxOf(lower.length, lower, upper, distance(upper, lower));
}

type GivenBound = ArrayLike<number> | number;

export function readBounds(
  owner: string,
  lower: GivenBound,
  upper: GivenBound,
  expected: Length,
): [Float64Array, Float64Array] {
  const low = readBound(`${owner}: lower`, lower, expected, Infinity);
  const high = readBound(`${owner}: upper`, upper, expected, -Infinity);
  for (let i = 0; i < low.length; i++) {
    if (low[i] > high[i]) {
      throw new InputError(
        `${owner}: lower[${i}] = ${low[i]} is above upper[${i}] = ${high[i]}, so it is empty. Swap or widen them.`,
      );
    }
  }
  return [low, high];
}

function readBound(name: string, input: GivenBound, expected: Length, emptying: number): Float64Array {
  if (typeof input !== 'number') checkArray(name, input, expected);
  const bound = new Float64Array(expected.length);
  for (let i = 0; i < bound.length; i++) {
    const value = typeof input === 'number' ? input : input[i];
    if (typeof value !== 'number' || Number.isNaN(value) || value === emptying) {
      throw new InputError(`${name}[${i}] is ${describe(value)}. Give a finite number or ${-emptying}.`);
    }
    bound[i] = value;
  }
  return bound;
}

export function boxOf(n: number, lower: Bound, upper: Bound, diameter: number): ConvexSet {
  const free = lower === -Infinity && upper === Infinity;
  const regionsOf = (low: Bound, high: Bound): Region[] =>
    free ? [] : [{ kind: 'box', start: 0, length: n, lower: low, upper: high }];
  return {
    recipe: ['box', n, lower, upper, diameter],
    dimension: n,
    diameter,
    regions: regionsOf(lower, upper),
    descent(point: Float64Array, gradient: Float64Array): number {
      let sum = 0;
      for (let i = 0; i < n; i++) {
        if (gradient[i] !== 0) sum += gradient[i] * (point[i] - boundAt(gradient[i] > 0 ? lower : upper, i));
      }
      return sum;
    },
    around(point: Float64Array, _gradient: Float64Array, unit: number): Region[] {
      return regionsOf(relativeTo(lower, point, unit), relativeTo(upper, point, unit));
    },
  };
}
