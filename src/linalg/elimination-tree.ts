import { inRanges, type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';
import type { Graph } from './graph.js';

export const ROOT: number = -1;

/** An order of elimination in which the rows of every subtree are consecutive. Rows are numbered in that order. */
export interface EliminationTree {
  /** `order` gives the node of each row, and `places` gives the row of each node. */
  readonly order: Uint32Array;
  readonly places: Uint32Array;
  readonly parents: Int32Array;
  /** This counts the entries of each row of the factor, its diagonal included. */
  readonly counts: Uint32Array;
}

/** Rearranges an order without changing its fill. The result is undefined if the factor has too many entries. */
export function* eliminationTree(
  { indptr, indices }: Graph,
  given: Uint32Array,
  mostEntries: number,
): Task<EliminationTree | undefined> {
  const n = given.length;
  const places = new Uint32Array(n);
  for (let k = 0; k < n; k++) places[given[k]] = k;
  const [parents, seen, counts] = [new Int32Array(n).fill(ROOT), new Int32Array(n), new Uint32Array(n).fill(1)];
  // Column k of the factor is what its own entries reach on their way up the tree.
  for (let k = 0, entries = 0, pauseAt = WORK_BETWEEN_PAUSES; k < n; k++) {
    seen[k] = k;
    for (let p = indptr[given[k]]; p < indptr[given[k] + 1]; p++) {
      for (let j = places[indices[p]]; j < k && seen[j] !== k; j = parents[j], entries++) {
        if (parents[j] === ROOT) parents[j] = k;
        seen[j] = k;
        counts[j]++;
      }
    }
    if (entries > mostEntries) return undefined;
    if (entries + k < pauseAt) continue;
    pauseAt = entries + k + WORK_BETWEEN_PAUSES;
    yield;
  }
  const moved = postorder(parents);
  const tree = { order: new Uint32Array(n), places, parents: new Int32Array(n), counts: new Uint32Array(n) };
  yield* inRanges(n, 4, (first: number, end: number): void => {
    for (let k = first; k < end; k++) {
      tree.order[moved[k]] = given[k];
      tree.places[given[k]] = moved[k];
      tree.parents[moved[k]] = parents[k] === ROOT ? ROOT : moved[parents[k]];
      tree.counts[moved[k]] = counts[k];
    }
  });
  return tree;
}

/** Returns each node's place in a postorder of a forest whose parents come after their children. */
function postorder(parents: Int32Array): Uint32Array {
  const n = parents.length;
  const sizes = new Uint32Array(n).fill(1);
  for (let k = 0; k < n; k++) if (parents[k] !== ROOT) sizes[parents[k]] += sizes[k];
  // Each subtree's range is filled from its end, and the forest's range is kept at index n.
  const [places, ends] = [new Uint32Array(n), new Uint32Array(n + 1).fill(n)];
  for (let k = n - 1; k >= 0; k--) {
    const parent = parents[k] === ROOT ? n : parents[k];
    places[k] = ends[k] = ends[parent] - 1;
    ends[parent] -= sizes[k];
  }
  return places;
}
