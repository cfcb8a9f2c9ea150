import { CpuDomain } from '../backend/cpu/domain.js';
import type { StoredMatrix } from '../backend/matrix.js';
import type { Bound, Region } from '../backend/region.js';
import type { SeparableTerm } from '../backend/term.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import type { Recipe } from '../base/recipe.js';
import { describe } from '../input/checks.js';

/** @internal lower ≤ matrix·v ≤ upper, on the coordinates from `start`. */
export interface Rows {
  readonly start: number;
  readonly matrix: StoredMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** @internal What a best response gains, and how much of that rounding may hide. */
export interface Regret {
  readonly gain: number;
  readonly rounding: number;
}

/** @internal A gradient and the sizes of its terms, with a set's term in both. */
export interface Residuals {
  readonly residuals: Float64Array;
  readonly sizes: Float64Array;
  /** The term's part of the terms of f, and its share of those of its own coordinates. */
  readonly stake: number;
  readonly share: number;
}

/**
 * @internal A part of a player's cost that its set carries. The model's field and moduli are then those of the rest of the cost.
 * All that needs the term's formulas is a member, so that a program with no terms bundles none of them.
 */
export interface Term extends SeparableTerm<CpuDomain> {
  /** Upper bounds on the coordinates that the set's rows imply. */
  readonly reach: Float64Array;
  times(factor: number): Term;
  /** The term in the variables v/units. */
  inUnits(units: Float64Array): Term;
  /** The sum of the terms of these sets, on their product. */
  ofProduct(sets: readonly ConvexSet[]): Term;
  /** The term's modulus of convexity all over the set. */
  modulus(set: ConvexSet): number;
  /** The least curvature that the term has at the size of a point's entries. It is positive, and only sets step sizes. */
  curvatureNear(point: Float64Array): number;
  isInfiniteAt(point: Float64Array): boolean;
  /** Projects v in place, but mends a sum that is only rounded by scaling it, which keeps the digits of tiny entries. */
  makeFeasible(set: ConvexSet, v: Float64Array, domain: CpuDomain): void;
  /** `moduli` are those of the rest of the cost, here and in `regret`. */
  hasFiniteRegret(set: ConvexSet, moduli: Bound): boolean;
  /** The exact best response to the term plus the rest's lower bound, whose gradient may be off by `noise`. */
  regret(set: ConvexSet, point: Float64Array, gradient: Float64Array, moduli: Bound, noise: number): Regret;
  residuals(set: ConvexSet, point: Float64Array, gradient: Float64Array, sizes: Float64Array): Residuals;
}

/** A closed convex set, from one of the set constructors. */
export interface ConvexSet {
  /** The number of coordinates. */
  readonly dimension: number;
  /** An upper bound on the distance between two of its points; `Infinity` if it is unbounded. */
  readonly diameter: number;
  /** @internal The recipe rebuilds the set in a worker, without its `rows`. */
  readonly recipe: Recipe;
  /** @internal A back end projects onto these regions. */
  readonly regions: readonly Region[];
  /** @internal These are a polyhedron's constraints. The other members describe the set that it lies within. */
  readonly rows?: readonly Rows[];
  /** @internal The other members describe the set alone, without this term. */
  readonly term?: Term;
  /** @internal In a formula, a point of the set is a matrix with this many rows. */
  readonly matrixRows?: number;
  /** @internal The support function seen from a point: the greatest gradient·(point − u) over u in the set. */
  descent(point: Float64Array, gradient: Float64Array): number;
  /**
   * @internal The set of corrections (u − point)/unit. Removes from `gradient`, in place, the part normal to the set
   * that the returned regions account for.
   */
  around(point: Float64Array, gradient: Float64Array, unit: number): Region[];
  /**
   * @internal A set with no cheap projection has this map, which takes a point of `regions` into the set, in place. The
   * result need not be the nearest point, and no step or certificate may assume that it is.
   */
  retract?(v: Float64Array): void;
  /** @internal Removes from v, in place, the directions in which the set has no extent. */
  flatten?(v: Float64Array): void;
}

export function checkSet(name: string, value: unknown): ConvexSet {
  const set = value as ConvexSet | undefined;
  if (typeof set?.around === 'function' && !set.retract) return set;
  throw new InputError(message`${name} is ${describe(value)}. Build it with reals, nonnegative, box, ball, l1Ball,
    simplex, polyhedron, product or rowwise.`);
}

/** Projects v in place and returns it. */
export function project(set: ConvexSet, v: Float64Array): Float64Array {
  new CpuDomain(set.regions).project(v);
  set.retract?.(v);
  return v;
}

/** The modulus that a set's term adds to that of its player's cost. */
export function termModulus(set: ConvexSet): number {
  return set.term?.modulus(set) ?? 0;
}

/** (bound − point)/unit. */
export function relativeTo(bound: Bound, point: Float64Array, unit: number): Bound {
  if (bound === Infinity || bound === -Infinity) return bound;
  const shifted = new Float64Array(point.length);
  if (typeof bound === 'number') for (let i = 0; i < point.length; i++) shifted[i] = (bound - point[i]) / unit;
  else for (let i = 0; i < point.length; i++) shifted[i] = (bound[i] - point[i]) / unit;
  return shifted;
}
