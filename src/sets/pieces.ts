import { type BallRegion, boundAt, expand, type Region, type SliceRegion } from '../backend/region.js';
import { cached } from '../base/cached.js';
import { ball } from './ball.js';
import { between } from './box.js';
import { l1Ball } from './l1-ball.js';
import { productOf } from './product.js';
import type { ConvexSet } from './set.js';
import { simplex } from './simplex.js';

/** A set as bounds on each coordinate, and the bounded blocks that tie coordinates together. */
export interface Pieces {
  /** The bounds are infinite for the coordinates of a ball. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly blocks: readonly Block[];
  readonly inBlock: Uint8Array;
}

/** A region that ties its coordinates together, and the same region as a set of its own. */
interface Block {
  readonly region: SliceRegion | BallRegion;
  readonly set: ConvexSet;
}

const known = new WeakMap<ConvexSet, Pieces>();

export function piecesOf(set: ConvexSet): Pieces {
  return cached(known, set, (): Pieces => {
    const lower = new Float64Array(set.dimension).fill(-Infinity);
    const upper = new Float64Array(set.dimension).fill(Infinity);
    const inBlock = new Uint8Array(set.dimension);
    const blocks: Block[] = [];
    for (const region of set.regions) {
      if (region.kind !== 'box') blocks.push({ region, set: scaledBlock(region, 1) });
      if (!('lower' in region)) continue;
      lower.set(expand(region.lower, region.length), region.start);
      upper.set(expand(region.upper, region.length), region.start);
      // A simplex of one coordinate is a fixed variable.
      if (region.kind === 'slice' && region.length === 1) lower[region.start] = upper[region.start] = region.total;
    }
    for (const { region } of blocks) inBlock.fill(1, region.start, region.start + region.length);
    return { lower, upper, blocks, inBlock };
  });
}

/** Returns a point inside a set's boxes and at the centre of its balls. It projects to the centre of each simplex. */
export function innerPoint(set: ConvexSet): Float64Array {
  const { lower, upper, blocks } = piecesOf(set);
  const point = lower.map((low: number, i: number): number => {
    const high = upper[i];
    if (high - low < Infinity) return (low + high) / 2;
    if (low < 0 && high > 0) return 0;
    return low >= 0 ? 2 * low || 1 : 2 * high || -1;
  });
  for (const { region } of blocks)
    point.set(expand('center' in region ? region.center : 0, region.length), region.start);
  return point;
}

/** Returns the gradient with 0 for each coordinate of a box that is on the bound towards which it would move. */
export function unheld(set: ConvexSet, point: Float64Array, gradient: Float64Array): Float64Array {
  let free = gradient;
  for (const region of set.regions) {
    if (region.kind !== 'box') continue;
    if (free === gradient) free = gradient.slice();
    for (let k = 0, i = region.start; k < region.length; k++, i++)
      if (point[i] === boundAt(free[i] > 0 ? region.lower : region.upper, k)) free[i] = 0;
  }
  return free;
}

/** Removes the gradient's part normal to each simplex. At a solution, only entries on a bound stay nonzero. */
export function alongSimplices(set: ConvexSet, point: Float64Array, gradient: Float64Array): Float64Array {
  const slices = piecesOf(set).blocks.filter(({ region }: Block): boolean => region.kind === 'slice');
  const slopes = slices.length > 0 ? gradient.slice() : gradient;
  for (const { region, set: block } of slices) {
    const part = (v: Float64Array): Float64Array => v.subarray(region.start, region.start + region.length);
    block.around(part(point), part(slopes), 1);
  }
  return slopes;
}

/** Returns {v/scaling : v in the set}. The scaling must be constant within each block. */
export function scaledSet(set: ConvexSet, scaling: Float64Array): ConvexSet {
  const { lower, upper, blocks } = piecesOf(set);
  const parts: ConvexSet[] = [];
  let end = 0;
  const boundsUpTo = (next: number): void => {
    const divided = (bound: Float64Array): Float64Array =>
      bound.slice(end, next).map((entry: number, i: number): number => entry / scaling[end + i]);
    if (next > end) parts.push(between(divided(lower), divided(upper)));
  };
  for (const { region } of blocks) {
    boundsUpTo(region.start);
    parts.push(scaledBlock(region, scaling[region.start]));
    end = region.start + region.length;
  }
  boundsUpTo(set.dimension);
  const whole = parts.length === 1 ? parts[0] : productOf(parts);
  return set.term ? { ...whole, term: set.term.inUnits(scaling) } : whole;
}

/** Returns the cone of directions in which the set is unbounded, and no entropy outgrows a linear cost. */
export function recessionCone(set: ConvexSet): ConvexSet {
  const { lower, upper, blocks } = piecesOf(set);
  const [low, high] = [lower, upper].map(
    (bound: Float64Array): Float64Array => bound.map((entry: number): number => (Number.isFinite(entry) ? 0 : entry)),
  );
  for (const { region } of blocks)
    for (const bound of [low, high]) bound.fill(0, region.start, region.start + region.length);
  for (const [i, weight] of set.term?.weights.entries() ?? []) if (weight > 0) high[i] = 0;
  return between(low, high);
}

/** Returns {v/scale : v in the region} as a set. */
function scaledBlock(region: Block['region'], scale: number): ConvexSet {
  const { length } = region;
  switch (region.kind) {
    case 'slice':
      return simplex(length, { total: region.total / scale, cap: boundAt(region.upper, 0) / scale });
    case 'l1Ball':
      return l1Ball(length, { radius: region.radius / scale });
    case 'ball': {
      const center = expand(region.center, length).map((entry: number): number => entry / scale);
      return ball(length, { radius: region.radius / scale, center });
    }
    default:
      throw new Error(`No set is known for a region of the kind '${(region satisfies never as Region).kind}'.`);
  }
}
