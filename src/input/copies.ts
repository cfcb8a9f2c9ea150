import type { StoredMatrix } from '../backend/matrix.js';

/** A matrix equal to `matrix` plus `offset` in every entry, whose entries lie in [least, greatest]. */
export interface ReadMatrix {
  readonly matrix: StoredMatrix;
  readonly offset: number;
  readonly least: number;
  readonly greatest: number;
}

const SMALLEST_SHARED = 1024;
const copies = new WeakMap<object, WeakRef<StoredMatrix>>();

/**
 * The library's copy of the caller's array. Problems built from one unchanged array share one copy, so a parameter
 * sweep stores, analyses and uploads its matrix once.
 */
export function sharedCopy(
  identity: object,
  unchanged: (earlier: StoredMatrix) => boolean,
  copy: () => StoredMatrix,
): StoredMatrix {
  const earlier = copies.get(identity)?.deref();
  if (earlier && unchanged(earlier)) return earlier;
  const matrix = copy();
  if (matrix.data.length >= SMALLEST_SHARED) copies.set(identity, new WeakRef(matrix));
  return matrix;
}
