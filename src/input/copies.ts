import type { StoredMatrix } from '../backend/matrix.js';

/** A matrix equal to `matrix` plus `offset` in every entry, whose entries lie in [least, greatest]. */
export interface ReadMatrix {
  readonly matrix: StoredMatrix;
  readonly offset: number;
  readonly least: number;
  readonly greatest: number;
}

const SMALLEST_SHARED = 1024;
const copies = new WeakMap<object, Omit<ReadMatrix, 'matrix'> & { readonly matrix: WeakRef<StoredMatrix> }>();

/**
 * The library's copy of the caller's array. Problems built from one unchanged array share one copy, so a parameter
 * sweep stores, analyses and uploads its matrix once.
 */
export function sharedCopy(
  identity: object,
  unchanged: (earlier: ReadMatrix) => boolean,
  copy: () => ReadMatrix,
): ReadMatrix {
  const known = copies.get(identity);
  const matrix = known?.matrix.deref();
  if (known && matrix && unchanged({ ...known, matrix })) return { ...known, matrix };
  const read = copy();
  if (read.matrix.data.length >= SMALLEST_SHARED) copies.set(identity, { ...read, matrix: new WeakRef(read.matrix) });
  return read;
}
