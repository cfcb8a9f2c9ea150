import { type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';
import type { Entries } from './assemble.js';
import { type EliminationTree, eliminationTree, ROOT } from './elimination-tree.js';
import { KERNEL_SPEED } from './front.js';
import { type Graph, graphOf } from './graph.js';
import { type FactorLimits, minimumDegree } from './minimum-degree.js';
import type { TriangularPattern } from './triangular-factor.js';

const NONE = -1;
/** A supernode may store this many times the entries of its rows, since wider ones suit the kernel better. */
const MOST_PADDING = 1.125;
/** A block is worth copying to the kernel if it has this many lines in each direction, and this many multiply-adds. */
const LEAST_BLOCK = { side: 4, work: 2 ** 12 } as const;

/** The pattern of a sparse factor. A supernode is a run of rows that share their columns, and so form a dense block. */
export interface Supernodes extends TriangularPattern, Pick<EliminationTree, 'order' | 'places'> {
  /** Supernode s has the rows from `firsts[s]` up to `firsts[s + 1]`. */
  readonly firsts: Uint32Array;
  /** This gives the supernode of each row. */
  readonly owners: Uint32Array;
  readonly entries: number;
  /** The time of one factorisation, in scalar multiply-adds. */
  readonly work: number;
}

/** Whether `depth` rank-one updates of a block are faster on the kernel than in scalar loops. */
export function suitsKernel(depth: number, rows: number, cols: number): boolean {
  return Math.min(depth, rows) >= LEAST_BLOCK.side && depth * rows * cols >= LEAST_BLOCK.work;
}

/**
 * Orders a symmetric matrix of n rows, whose `entries` visit each pair off the diagonal once, and finds the pattern of
 * its factor. The result is undefined if the factor would exceed `most`.
 */
export function* findSupernodes(n: number, entries: Entries, most: FactorLimits): Task<Supernodes | undefined> {
  const graph = yield* graphOf(n, entries);
  const order = yield* minimumDegree(graph, most);
  const tree = order && (yield* eliminationTree(graph, order, most.entries));
  return tree && (yield* patternOf(graph, tree, groupRows(tree)));
}

/** Returns the first row of each supernode, and then n. A row joins its last child or sibling if that adds few zeros. */
function groupRows({ parents, counts }: EliminationTree): Uint32Array {
  const firsts = [0];
  for (let j = 1, nonzeros = counts[0]; j < parents.length; j++) {
    const rows = j + 1 - firsts[firsts.length - 1];
    const isSibling = parents[j] !== ROOT && parents[j - 1] === parents[j];
    // The columns of siblings are all among those of their parent.
    const beyond = parents[j - 1] === j ? counts[j] - 1 : isSibling ? counts[parents[j]] : Infinity;
    nonzeros += counts[j];
    if (rows * (beyond + (rows + 1) / 2) <= MOST_PADDING * nonzeros) continue;
    firsts.push(j);
    nonzeros = counts[j];
  }
  return Uint32Array.from([...firsts, parents.length]);
}

/** A supernode's columns are its rows, their neighbours, and the columns of its children, from its first row on. */
function* patternOf(graph: Graph, { order, places }: EliminationTree, firsts: Uint32Array): Task<Supernodes> {
  const [n, count] = [order.length, firsts.length - 1];
  const [starts, heads, owners] = [new Uint32Array(n + 1), new Uint32Array(n), new Uint32Array(n)];
  for (let s = 0; s < count; s++) for (let i = firsts[s]; i < firsts[s + 1]; i++) owners[i] = s;
  const [children, siblings] = [new Int32Array(count).fill(NONE), new Int32Array(count)];
  const seen = new Int32Array(n).fill(NONE);
  let [columns, used, work, visits] = [new Uint32Array(2 * n), 0, 0, 0];
  const add = (column: number, s: number): void => {
    visits++;
    if (column < firsts[s + 1] || seen[column] === s) return;
    seen[column] = s;
    columns[used++] = column;
  };
  for (let s = 0; s < count; s++) {
    if (used + n > columns.length) {
      const longer = new Uint32Array(2 * columns.length);
      longer.set(columns);
      columns = longer;
    }
    const [first, end, head] = [firsts[s], firsts[s + 1], used];
    for (let i = first; i < end; i++) columns[used++] = i;
    const beyond = used;
    for (let i = first; i < end; i++) {
      for (let p = graph.indptr[order[i]]; p < graph.indptr[order[i] + 1]; p++) add(places[graph.indices[p]], s);
      if (++visits < WORK_BETWEEN_PAUSES) continue;
      visits = 0;
      yield;
    }
    for (let child = children[s]; child !== NONE; child = siblings[child])
      for (let p = heads[firsts[child]], last = p + lengthOf(starts, firsts[child]); p < last; p++) add(columns[p], s);
    if (used > beyond) {
      columns.subarray(beyond, used).sort();
      siblings[s] = children[owners[columns[beyond]]];
      children[owners[columns[beyond]]] = s;
    }
    const speed = suitsKernel(end - first, used - head, used - head) ? KERNEL_SPEED : 1;
    for (let i = first; i < end; i++) {
      heads[i] = head + i - first;
      starts[i + 1] = starts[i] + used - heads[i];
      work += (used - heads[i]) ** 2 / (2 * speed);
    }
  }
  return { order, places, firsts, owners, starts, heads, columns: columns.slice(0, used), entries: starts[n], work };
}

/** Returns how many entries row i has. */
export function lengthOf(starts: Uint32Array, i: number): number {
  return starts[i + 1] - starts[i];
}
