import type { StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';

const NONE = -1;

export interface FactorSize {
  readonly entries: number;
  /** The multiply-adds of one factorisation. */
  readonly work: number;
}

/** The nodes that are still to be eliminated, in a linked list for each degree. */
class DegreeLists {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  readonly degrees: Int32Array;
  private least = 0;

  constructor(n: number) {
    this.heads = new Int32Array(n + 1).fill(NONE);
    [this.next, this.previous, this.degrees] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
  }

  insert(node: number, degree: number): void {
    const { heads, next, previous } = this;
    [next[node], previous[node], this.degrees[node]] = [heads[degree], NONE, degree];
    if (heads[degree] !== NONE) previous[heads[degree]] = node;
    heads[degree] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const { heads, next, previous } = this;
    if (previous[node] === NONE) heads[this.degrees[node]] = next[node];
    else next[previous[node]] = next[node];
    if (next[node] !== NONE) previous[next[node]] = previous[node];
  }

  pop(): number {
    while (this.heads[this.least] === NONE) this.least++;
    const node = this.heads[this.least];
    this.remove(node);
    return node;
  }
}

/**
 * An order of elimination that keeps the factor of a symmetric matrix sparse, by approximate minimum degree (Amestoy,
 * Davis and Duff, 1996). An eliminated node stands for the clique of its neighbours, so no fill is ever stored.
 * The result is undefined once the factor is sure to exceed `most`, or the ordering has done that much work.
 */
export function* minimumDegree(
  { rows: n, indptr, indices }: StoredSparse,
  most: FactorSize,
): Task<Uint32Array | undefined> {
  // A node with very many neighbours would be visited at every step. It goes last.
  const isDense = (i: number): boolean => indptr[i + 1] - indptr[i] > Math.max(16, 10 * Math.sqrt(n));
  const order = new Uint32Array(n);
  const lists = new DegreeLists(n);
  const neighbours: number[][] = [];
  const cliquesOf: number[][] = [];
  const members: (number[] | undefined)[] = new Array(n);
  let end = n;
  yield* inRanges(n, 8 + indices.length / n, (first: number, last: number): void => {
    for (let i = first; i < last; i++) {
      const own: number[] = [];
      if (isDense(i)) {
        order[--end] = i;
      } else {
        for (let k = indptr[i]; k < indptr[i + 1]; k++)
          if (indices[k] !== i && !isDense(indices[k])) own.push(indices[k]);
        lists.insert(i, own.length);
      }
      neighbours.push(own);
      cliquesOf.push([]);
    }
  });
  /** These record the step at which a node last joined the pivot's clique, and at which a clique was last met. */
  const [joined, met] = [new Int32Array(n).fill(NONE), new Int32Array(n).fill(NONE)];
  /** For each older clique, this counts the members that are outside the pivot's clique. */
  const outside = new Int32Array(n);
  for (let step = 0, entries = 0, work = 0, pauseAt = WORK_BETWEEN_PAUSES; step < end; step++) {
    const pivot = lists.pop();
    const clique: number[] = [];
    order[step] = pivot;
    joined[pivot] = step;
    for (const group of [neighbours[pivot], ...cliquesOf[pivot].map((e: number): number[] => members[e] ?? [])]) {
      for (const i of group) {
        if (joined[i] !== step) clique.push(i);
        joined[i] = step;
      }
    }
    for (const e of cliquesOf[pivot]) members[e] = undefined;
    members[pivot] = clique;
    // Every node that is left has about as many neighbours as this one, or more.
    const ahead = ((end - step) * clique.length) / 2;
    if (entries + ahead > most.entries || Math.max((ahead * clique.length) / 3, work) > most.work) return undefined;
    entries += clique.length;
    if (clique.length === end - step - 1) {
      order.set(clique, step + 1);
      break;
    }
    for (const i of clique) {
      for (const e of cliquesOf[i]) {
        if (met[e] !== step) outside[e] = members[e]?.length ?? 0;
        met[e] = step;
        outside[e]--;
      }
    }
    for (const i of clique) {
      const [cliques, own] = [cliquesOf[i], neighbours[i]];
      let [degree, kept] = [clique.length - 1, 0];
      work += cliques.length + own.length;
      for (const e of cliques) {
        // A clique that lies within the pivot's clique is absorbed.
        if (outside[e] <= 0) members[e] = undefined;
        else [cliques[kept++], degree] = [e, degree + outside[e]];
      }
      cliques[kept] = pivot;
      cliques.length = kept + 1;
      kept = 0;
      for (const j of own) if (joined[j] !== step) own[kept++] = j;
      own.length = kept;
      lists.remove(i);
      lists.insert(i, Math.min(degree + kept, lists.degrees[i] + clique.length - 1, end - step - 2));
    }
    if (work + 16 * step < pauseAt) continue;
    pauseAt = work + 16 * step + WORK_BETWEEN_PAUSES;
    yield;
  }
  return order;
}
