import { applyToNumbers } from '../../../backend/cpu/entrywise.js';
import { dot, extremes, scaled, sum } from '../../../backend/cpu/vectors.js';
import type { EntrywiseFunction } from '../../../backend/entrywise.js';
import { boundAt } from '../../../backend/region.js';
import type { Pair } from '../../../model/point.js';
import { piecesOf } from '../../../sets/pieces.js';
import { type ConvexSet, project } from '../../../sets/set.js';
import { cornerValues } from '../corners/values.js';
import { entryOf, forEachEntry, inOrder, isCorner, type LinearMap, lengthsOf, type Node } from '../node.js';
import { traitsOf } from './traits.js';

/** A map with more entries than this, zeros included, is not bounded row by row with a support function. */
const MOST_SUPPORTED = 2 ** 22;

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
    if (map) return this.tightened(ofMap(map, a, length), args[0], (): Float64Array[] => rowsOf(map, length));
    if (isCorner(operator)) return ofCorner(node, a, b);
    if (operator === 'logsumexp') {
      const [low, high] = [extremes(a.lower).greatest, extremes(a.upper).greatest + Math.log(args[0].length)];
      return { lower: Float64Array.of(low), upper: Float64Array.of(high) };
    }
    if (operator === 'sum') {
      const [{ operator: inner, args: factors, length: n }] = args;
      const weights = inner === 'times' && factors[1].length === n ? factors[0].values : undefined;
      const row = (): Float64Array[] => [
        new Float64Array(n).map((_: number, i: number): number => (weights ? entryOf(weights, i) : 1)),
      ];
      const plain = { lower: Float64Array.of(sum(a.lower)), upper: Float64Array.of(sum(a.upper)) };
      return this.tightened(plain, weights ? factors[1] : args[0], row);
    }
    const range = { lower: new Float64Array(length), upper: new Float64Array(length) };
    for (let i = 0; i < length; i++) {
      const bounds = (of: Range): Interval => [entryOf(of.lower, i), entryOf(of.upper, i)];
      [range.lower[i], range.upper[i]] = ofEntry(operator as EntrywiseFunction, bounds(a), bounds(b));
    }
    return withoutNaN(range);
  }

  /** Tightens the bounds on linear forms of a variable with its set's support function, which is exact. */
  private tightened(range: Range, { operator, length }: Node, rows: () => Float64Array[]): Range {
    const { lower, upper } = withoutNaN(range);
    const set = operator === 'x' || operator === 'y' ? this.sets[operator] : undefined;
    if (!set || piecesOf(set).blocks.length === 0 || length * lower.length > MOST_SUPPORTED) return range;
    const point = project(set, new Float64Array(length));
    for (const [i, row] of rows().entries()) {
      const [there, below, above] = [dot(row, point), set.descent(point, row), set.descent(point, scaled(-1, row))];
      lower[i] = Math.max(lower[i], there - below);
      upper[i] = Math.min(upper[i], there + above);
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
      if ('total' in region) upper[at] = Math.min(upper[at], region.total);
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

function rowsOf(map: LinearMap, count: number): Float64Array[] {
  const rows = Array.from({ length: count }, (): Float64Array => new Float64Array(lengthsOf(map)[1]));
  forEachEntry(map, (i: number, j: number, value: number): void => {
    rows[i][j] = value;
  });
  return rows;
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
