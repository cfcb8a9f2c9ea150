import { inRanges, type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';
import { DegreeLists } from './degree-lists.js';
import { KERNEL_SPEED } from './front.js';
import type { Graph } from './graph.js';

const NONE = -1;

export interface FactorLimits {
  readonly entries: number;
  /** The time of one factorisation, in scalar multiply-adds. */
  readonly work: number;
  /** The entries of its lists that the ordering may visit. */
  readonly visits: number;
}

/**
 * An order of elimination that keeps the factor of a symmetric matrix sparse, by approximate minimum degree (Amestoy,
 * Davis and Duff, 1996). The result is undefined once the factor or the ordering is sure to exceed `most`.
 */
export function* minimumDegree(graph: Graph, most: FactorLimits): Task<Uint32Array | undefined> {
  const n = graph.indptr.length - 1;
  const quotient = new QuotientGraph(graph);
  yield* inRanges(n, 8, (first: number, end: number): void => quotient.enter(first, end));
  for (let entries = 0, pauseAt = 0; quotient.remaining > 0; ) {
    const before = quotient.remaining;
    const degree = quotient.eliminateNext();
    entries += (before - quotient.remaining) * degree;
    // Every node that is left has about as many neighbours as this one, or more.
    const ahead = (quotient.remaining * degree) / 2;
    const work = (ahead * degree) / (3 * KERNEL_SPEED);
    if (entries + ahead > most.entries || work > most.work || quotient.visits > most.visits) return undefined;
    if (quotient.visits < pauseAt) continue;
    pauseAt = quotient.visits + WORK_BETWEEN_PAUSES;
    yield;
  }
  return quotient.order;
}

/**
 * A graph under elimination. An eliminated node stands for the clique of its neighbours, so no fill is ever stored.
 * Nodes with the same neighbours merge into one, so a large clique is visited once and not once for each member.
 */
class QuotientGraph {
  readonly order: Uint32Array;
  remaining = 0;
  visits = 0;
  private placed = 0;
  private postponed = 0;
  /** A node's list has its cliques and then its other neighbours. A clique's list has its members, until it is absorbed. */
  private store: Int32Array;
  private used: number;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly cliqueCounts: Int32Array;
  /** A node's weight counts the nodes that it stands for, which form a ring. It is 0 once the node is gone. */
  private readonly weights: Int32Array;
  private readonly rings: Int32Array;
  /** These hold the weight of a clique's members, and that of a clique's or a node's neighbours outside the pivot's clique. */
  private readonly sizes: Int32Array;
  private readonly outside: Int32Array;
  /** This records the last pivot whose clique a node joined, or whose clique overlapped a clique. */
  private readonly met: Int32Array;
  private readonly hashes: Int32Array;
  private readonly buckets: Int32Array;
  private readonly nextInBucket: Int32Array;
  private readonly marks: Float64Array;
  private mark = 0;
  private readonly lists: DegreeLists;

  constructor({ indptr, indices }: Graph) {
    const n = indptr.length - 1;
    const filled = (value: number): Int32Array => new Int32Array(n).fill(value);
    this.order = new Uint32Array(n);
    this.store = new Int32Array(Math.ceil(1.5 * indices.length) + 2 * n);
    this.store.set(indices);
    this.used = indices.length;
    this.starts = new Int32Array(indptr);
    this.lengths = filled(0);
    this.cliqueCounts = filled(0);
    this.weights = filled(0);
    this.rings = filled(0);
    this.sizes = filled(0);
    this.outside = filled(0);
    this.met = filled(NONE);
    this.hashes = filled(0);
    this.buckets = filled(NONE);
    this.nextInBucket = filled(NONE);
    this.marks = new Float64Array(n);
    this.lists = new DegreeLists(n);
  }

  /** Makes a range of nodes ready. A node with very many neighbours would be visited at every step, so it goes last. */
  enter(first: number, end: number): void {
    const { starts, order } = this;
    const mostNeighbours = Math.max(16, 10 * Math.sqrt(order.length));
    for (let i = first; i < end; i++) {
      const degree = starts[i + 1] - starts[i];
      if (degree > mostNeighbours) {
        order[order.length - ++this.postponed] = i;
        continue;
      }
      this.lengths[i] = degree;
      this.weights[i] = 1;
      this.rings[i] = i;
      this.lists.insert(i, degree);
      this.remaining++;
    }
  }

  /** Eliminates a node of least degree, and returns how many neighbours it leaves. */
  eliminateNext(): number {
    if (this.used + this.remaining > this.store.length) this.compact();
    const pivot = this.lists.pop();
    this.place(pivot);
    this.formClique(pivot);
    const { store, weights, outside, lists } = this;
    const [first, end] = [this.starts[pivot], this.used];
    for (let p = first; p < end; p++) this.measureOverlaps(store[p], pivot);
    for (let p = first; p < end; p++) this.prune(store[p], pivot);
    for (let p = first; p < end; p++) this.mergeTwins(this.hashes[store[p]]);
    let size = 0;
    for (let p = first; p < end; p++) size += weights[store[p]];
    this.used = first;
    for (let p = first; p < end; p++) {
      const i = store[p];
      if (weights[i] === 0) continue;
      store[this.used++] = i;
      lists.insert(i, Math.min(Math.min(outside[i], lists.degrees[i]) + size, this.remaining) - weights[i]);
    }
    this.lengths[pivot] = this.used - first;
    this.sizes[pivot] = size;
    return size;
  }

  private place(node: number): void {
    for (let k = 0, i = node; k < this.weights[node]; k++, i = this.rings[i]) this.order[this.placed++] = i;
    this.remaining -= this.weights[node];
    this.weights[node] = 0;
  }

  /** Lists the pivot's neighbours at the end of the store. The pivot's older cliques are absorbed. */
  private formClique(pivot: number): void {
    const { store, starts, lengths } = this;
    const [first, others] = [this.used, starts[pivot] + this.cliqueCounts[pivot]];
    for (let p = starts[pivot]; p < others; p++) {
      const clique = store[p];
      this.join(starts[clique], starts[clique] + lengths[clique], pivot);
      lengths[clique] = 0;
    }
    this.join(others, starts[pivot] + lengths[pivot], pivot);
    starts[pivot] = first;
  }

  private join(first: number, end: number, pivot: number): void {
    const { store, weights, met } = this;
    this.visits += 1 + end - first;
    for (let p = first; p < end; p++) {
      const i = store[p];
      if (weights[i] === 0 || met[i] === pivot) continue;
      met[i] = pivot;
      store[this.used++] = i;
      this.lists.remove(i);
    }
  }

  private measureOverlaps(node: number, pivot: number): void {
    const { store, met, outside, sizes } = this;
    const weight = this.weights[node];
    for (let p = this.starts[node], end = p + this.cliqueCounts[node]; p < end; p++) {
      const clique = store[p];
      outside[clique] = (met[clique] === pivot ? outside[clique] : sizes[clique]) - weight;
      met[clique] = pivot;
    }
  }

  /** Replaces all that the pivot's clique covers in a member's list by that clique, and files the member by its list. */
  private prune(node: number, pivot: number): void {
    const { store, lengths, outside, weights, met } = this;
    const first = this.starts[node];
    const others = first + this.cliqueCounts[node];
    let kept = first;
    let degree = 0;
    let hash = 0;
    this.visits += lengths[node];
    for (let p = first; p < others; p++) {
      const clique = store[p];
      if (outside[clique] === 0) lengths[clique] = 0;
      if (lengths[clique] === 0) continue;
      store[kept++] = clique;
      degree += outside[clique];
      hash = (hash + clique) | 0;
    }
    const slot = kept;
    for (let p = others, end = first + lengths[node]; p < end; p++) {
      const i = store[p];
      if (weights[i] === 0 || met[i] === pivot) continue;
      store[kept++] = i;
      degree += weights[i];
      hash = (hash + i) | 0;
    }
    if (kept === first) {
      // A node with no neighbour outside the clique causes no fill, so it follows the pivot at once.
      lengths[node] = 0;
      this.place(node);
      return;
    }
    // The list has lost the pivot or one of the pivot's cliques, so it has room for one more entry.
    store[kept] = store[slot];
    store[slot] = pivot;
    lengths[node] = kept + 1 - first;
    this.cliqueCounts[node] = slot + 1 - first;
    outside[node] = Math.min(degree, this.remaining);
    const bucket = (hash >>> 0) % lengths.length;
    this.hashes[node] = bucket;
    this.nextInBucket[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  /** Merges the nodes of a bucket that have the same list, and empties the bucket. */
  private mergeTwins(bucket: number): void {
    const { store, starts, lengths, weights, rings, marks, nextInBucket: next } = this;
    for (let i = this.buckets[bucket]; i !== NONE && next[i] !== NONE; i = next[i]) {
      if (weights[i] === 0) continue;
      const mark = ++this.mark;
      for (let p = starts[i]; p < starts[i] + lengths[i]; p++) marks[store[p]] = mark;
      for (let j = next[i]; j !== NONE; j = next[j], this.visits++) {
        if (lengths[j] !== lengths[i]) continue;
        let p = starts[j];
        const end = p + lengths[j];
        while (p < end && marks[store[p]] === mark) p++;
        if (p < end) continue;
        weights[i] += weights[j];
        weights[j] = lengths[j] = 0;
        [rings[i], rings[j]] = [rings[j], rings[i]];
      }
    }
    this.buckets[bucket] = NONE;
  }

  /** Closes the gaps between the lists. Together the lists are never longer than they were at first. */
  private compact(): void {
    const { store, starts, lengths } = this;
    const packed = new Int32Array(store.length);
    let used = 0;
    for (let i = 0; i < lengths.length; i++) {
      const first = starts[i];
      starts[i] = used;
      for (let p = first; p < first + lengths[i]; p++) packed[used++] = store[p];
    }
    [this.store, this.used] = [packed, used];
  }
}
