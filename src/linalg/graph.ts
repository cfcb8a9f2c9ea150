import type { Task } from '../base/task.js';
import type { Entries } from './assemble.js';

/** The neighbours of node i lie in `indices`, from `indptr[i]` up to `indptr[i + 1]`, in no particular order. */
export interface Graph {
  readonly indptr: Uint32Array;
  readonly indices: Uint32Array;
}

/** Returns the graph of a symmetric matrix of n rows. `entries` visits each pair off the diagonal once. */
export function* graphOf(n: number, entries: Entries): Task<Graph> {
  const indptr = new Uint32Array(n + 1);
  yield* entries((i: number, j: number): void => {
    indptr[i + 1]++;
    indptr[j + 1]++;
  }) ?? [];
  for (let i = 0; i < n; i++) indptr[i + 1] += indptr[i];
  const [next, indices] = [indptr.slice(), new Uint32Array(indptr[n])];
  yield* entries((i: number, j: number): void => {
    indices[next[i]++] = j;
    indices[next[j]++] = i;
  }) ?? [];
  return { indptr, indices };
}
