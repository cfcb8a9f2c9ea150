import type { StoredMatrix } from '../backend/matrix.js';
import { SoftRef } from '../base/soft-ref.js';

/** A matrix equal to `matrix` plus `offset` in every entry, whose entries lie in [least, greatest]. */
export interface ReadMatrix {
  readonly matrix: StoredMatrix;
  readonly offset: number;
  readonly least: number;
  readonly greatest: number;
}

const SMALLEST_SHARED = 1024;
const copies = new WeakMap<object, Omit<ReadMatrix, 'matrix'> & { readonly matrix: SoftRef<StoredMatrix> }>();

/** Synchronous code keeps only its latest copies for sharing: up to this many entries, or one problem's matrices. */
const RECENT = { entries: 2 ** 22, matrices: 3 };
const recent: { readonly matrix: SoftRef<StoredMatrix>; readonly entries: number }[] = [];
let recentEntries = 0;

function remember(copy: StoredMatrix): SoftRef<StoredMatrix> {
  const matrix = new SoftRef(copy);
  recent.push({ matrix, entries: copy.data.length });
  recentEntries += copy.data.length;
  while (recentEntries > RECENT.entries && recent.length > RECENT.matrices) {
    const [oldest] = recent.splice(0, 1);
    oldest.matrix.release();
    recentEntries -= oldest.entries;
  }
  return matrix;
}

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
  if (read.matrix.data.length >= SMALLEST_SHARED) copies.set(identity, { ...read, matrix: remember(read.matrix) });
  return read;
}
