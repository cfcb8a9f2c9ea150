import type { StoredSparse } from '../matrix.js';
import type { Uploads } from './uploads.js';

/** The rows of a sparse matrix or of its transpose, as the device stores them. */
export interface PackedRows {
  readonly indptr: Uint32Array;
  /** Returns the entries from `first` up to `end`, each as its column and its f32 value. */
  entries(first: number, end: number): Uint32Array;
}

/** Packs each piece as it is sent, in one pass. The values are multiplied by `factor`. */
export function packRows(matrix: StoredSparse, factor: number, uploads: Uploads): PackedRows {
  const entries = (first: number, end: number): Uint32Array =>
    interleave(uploads.staging(2 * (end - first)), matrix, first, factor);
  return { indptr: matrix.indptr, entries };
}

function interleave(floats: Float32Array, { indices, data }: StoredSparse, first: number, factor: number): Uint32Array {
  const words = new Uint32Array(floats.buffer, 0, floats.length);
  for (let at = 0, k = first; at < floats.length; at += 2, k++) {
    words[at] = indices[k];
    floats[at + 1] = factor * data[k];
  }
  return words;
}

/** Transposes by a counting sort straight into the device's form, so that no Float64 transpose is made. */
export function packColumns({ rows, cols, indptr, indices, data }: StoredSparse, factor: number): PackedRows {
  // Column j's next place is kept at j + 1, so the sort leaves each column's start at j.
  const starts = new Uint32Array(cols + 2);
  for (let k = 0; k < indices.length; k++) starts[indices[k] + 2]++;
  for (let j = 2; j <= cols; j++) starts[j] += starts[j - 1];
  const words = new Uint32Array(2 * indices.length);
  const floats = new Float32Array(words.buffer);
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = indptr[i + 1]; k < end; k++) {
      const at = 2 * starts[indices[k] + 1]++;
      words[at] = i;
      floats[at + 1] = factor * data[k];
    }
  }
  return { indptr: starts.subarray(0, cols + 1), entries: viewsOf(words) };
}

function viewsOf(words: Uint32Array): PackedRows['entries'] {
  return (first: number, end: number): Uint32Array => words.subarray(2 * first, 2 * end);
}
