import type { Heap } from './heap.js';
import { CHUNK_ENTRIES, type EntrySize, type Operand, type Product } from './operand.js';
import { mostThreadsFor } from './threads/chunks.js';

/** Each band of a transposed product gives a whole vector to add up, so bands are few and not thin. */
const MOST_BANDS = 32;
const LEAST_HEIGHT = 64;

type Layout = Record<'height' | 'chunks' | 'input' | 'results' | 'area', number>;

/** A matrix is cut into bands of rows. After it come two pairs of vectors, and then the threads' areas. */
function layout(rows: number, cols: number, size: EntrySize, start = 0): Layout {
  const wanted = Math.min((rows * cols) / CHUNK_ENTRIES, rows / LEAST_HEIGHT, MOST_BANDS);
  const height = Math.ceil(rows / Math.max(Math.floor(wanted), 1));
  const chunks = Math.ceil(rows / height);
  const input = start + Math.ceil((rows * cols * size) / 8);
  return { height, chunks, input, results: input + 2 * (rows + cols), area: chunks * (height + cols) };
}

/** Returns how many Float64s of a heap a dense operand takes. */
export function denseLength(rows: number, cols: number, size: EntrySize = 8): number {
  const { chunks, results, area } = layout(rows, cols, size);
  return results + mostThreadsFor(chunks) * area;
}

/** Describes the row-major matrix that lies at index `start` of a heap. */
export function denseOperand(
  heap: Heap,
  start: number,
  rows: number,
  cols: number,
  size: EntrySize = 8,
  unit = 1,
): Operand {
  const { height, chunks, input, results, area } = layout(rows, cols, size, start);
  const args = [8 * start, rows, cols, height, 8 * input];
  const bits = size === 4 ? 32 : 64;
  const forward: Product = { kernel: `multiply${bits}`, chunks, args, length: height, summed: false };
  const transposed: Product = { kernel: `multiplyTransposed${bits}`, chunks, args, length: cols, summed: true };
  return { heap, size, input, results, area, unit, forward, transposed };
}
