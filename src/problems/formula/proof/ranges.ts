import { applyToNumbers } from '../../../backend/cpu/entrywise.js';
import { extremes, sum } from '../../../backend/cpu/vectors.js';
import type { EntrywiseFunction } from '../../../backend/entrywise.js';
import { boundAt } from '../../../backend/region.js';
import { filledPoint, OTHER, type Pair } from '../../../model/point.js';
import { ROUNDING_LEVEL } from '../../../model/thresholds.js';
import { piecesOf } from '../../../sets/pieces.js';
import { type ConvexSet, project } from '../../../sets/set.js';
import { cornerValues } from '../corners/values.js';
import { jacobianOf, pickingNodes } from '../jacobian.js';
import { entryOf, forEachEntry, inOrder, isCorner, type LinearMap, type Node } from '../node.js';
import { valueAt } from '../program.js';
import { MOST_SUPPORTED, supportRange } from './support.js';
import { traitsOf } from './traits.js';

/** Bounds on each entry of a node, all over the sets. */
export interface Range {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Bounds nodes by interval arithmetic. It works on demand, since most proofs need the sign of few nodes. */
export class Ranges {
  private readonly known = new Map<Node, Range>();

  constructor(private readonly sets: Pair<ConvexSet>) {}

  of(root: Node): Range {
    const { known } = this;
    if (!known.has(root)) for (const node of inOrder(root)) if (!known.has(node)) known.set(node, this.find(node));
    return known.get(root) as Range;
  }

  least(node: Node): number {
    return extremes(this.of(node).lower).least;
  }

  greatest(node: Node): number {
    return extremes(this.of(node).upper).greatest;
  }

  private find(node: Node): Range {
    const { operator, args, values, map, length } = node;
    if (values) return { lower: values, upper: values };
    if (operator === 'x' || operator === 'y') return ofSet(this.sets[operator]);
    const [a, b = a] = args.map((arg: Node): Range => this.of(arg));
    if (map) return this.tightened(node, ofMap(map, a, length));
    if (isCorner(operator)) return ofCorner(node, a, b);
    if (operator === 'logsumexp') {
      const [low, high] = [extremes(a.lower).greatest, extremes(a.upper).greatest + Math.log(args[0].length)];
      return { lower: Float64Array.of(low), upper: Float64Array.of(high) };
    }
    if (operator === 'sum')
      return this.tightened(node, { lower: Float64Array.of(sum(a.lower)), upper: Float64Array.of(sum(a.upper)) });
    const range = { lower: new Float64Array(length), upper: new Float64Array(length) };
    for (let i = 0; i < length; i++) {
      const bounds = (of: Range): Interval => [entryOf(of.lower, i), entryOf(of.upper, i)];
      [range.lower[i], range.upper[i]] = ofEntry(operator as EntrywiseFunction, bounds(a), bounds(b));
    }
    return operator === 'plus' && !args[0].values ? this.tightened(node, range) : withoutNaN(range);
  }

  /** Tightens the bounds on an affine function of one player's variables with its set's support function, which is exact. */
  private tightened(node: Node, range: Range): Range {
    const { sets } = this;
    const { lower, upper } = withoutNaN(range);
    const side = node.depends.x ? 'x' : 'y';
    const set = sets[side];
    const isAffine = node.degree === 1 && !node.depends[OTHER[side]];
    if (!isAffine || piecesOf(set).blocks.length === 0 || pickingNodes(node, side).has(node)) return range;
    const isSmall = inOrder(node).every(({ map }: Node): boolean => !map || map.matrix.data.length <= MOST_SUPPORTED);
    const jacobian = isSmall ? jacobianOf(node, side, set.dimension) : undefined;
    const exact = typeof jacobian === 'object' ? supportRange(jacobian, set) : undefined;
    if (!exact) return range;
    for (const [i, offset] of valueAt(node, filledPoint(sets)).entries()) {
      if (offset + exact[0][i] > lower[i]) lower[i] = offset + exact[0][i];
      if (offset + exact[1][i] < upper[i]) upper[i] = offset + exact[1][i];
    }
    return range;
  }
}

/** A bound that came out as NaN is no bound. */
function withoutNaN(range: Range): Range {
  for (let i = 0; i < range.lower.length; i++) {
    if (Number.isNaN(range.lower[i])) range.lower[i] = -Infinity;
    if (Number.isNaN(range.upper[i])) range.upper[i] = Infinity;
  }
  return range;
}

function ofSet(set: ConvexSet): Range {
  const pieces = piecesOf(set);
  const [lower, upper] = [pieces.lower.slice(), pieces.upper.slice()];
  for (const { region, set: block } of pieces.blocks) {
    for (let i = 0, at = region.start; i < region.length; i++, at++) {
      if ('total' in region) {
        // The others, all at their cap, may leave a coordinate some of the total.
        const left = region.total - (region.length - 1) * upper[at];
        if (left > ROUNDING_LEVEL * region.total) lower[at] = Math.min(left, upper[at]);
        upper[at] = Math.min(upper[at], region.total);
      }
      if ('center' in region)
        [lower[at], upper[at]] = [-1, 1].map((side) => boundAt(region.center, i) + side * region.radius);
    }
    if (block.diameter > 0) continue;
    const only = project(block, new Float64Array(region.length));
    for (const bound of [lower, upper]) bound.set(only, region.start);
  }
  return { lower, upper };
}

/** A maximum rises with its arguments, and a norm with their magnitudes. */
function ofCorner(corner: Node, a: Range, b: Range): Range {
  const isEven = corner.operator === 'abs' || corner.operator === 'norm';
  const ends = (pick: (low: number, high: number) => number): Float64Array =>
    a.lower.map((low: number, i: number): number => pick(low, a.upper[i]));
  const least = isEven ? ends((low: number, high: number): number => Math.max(low, -high, 0)) : a.lower;
  const most = isEven ? ends((low: number, high: number): number => Math.max(-low, high)) : a.upper;
  return withoutNaN({ lower: cornerValues(corner, least, b.lower), upper: cornerValues(corner, most, b.upper) });
}

function ofMap(map: LinearMap, a: Range, length: number): Range {
  const [lower, upper] = [new Float64Array(length), new Float64Array(length)];
  forEachEntry(map, (i: number, j: number, value: number): void => {
    lower[i] += value * (value > 0 ? a.lower : a.upper)[j];
    upper[i] += value * (value > 0 ? a.upper : a.lower)[j];
  });
  return { lower, upper };
}

type Interval = readonly [low: number, high: number];

function ofEntry(name: EntrywiseFunction, [low, high]: Interval, [otherLow, otherHigh]: Interval): Interval {
  if (name === 'plus') return [low + otherLow, high + otherHigh];
  if (name === 'logaddexp') return [applyToNumbers(name, low, otherLow), applyToNumbers(name, high, otherHigh)];
  if (name === 'times') {
    // 0·∞ is 0 here.
    const corners = [low * otherLow || 0, low * otherHigh || 0, high * otherLow || 0, high * otherHigh || 0];
    return [Math.min(...corners), Math.max(...corners)];
  }
  const exponent = name === 'power' ? otherLow : name === 'reciprocal' ? -1 : name === 'sqrt' ? 1 / 2 : 0;
  const at = (v: number): number => {
    if (name === 'log' && v <= 0) return -Infinity;
    if (v === 0 && exponent < 0) return Infinity;
    return applyToNumbers(name, Number.isInteger(exponent) ? v : Math.max(v, 0), otherLow);
  };
  const { rising, falling, convex } = traitsOf(name, low, high, otherLow);
  if (rising || falling) return rising ? [at(low), at(high)] : [at(high), at(low)];
  if (name === 'sin' || name === 'cos') return [-1, 1];
  // The remaining convex functions are even, and 0 at 0.
  return convex ? [0, Math.max(at(low), at(high))] : [-Infinity, Infinity];
}
