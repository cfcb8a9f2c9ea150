import { extremes, largest } from '../../../backend/cpu/vectors.js';
import { cached } from '../../../base/cached.js';
import { complete } from '../../../base/task.js';
import { filledPoint, OTHER, type Pair, type Side } from '../../../model/point.js';
import type { ConvexSet } from '../../../sets/set.js';
import { QuadraticTerm } from '../../quadratic/quadratic-term.js';
import { gradientOf } from '../gradient.js';
import type { Graph } from '../graph.js';
import { hessianFrom, largestEntry } from '../jacobian.js';
import { inOrder, isEntrywise, type Node } from '../node.js';
import { valueAt } from '../program.js';
import { bendOf, type QuadraticTests } from './composition.js';
import { CoordinateModuli } from './coordinate-moduli.js';
import { Ranges } from './ranges.js';
import { type WeightedCost, type WeightedTerm, weightedCost } from './weighted-terms.js';

/** Which quadratic terms are judged together by their Hessian. */
export type Gathered = 'all' | 'entrywise' | 'none';

/** A modulus of convexity, or the term that stopped its proof. */
export type Verdict = number | Node;

/** Proves that each player's cost is convex in its own variable. */
export class Prover {
  readonly ranges: Ranges;
  private readonly costs = new Map<Side, WeightedCost>();
  private readonly moduli = new Map<Side, [Float64Array | undefined]>();

  constructor(
    private readonly graph: Graph,
    private readonly f: Node,
    private readonly sets: Pair<ConvexSet>,
  ) {
    this.ranges = new Ranges(sets);
  }

  /** With no `attempts`, every proof is tried, those that let the opponent weight the quadratic terms included. */
  prove(side: Side, attempts?: readonly Gathered[]): Verdict {
    const verdict = this.withFixedHessian(side, attempts ?? ['all', 'entrywise', 'none']);
    if (attempts) return verdict;
    const isWeighted = this.costOf(side).terms.some(({ weight }: WeightedTerm): boolean => !weight.values);
    if (!isWeighted && typeof verdict === 'number' && verdict > 0) return verdict;
    const moduli = this.coordinateModuli(side);
    if (moduli) return Math.max(extremes(moduli).least, typeof verdict === 'number' ? verdict : 0);
    return (typeof verdict !== 'number' && isWeighted && this.stopInRest(side)) || verdict;
  }

  /** A modulus for each of a player's coordinates, 0 or more. The result is undefined if the cost is not proved convex that way. */
  coordinateModuli(side: Side): Float64Array | undefined {
    const { graph, ranges, sets } = this;
    return cached(this.moduli, side, (): [Float64Array | undefined] => [
      this.stopInRest(side) ? undefined : new CoordinateModuli(graph, ranges, sets, side).of(this.costOf(side).terms),
    ])[0];
  }

  private costOf(side: Side): WeightedCost {
    const { graph, f } = this;
    return cached(
      this.costs,
      side,
      (): WeightedCost => weightedCost(graph, graph.scaled(side === 'x' ? 1 : -1, f), side),
    );
  }

  /** The first term, other than the quadratic ones, that the rules do not find convex. */
  private stopInRest(side: Side): Node | undefined {
    for (const term of this.costOf(side).rest) {
      const { notConvex } = bendOf(term, side, this.ranges, this.quadraticTests(side));
      if (notConvex) return notConvex;
    }
    return undefined;
  }

  private quadraticTests(side: Side): QuadraticTests {
    const { graph, sets } = this;
    return {
      isSemidefinite: (quadratic: Node, by: number): boolean => this.leastEigenvalue(quadratic, side, by) !== undefined,
      isEven(quadratic: Node): boolean {
        const origin = filledPoint(sets);
        const slopes = valueAt(gradientOf(graph, quadratic, side, sets[side].dimension), origin);
        return !quadratic.depends[OTHER[side]] && largest(slopes) === 0 && valueAt(quadratic, origin)[0] >= 0;
      },
    };
  }

  /** The cost is split into quadratic terms, whose least eigenvalue is the modulus, and a rest that the rules must cover. */
  private withFixedHessian(side: Side, attempts: readonly Gathered[]): Verdict {
    const { graph, f, ranges } = this;
    const sign = side === 'x' ? 1 : -1;
    let culprit: Node | undefined;
    for (const gathered of attempts) {
      const [quadratic, rest] = split(graph, f, side, gathered);
      const stop =
        rest && bendOf(rest, side, ranges, this.quadraticTests(side))[side === 'x' ? 'notConvex' : 'notConcave'];
      // Later attempts gather fewer terms, so they would leave this term to the rules too.
      if (stop) return stop;
      const modulus = quadratic ? this.leastEigenvalue(quadratic, side, sign) : 0;
      if (modulus !== undefined) return modulus;
      culprit ??= quadratic;
    }
    return culprit as Node;
  }

  /** A proved lower bound, 0 or more, on the eigenvalues of the Hessian of sign·quadratic. */
  private leastEigenvalue(quadratic: Node, side: Side, sign: number): number | undefined {
    const [{ graph }, n] = [this, this.sets[side].dimension];
    const hessian = hessianFrom(gradientOf(graph, graph.scaled(sign, quadratic), side, n), side, n);
    if (hessian === undefined || !Number.isFinite(largestEntry(hessian))) return undefined;
    const term = new QuadraticTerm(hessian, undefined);
    complete(term.analyse());
    const { atLeast, deficit } = term.curvature;
    return deficit ? undefined : atLeast;
  }
}

type Parts = readonly [quadratic: Node | undefined, rest: Node | undefined];

/** Splits f through its sums, constant factors and matrices. Terms that are affine in the player are left out. */
function split(graph: Graph, f: Node, side: Side, gathered: Gathered): Parts {
  const parts = new Map<Node, Parts>();
  const partsOf = (node: Node): Parts => parts.get(node) ?? [undefined, undefined];
  const ofEntries = new Set<Node>();
  for (const node of inOrder(f)) {
    const { operator, args, map, length } = node;
    const picks = map?.matrix.kind === 'sparse' && map.matrix.data.length <= length;
    const keepsEntries = (arg: Node): boolean => !arg.depends[side] || ofEntries.has(arg);
    if (operator === side || ((isEntrywise(operator) || picks) && args.every(keepsEntries))) ofEntries.add(node);
    if (!node.depends[side] || node.degree < 2) continue;
    graph.span = node.span;
    const [a] = args;
    const isLinear =
      map !== undefined || operator === 'sum' || operator === 'plus' || (operator === 'times' && a.degree === 0);
    const part = (k: 0 | 1): Node | undefined => {
      const [u, v] = args.map((arg: Node): Node | undefined => partsOf(arg)[k]);
      if (operator === 'times') return v && graph.times(a, v);
      if (operator !== 'plus') return u && (map ? graph.linear(map, u) : graph.sum(u));
      const total = u && v ? graph.plus(u, v) : (u ?? v);
      return total && graph.repeated(total, length);
    };
    const isGathered = node.degree === 2 && (gathered === 'all' || (gathered === 'entrywise' && ofEntries.has(node)));
    parts.set(node, isLinear ? [part(0), part(1)] : isGathered ? [node, undefined] : [undefined, node]);
  }
  return partsOf(f);
}
