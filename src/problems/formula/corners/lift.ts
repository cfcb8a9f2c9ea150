// This file rewrites corners into smooth saddle form, by giving the players auxiliary coordinates after their own.
import { concatenated, entrywise, extremes } from '../../../backend/cpu/vectors.js';
import { bothOf, OTHER, type Pair, type Point, type Side } from '../../../model/point.js';
import { between } from '../../../sets/box.js';
import { productOf } from '../../../sets/product.js';
import type { ConvexSet } from '../../../sets/set.js';
import { gathered, groupSums, run, stretched, strided } from '../gathers.js';
import { adjointsOf } from '../gradient.js';
import type { Graph } from '../graph.js';
import { errorAt } from '../language/source.js';
import { type CornerName, entryOf, inOrder, isCorner, type Node } from '../node.js';
import { valueAt } from '../program.js';
import { Ranges } from '../proof/ranges.js';
import { CORNERS } from './kinds.js';

/** A formula with no corners, whose saddle points begin with those of the formula that it came from. */
export interface Lifted {
  readonly f: Node;
  readonly sets: Pair<ConvexSet>;
  /**
   * Gives a point of the user's its auxiliary coordinates. Weights and multipliers come from `duals` if that is given,
   * and are otherwise those of a subgradient.
   */
  complete(own: Point, duals?: Point): Point;
}

/** Coordinates that one player gains. */
interface Auxiliary {
  readonly side: Side;
  readonly set: ConvexSet;
  readonly isDual: boolean;
  /** Their best values at a point that lacks them. */
  bestAt(point: Point): Float64Array;
}

/** How one corner is rewritten. */
interface Rewrite {
  readonly auxiliaries: readonly Auxiliary[];
  /** Returns what stands in the corner's place, and any term that f gains. */
  build(args: readonly Node[], auxiliaries: readonly Node[]): readonly [replacement: Node, term?: Node];
}

/** Removes the outermost corners, and then those within them. */
export function lift(text: string, graph: Graph, f: Node, sets: Pair<ConvexSet>): Lifted {
  const corners = outermostCorners(f);
  if (corners.length === 0) return { f, sets, complete: (own: Point): Point => own };
  const [ranges, adjoints] = [
    new Ranges(sets),
    adjointsOf(graph, f, (node: Node): boolean => !isCorner(node.operator)),
  ];
  const rewrites = new Map(
    corners.map((corner: Node): [Node, Rewrite] => [
      corner,
      rewriteOf(text, graph, ranges, corner, adjoints.get(corner) as Node),
    ]),
  );
  const auxiliaries = [...rewrites.values()].flatMap((rewrite: Rewrite) => rewrite.auxiliaries);
  const ends = bothOf((side: Side): number => sets[side].dimension);
  const starts = new Map<Auxiliary, number>();
  for (const auxiliary of auxiliaries) {
    starts.set(auxiliary, ends[auxiliary.side]);
    Object.assign(ends, { [auxiliary.side]: ends[auxiliary.side] + auxiliary.set.dimension });
  }
  const part = (side: Side, start: number, count: number): Node =>
    gathered(graph, strided(ends[side], run(start, count)), graph.variable(side, ends[side]));
  const nodeOf = (auxiliary: Auxiliary): Node =>
    part(auxiliary.side, starts.get(auxiliary) as number, auxiliary.set.dimension);

  const [rebuilt, terms] = [new Map<Node, Node>(), [] as Node[]];
  for (const node of inOrder(f)) {
    const { operator, length } = node;
    graph.span = node.span;
    const [args, rewrite] = [node.args.map((arg: Node): Node => rebuilt.get(arg) ?? arg), rewrites.get(node)];
    if (operator === 'x' || operator === 'y') rebuilt.set(node, part(operator, 0, length));
    if (args.length === 0) continue;
    const [replacement, term] = rewrite?.build(args, rewrite.auxiliaries.map(nodeOf)) ?? [graph.withArgs(node, args)];
    rebuilt.set(node, replacement);
    if (term) terms.push(term);
  }
  const wider = bothOf((side: Side): ConvexSet => {
    const added = auxiliaries.filter((auxiliary: Auxiliary): boolean => auxiliary.side === side);
    const parts = [sets[side], ...added.map(({ set }: Auxiliary): ConvexSet => set)];
    return added.length === 0
      ? sets[side]
      : productOf(parts.filter(({ dimension }: ConvexSet): boolean => dimension > 0));
  });
  graph.span = f.span;
  const inner = lift(
    text,
    graph,
    terms.reduce((total: Node, term: Node): Node => graph.plus(total, term), rebuilt.get(f) as Node),
    wider,
  );

  function complete(own: Point, duals?: Point): Point {
    const point = bothOf(
      (side: Side): Float64Array => concatenated(own[side], new Float64Array(ends[side] - own[side].length)),
    );
    for (const [{ side, set, isDual, bestAt }, start] of starts)
      point[side].set(isDual && duals ? duals[side].subarray(start, start + set.dimension) : bestAt(own), start);
    return inner.complete(point, duals);
  }
  return { ...inner, complete };
}

function outermostCorners(f: Node): Node[] {
  const corners = inOrder(f).filter(({ operator }: Node): boolean => isCorner(operator));
  const enclosed = new Set(corners.flatMap(({ args }: Node): readonly Node[] => args));
  for (const node of enclosed) for (const arg of node.args) enclosed.add(arg);
  return corners.filter((corner: Node): boolean => !enclosed.has(corner));
}

/** `slope` is the derivative of f in the corner. */
function rewriteOf(text: string, graph: Graph, ranges: Ranges, corner: Node, slope: Node): Rewrite {
  const { operator, depends, args, span, length } = corner;
  const sign = operator === 'abs' ? (ranges.least(args[0]) >= 0 ? 1 : ranges.greatest(args[0]) <= 0 ? -1 : 0) : 0;
  if (sign !== 0) return { auxiliaries: [], build: ([a]: readonly Node[]): [Node] => [graph.scaled(sign, a)] };
  if (depends.x && depends.y) {
    throw errorAt(
      text,
      span,
      'a corner bends one way, so it cannot be convex for the minimiser and concave for the maximiser. Let it depend on one player only, or smooth it with huber, softplus or logsumexp.',
    );
  }
  const side = depends.x ? 'x' : 'y';
  const { lower, upper } = ranges.of(slope);
  const [least, greatest] =
    side === 'x'
      ? [lower, upper]
      : [upper, lower].map((bound: Float64Array) => bound.map((entry: number): number => -entry));
  if (!(extremes(least).least >= 0)) {
    const wanted = side === 'x' ? "convex in the minimiser's" : "concave in the maximiser's";
    throw errorAt(
      text,
      span,
      `f must be ${wanted} variables, and this corner may bend the wrong way. Check its sign, and the bounds of whatever multiplies it.`,
    );
  }
  if (slope.values) return byWeights(graph, corner, side);
  if (operator !== 'norm') return byUpperBound(graph, ranges, corner, side, slope, greatest);
  // A norm inside another term stays as a root. It is smooth except at 0, where its slope counts as 0.
  return {
    auxiliaries: [],
    build: ([a]: readonly Node[]): [Node] => [graph.apply('sqrt', groupSums(graph, graph.apply('square', a), length))],
  };
}

/** A corner that is added to a player's cost is a maximum of linear terms, so the opponent chooses their weights. */
function byWeights(graph: Graph, corner: Node, side: Side): Rewrite {
  const kind = CORNERS[corner.operator as CornerName];
  return {
    auxiliaries: [
      {
        side: OTHER[side],
        set: kind.weights(corner),
        isDual: true,
        bestAt: (point: Point): Float64Array => weightsAt(corner, point),
      },
    ],
    build: (args: readonly Node[], [weights]: readonly Node[]): [Node] => [kind.form(graph, corner, weights, args)],
  };
}

/**
 * A corner inside another term gives way to a bound t that its own player chooses, and the opponent gets a multiplier for
 * each piece ≤ t. No multiplier need exceed the cost's slope in the corner, so twice that keeps t exact and the sets bounded.
 */
function byUpperBound(
  graph: Graph,
  ranges: Ranges,
  corner: Node,
  side: Side,
  slope: Node,
  steepest: Float64Array,
): Rewrite {
  const { operator, args, length } = corner;
  const piecesOf = (given: readonly Node[]): readonly Node[] =>
    CORNERS[operator as CornerName].pieces?.(graph, given) ?? [];
  const [{ lower, upper }, size, sign] = [ranges.of(corner), args[0].length / length, side === 'x' ? 1 : -1];
  const perPiece = (entries: Float64Array, factor: number): Float64Array =>
    new Float64Array(args[0].length).map(
      (_: number, k: number): number => factor * entryOf(entries, Math.floor(k / size)),
    );
  const bound: Auxiliary = {
    side,
    set: between(lower, upper),
    isDual: false,
    bestAt: (point: Point): Float64Array => valueAt(corner, point),
  };
  const multipliers = piecesOf(args).map(
    (_: Node, k: number): Auxiliary => ({
      side: OTHER[side],
      set: between(new Float64Array(args[0].length), perPiece(steepest, 2)),
      isDual: true,
      bestAt(point: Point): Float64Array {
        const first = weightsAt(corner, point).map((weight: number): number =>
          operator === 'abs' ? (1 + weight) / 2 : weight,
        );
        return entrywise(
          perPiece(valueAt(slope, point), sign),
          k === 0 ? first : first.map((share: number): number => 1 - share),
        );
      },
    }),
  );
  return {
    auxiliaries: [bound, ...multipliers],
    build(given: readonly Node[], [t, ...weights]: readonly Node[]): [Node, Node] {
      const excesses = piecesOf(given).map(
        (piece: Node, k: number): Node =>
          graph.sum(graph.times(weights[k], graph.minus(piece, stretched(graph, t, size)))),
      );
      return [
        t,
        graph.scaled(
          sign,
          excesses.reduce((total: Node, excess: Node): Node => graph.plus(total, excess)),
        ),
      ];
    },
  };
}

function weightsAt(corner: Node, point: Point): Float64Array {
  const [a, b] = corner.args.map((arg: Node): Float64Array => valueAt(arg, point));
  return CORNERS[corner.operator as CornerName].bestWeights(corner, a, b);
}
