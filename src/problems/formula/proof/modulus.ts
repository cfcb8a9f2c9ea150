import { largest } from '../../../backend/cpu/vectors.js';
import { complete } from '../../../base/task.js';
import { bothOf, OTHER, type Pair, type Side } from '../../../model/point.js';
import type { ConvexSet } from '../../../sets/set.js';
import { QuadraticTerm } from '../../quadratic/quadratic-term.js';
import { gradientOf } from '../gradient.js';
import type { Graph } from '../graph.js';
import { hessianFrom, largestEntry } from '../jacobian.js';
import { inOrder, isEntrywise, type Node } from '../node.js';
import { valueAt } from '../program.js';
import { bendOf } from './composition.js';
import { Ranges } from './ranges.js';

/** Which quadratic terms are judged together by their Hessian. */
export type Gathered = 'all' | 'entrywise' | 'none';

/** A modulus of convexity, or the term that stopped its proof. */
export type Verdict = number | Node;

/** Proves that each player's cost is convex in its own variable. */
export class Prover {
  readonly ranges: Ranges;

  constructor(
    private readonly graph: Graph,
    private readonly f: Node,
    private readonly sets: Pair<ConvexSet>,
  ) {
    this.ranges = new Ranges(sets);
  }

  /** The cost is split into quadratic terms, whose least eigenvalue is the modulus, and a rest that the rules must cover. */
  prove(side: Side, attempts: readonly Gathered[] = ['all', 'entrywise', 'none']): Verdict {
    const { graph, f, ranges, sets } = this;
    const sign = side === 'x' ? 1 : -1;
    const isSemidefinite = (quadratic: Node, by: number): boolean =>
      this.leastEigenvalue(quadratic, side, by) !== undefined;
    const isEven = (quadratic: Node): boolean => {
      const origin = bothOf((player: Side): Float64Array => new Float64Array(sets[player].dimension));
      const slopes = valueAt(gradientOf(graph, quadratic, side, sets[side].dimension), origin);
      return !quadratic.depends[OTHER[side]] && largest(slopes) === 0 && valueAt(quadratic, origin)[0] >= 0;
    };
    let culprit: Node | undefined;
    for (const gathered of attempts) {
      const [quadratic, rest] = split(graph, f, side, gathered);
      const stop =
        rest && bendOf(rest, side, ranges, { isSemidefinite, isEven })[side === 'x' ? 'notConvex' : 'notConcave'];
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
