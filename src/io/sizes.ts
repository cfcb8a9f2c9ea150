import { MAX_DIMENSION, MAX_ENTRIES } from '../backend/limits.js';
import { InputError } from '../base/errors.js';

/** A file has room for the largest matrix in Float64, and its header. */
export const MAX_FILE_BYTES: number = 8 * MAX_ENTRIES + 2 ** 16;

/** Refuses a size that a file claims, before anything is allocated for it. */
export function checkSize(rows: number, cols: number, stored: number = rows * cols): void {
  const matrix = `The matrix is ${rows}×${cols}`;
  if (rows < 1 || cols < 1) throw new InputError(`${matrix}: it needs at least one row and one column.`);
  if (Math.max(rows, cols) > MAX_DIMENSION) {
    throw new InputError(`${matrix}, which is too large: the limit is ${MAX_DIMENSION} rows or columns.`);
  }
  if (stored > MAX_ENTRIES) {
    throw new InputError(`${matrix} with ${stored} stored entries, which is too large: the limit is ${MAX_ENTRIES}.`);
  }
}
