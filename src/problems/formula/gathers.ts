import type { StoredSparse } from '../../backend/matrix.js';
import { cached } from '../../base/cached.js';
import type { LinearMap, Node } from './node.js';

/** A gather needs only these of a graph's operations. */
interface Graph {
  linear(map: LinearMap, a: Node): Node;
  repeated(a: Node, length: number): Node;
  sum(a: Node): Node;
}

/** A gather makes a vector of `count` entries from one of `length`: entry k is the one at `indexOf(k)`. */
export interface Gather {
  /** Gathers of one name, length and count are the same. */
  readonly name: string;
  readonly length: number;
  readonly count: number;
  indexOf(k: number): number;
}

/** Each graph keeps its gathers' matrices, so that x[0] is one node wherever it stands. */
const matrices = new WeakMap<Graph, Map<string, StoredSparse | undefined>>();

/** The rows of the identity that a gather picks. The result is undefined if they are all of its rows, in order. */
export function matrixOf(graph: Graph, { name, length, count, indexOf }: Gather): StoredSparse | undefined {
  const known = cached(matrices, graph, (): Map<string, StoredSparse | undefined> => new Map());
  return cached(known, `${name} ${length} ${count}`, (): StoredSparse | undefined => {
    const indices = new Uint32Array(count).map((_: number, k: number): number => indexOf(k));
    if (count === length && indices.every((index: number, k: number): boolean => index === k)) return undefined;
    const indptr = new Uint32Array(count + 1).map((_: number, k: number): number => k);
    return {
      kind: 'sparse',
      rows: count,
      cols: length,
      largest: 1,
      data: new Float64Array(count).fill(1),
      indptr,
      indices,
    };
  });
}

export function gathered(graph: Graph, gather: Gather, a: Node): Node {
  const matrix = matrixOf(graph, gather);
  return matrix ? graph.linear({ matrix, transposed: false }, a) : a;
}

/** The transpose of a gather: entry k of `a` is added to the entry at `indexOf(k)`. */
export function scattered(graph: Graph, gather: Gather, a: Node): Node {
  const matrix = matrixOf(graph, gather);
  return matrix ? graph.linear({ matrix, transposed: true }, a) : a;
}

/** A run of `count` entries that are `step` apart. */
export interface Stride {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

export function run(start: number, count: number, step = 1): Stride {
  return { start, step, count };
}

/** Picks a matrix, row by row, whose entry (i, j) is at the sum of its two strides' places. */
export function strided(length: number, outer: Stride, inner: Stride = run(0, 1)): Gather {
  return {
    name: [outer.start + inner.start, outer.step, inner.step, inner.count].join(),
    length,
    count: outer.count * inner.count,
    indexOf: (k: number): number =>
      outer.start + Math.floor(k / inner.count) * outer.step + inner.start + (k % inner.count) * inner.step,
  };
}

export function transposed(graph: Graph, a: Node, rows: number): Node {
  const cols = a.length / rows;
  return gathered(graph, strided(a.length, run(0, cols), run(0, rows, cols)), a);
}

/** Repeats each entry `times` times in a row. */
export function stretched(graph: Graph, a: Node, times: number): Node {
  return a.length === 1 ? graph.repeated(a, times) : gathered(graph, stretching(a.length, times), a);
}

/** Adds up each of `groups` runs of neighbouring entries. */
export function groupSums(graph: Graph, a: Node, groups: number): Node {
  return groups === 1 ? graph.sum(a) : scattered(graph, stretching(groups, a.length / groups), a);
}

function stretching(length: number, times: number): Gather {
  return strided(length, run(0, length), run(0, times, 0));
}
