import { extremes, norm } from '../../../backend/cpu/vectors.js';
import { ball } from '../../../sets/ball.js';
import { boxOf } from '../../../sets/box.js';
import { rowwise } from '../../../sets/rowwise.js';
import type { ConvexSet } from '../../../sets/set.js';
import { simplex } from '../../../sets/simplex.js';
import { groupSums } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { CornerName, Node } from '../node.js';

/** A corner is the greatest value of a form that is linear in some weights, as they range over a set. */
export interface CornerKind {
  /** The set of the weights, one for each entry of the first argument. */
  weights(corner: Node): ConvexSet;
  form(graph: Graph, corner: Node, weights: Node, args: readonly Node[]): Node;
  /** The weights at which the form is greatest. */
  bestWeights(corner: Node, a: Float64Array, b: Float64Array): Float64Array;
  /** The terms whose greatest the corner is, in groups of neighbours. A norm has infinitely many. */
  pieces?(graph: Graph, args: readonly Node[]): readonly Node[];
}

const weightedSums: CornerKind['form'] = (graph: Graph, { length }: Node, weights: Node, [a]: readonly Node[]): Node =>
  groupSums(graph, graph.times(weights, a), length);

export const CORNERS: Readonly<Record<CornerName, CornerKind>> = {
  abs: {
    weights: ({ length }: Node): ConvexSet => boxOf(length, -1, 1, 2 * Math.sqrt(length)),
    form: weightedSums,
    bestWeights: (_: Node, a: Float64Array): Float64Array => a.map(Math.sign),
    pieces: (graph: Graph, [a]: readonly Node[]): Node[] => [a, graph.scaled(-1, a)],
  },
  maximum: {
    weights: ({ length }: Node): ConvexSet => boxOf(length, 0, 1, Math.sqrt(length)),
    form: (graph: Graph, _: Node, weights: Node, [a, b]: readonly Node[]): Node =>
      graph.plus(graph.times(weights, a), graph.times(graph.minus(graph.number(1), weights), b)),
    bestWeights: (_: Node, a: Float64Array, b: Float64Array): Float64Array =>
      a.map((entry: number, i: number): number => (1 + Math.sign(entry - b[i])) / 2),
    pieces: (_: Graph, args: readonly Node[]): readonly Node[] => args,
  },
  max: {
    weights: ({ length, args }: Node): ConvexSet => rowwise(length, simplex(args[0].length / length)),
    form: weightedSums,
    bestWeights: ({ length }: Node, a: Float64Array): Float64Array =>
      inGroups(a, length, (group: Float64Array, weights: Float64Array): void => {
        weights[Math.max(group.indexOf(extremes(group).greatest), 0)] = 1;
      }),
    pieces: (_: Graph, args: readonly Node[]): readonly Node[] => args,
  },
  norm: {
    weights: ({ length, args }: Node): ConvexSet => rowwise(length, ball(args[0].length / length)),
    form: weightedSums,
    bestWeights: ({ length }: Node, a: Float64Array): Float64Array =>
      inGroups(a, length, (group: Float64Array, weights: Float64Array): void => {
        const size = norm(group) || 1;
        weights.set(group.map((entry: number): number => entry / size));
      }),
  },
};

function inGroups(
  a: Float64Array,
  groups: number,
  fill: (group: Float64Array, weights: Float64Array) => void,
): Float64Array {
  const [weights, size] = [new Float64Array(a.length), a.length / groups];
  for (let start = 0; start < a.length; start += size)
    fill(a.subarray(start, start + size), weights.subarray(start, start + size));
  return weights;
}
