import type { Side } from '../../../model/point.js';
import { adjointsOf } from '../gradient.js';
import type { Graph } from '../graph.js';
import { affineNodes } from '../jacobian.js';
import type { Node } from '../node.js';

/** A product is taken apart in at most this many steps, since shared nodes could make them exponentially many. */
const MOST_STEPS = 1000;

/** The sum of weight·u·v over `length` entries. u and v are affine, and the weight depends on the opponent at most. */
export interface WeightedTerm {
  readonly weight: Node;
  readonly u: Node;
  readonly v: Node;
  readonly length: number;
}

/** A player's cost, less what is affine in that player: the terms that are quadratic in it, and a node for each other term. */
export interface WeightedCost {
  readonly terms: readonly WeightedTerm[];
  readonly rest: readonly Node[];
}

/** Splits a cost through its sums, its matrices and the factors that the player has no part in. */
export function weightedCost(graph: Graph, cost: Node, side: Side): WeightedCost {
  const affine = affineNodes(cost, side);
  const isLinear = ({ operator, args, map }: Node): boolean =>
    map !== undefined ||
    operator === 'sum' ||
    operator === 'plus' ||
    (operator === 'times' && args.some((arg: Node): boolean => !arg.depends[side]));
  const [terms, rest] = [[] as WeightedTerm[], [] as Node[]];
  for (const [node, weight] of adjointsOf(
    graph,
    cost,
    (one: Node): boolean => isLinear(one) && !affine.has(one),
    side,
  )) {
    if (!node.depends[side] || isLinear(node) || affine.has(node)) continue;
    graph.span = node.span;
    const [{ operator, length, args }, [a, b = a]] = [node, node.args];
    const isProduct =
      (operator === 'square' || operator === 'times') && args.every((arg: Node): boolean => affine.has(arg));
    const [u, v] = a.degree === 1 ? [a, b] : [b, a];
    const found = isProduct && u.degree === 1 ? takenApart(graph, { weight, u, v, length }, side) : undefined;
    if (found) terms.push(...found);
    else rest.push(graph.sum(graph.times(weight, node)));
  }
  return { terms, rest };
}

/**
 * Moves the opponent's factors out of v and into the weight. A matrix that stands in their way goes over to u as its
 * transpose, which turns x @ Aᵀ·diag(y)·A @ x into y @ (A·x)².
 */
function takenApart(graph: Graph, whole: WeightedTerm, side: Side): WeightedTerm[] | undefined {
  const [open, done] = [[whole], [] as WeightedTerm[]];
  for (const term of open) {
    const { weight, u, v, length } = term;
    const [{ operator, map }, [a, b]] = [v, v.args];
    if (open.length > MOST_STEPS) return undefined;
    if (!v.depends[side]) continue;
    if (v.degree === 1 && (u === v || v === whole.v || operator !== 'times' || !a.values)) done.push(term);
    else if (operator === 'plus') open.push({ ...term, v: a }, { ...term, v: b });
    else if (operator === 'times') {
      const [factor, inner] = a.depends[side] ? [b, a] : [a, b];
      open.push({ ...term, weight: graph.times(weight, factor), v: inner });
    } else if (map && weight.length === 1 && v.length === length) {
      const moved = graph.linear({ ...map, transposed: !map.transposed }, graph.repeated(u, length));
      open.push({ weight, u: moved, v: a, length: a.length });
    } else return undefined;
  }
  return done;
}
