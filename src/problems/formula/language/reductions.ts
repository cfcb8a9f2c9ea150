import { gathered, groupSums, run, scattered, strided } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { entrywiseOf } from './broadcasting.js';
import { type Call, numberIn } from './call.js';
import { entriesOf, heldMatrix, isMatrix, transposeOf, type Value } from './matrices.js';
import { Mistake } from './source.js';

/** Makes one number of each of `groups` runs of neighbouring entries. */
type Reduction = (graph: Graph, a: Node, groups: number) => Node;

export const REDUCTIONS = {
  sum: groupSums,
  mean: (graph: Graph, a: Node, groups: number): Node => graph.scaled(groups / a.length, groupSums(graph, a, groups)),
  sumsq: (graph: Graph, a: Node, groups: number): Node => groupSums(graph, graph.apply('square', a), groups),
  logsumexp,
  max: (graph: Graph, a: Node, groups: number): Node => graph.corner('max', [a], groups),
  min: (graph: Graph, a: Node, groups: number): Node =>
    graph.scaled(-1, graph.corner('max', [graph.scaled(-1, a)], groups)),
} as const satisfies Record<string, Reduction>;

/** Reduces a whole value, or a matrix along the call's axis. */
export function reduced(graph: Graph, call: Call, reduction: Reduction): Value {
  const value = call.value('v');
  const axis = call.axisOf(value);
  const result = along(graph, value, axis, reduction);
  return call.flag('keepdims') && isMatrix(value) ? heldMatrix(graph, result, axis === 1 ? result.length : 1) : result;
}

function along(graph: Graph, value: Value, axis: 0 | 1 | undefined, reduction: Reduction): Node {
  if (!isMatrix(value) || axis === undefined) return reduction(graph, entriesOf(value), 1);
  const lines = axis === 1 ? value : transposeOf(value);
  return reduction(graph, entriesOf(lines), lines.rows);
}

/** NumPy's norms: a whole matrix has the Frobenius norm, or with 1 and inf its greatest column or row sum. */
export function norm(graph: Graph, call: Call): Value {
  const [value, given] = [call.value('v'), call.get('ord')];
  const order = given === undefined || given === 'fro' ? undefined : numberIn(given);
  const isOfMatrix = isMatrix(value) && call.axisOf(value) === undefined;
  if (given === undefined || given === 'fro' || (order === 2 && !isOfMatrix))
    return reduced(graph, call, (_: Graph, a: Node, groups: number): Node => graph.corner('norm', [a], groups));
  if (order !== 1 && order !== Infinity) {
    throw new Mistake(
      order === 2
        ? 'the spectral norm of a matrix is not offered. For the root of its sum of squares, write norm(M).'
        : 'the norms are norm(v, 1), norm(v, 2) and norm(v, inf).',
    );
  }
  const absolute = (a: Node): Node => graph.corner('abs', [a], a.length);
  if (isOfMatrix)
    return REDUCTIONS.max(graph, along(graph, entrywiseOf(graph, value, absolute), order === 1 ? 0 : 1, groupSums), 1);
  return reduced(
    graph,
    call,
    (_: Graph, a: Node, groups: number): Node =>
      order === 1 ? groupSums(graph, absolute(a), groups) : REDUCTIONS.max(graph, withNegatives(graph, a), groups),
  );
}

/** Puts each entry's negative after it. */
function withNegatives(graph: Graph, a: Node): Node {
  const placed = (start: number): Node => scattered(graph, strided(2 * a.length, run(start, a.length, 2)), a);
  return graph.minus(placed(0), placed(1));
}

/** Groups are halved by `logaddexp`, which cannot overflow and which the rules of convexity know. */
function logsumexp(graph: Graph, a: Node, groups: number): Node {
  if (groups === 1) return graph.logsumexp(a);
  const size = a.length / groups;
  if (size === 1) return a;
  const half = Math.floor(size / 2);
  const columns = (start: number, count: number): Node =>
    gathered(graph, strided(a.length, run(0, groups, size), run(start, count)), a);
  const even = logsumexp(graph, graph.entrywise('logaddexp', columns(0, half), columns(half, half)), groups);
  return size % 2 === 0 ? even : graph.entrywise('logaddexp', even, columns(size - 1, 1));
}
