import type { Heap } from './heap.js';
import { CHUNK_ENTRIES, type EntrySize, type Operand } from './operand.js';
import { mostThreadsFor } from './threads/chunks.js';

/** Each band of a transposed product gives a whole vector to add up, so bands are few and not thin. */
const MOST_BANDS = 32;
const LEAST_HEIGHT = 64;

/** A matrix is cut into bands of rows. After it come two pairs of vectors, and then the threads' areas. */
function layout(
  rows: number,
  cols: number,
  size: EntrySize,
): Record<'height' | 'chunks' | 'input' | 'results' | 'area', number> {
  const wanted = Math.min((rows * cols) / CHUNK_ENTRIES, rows / LEAST_HEIGHT, MOST_BANDS);
  const height = Math.ceil(rows / Math.max(Math.floor(wanted), 1));
  const chunks = Math.ceil(rows / height);
  const input = Math.ceil((rows * cols * size) / 8);
  return { height, chunks, input, results: input + 2 * (rows + cols), area: Math.max(rows, chunks * cols) };
}

/** The Float64s of a heap that a dense operand takes. */
export function denseLength(rows: number, cols: number, size: EntrySize = 8): number {
  const { chunks, results, area } = layout(rows, cols, size);
  return results + mostThreadsFor(chunks) * area;
}

/** For a row-major matrix at `start`. */
export function denseOperand(
  heap: Heap,
  start: number,
  rows: number,
  cols: number,
  size: EntrySize = 8,
  unit = 1,
): Operand {
  const { height, chunks, input, results, area } = layout(rows, cols, size);
  const args = [8 * start, rows, cols, height, 8 * (start + input)];
  const single = size === 4;
  return {
    heap,
    size,
    input: start + input,
    results: start + results,
    area,
    unit,
    forward: { kernel: single ? 'multiply32' : 'multiply64', chunks, args, length: height, summed: false },
    transposed: {
      kernel: single ? 'multiplyTransposed32' : 'multiplyTransposed64',
      chunks,
      args,
      length: cols,
      summed: true,
    },
  };
}
