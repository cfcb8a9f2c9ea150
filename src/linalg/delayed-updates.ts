import { type Heap, LONGEST_HEAP } from '../backend/cpu/heap.js';
import { UPDATE_DEPTH } from '../backend/cpu/kernels.js';
import { CHUNK_ENTRIES } from '../backend/cpu/operand.js';
import { briefHeap } from '../backend/cpu/placement.js';
import { borrowHeap, returnHeap } from '../backend/cpu/spare-heaps.js';
import { mostThreadsFor, runChunks } from '../backend/cpu/threads/chunks.js';
import { availableThreads } from '../backend/cpu/threads/workers.js';
import { complete, inRanges, type Task } from '../base/task.js';

/** One call of the kernel covers this many bands of rows, and takes a few milliseconds. */
const BANDS_AT_ONCE = 32;

/** Work on a matrix of up to this many entries needs no pause, and no other thread. */
const BRIEF = 2 ** 16;

const padded = (count: number): number => 4 * Math.ceil(count / 4);
const bandHeight = (width: number): number => padded(CHUNK_ENTRIES / 4 / width);

/** A window holds the rows and columns from `from` up to, but not including, `to`. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/**
 * Holds a dense matrix under rank-one updates. Single updates are limited by memory bandwidth, so they are queued and
 * applied 32 at once. A row or a column can be read at any time, with the queued updates included.
 */
export class DelayedUpdates {
  /** Entry (i, j), without the updates that wait, is `floats[i * width + j]`. */
  readonly floats: Float64Array;
  readonly width: number;
  /** The column and the row last read start at these indices of `floats`. They are the next update's factors. */
  readonly column: number;
  readonly row: number;
  private readonly height: number;
  /** The queued factors start at these indices. That of line i in update k is at (i − i%4)·32 + 4k + i%4. */
  private readonly left: number;
  private readonly right: number;
  private pending = 0;

  /** Returns how many Float64s of a heap the matrix takes. Other threads' areas are touched only if they run. */
  static length(rows: number, cols: number): number {
    const [height, width] = [padded(rows), padded(cols)];
    const bands = Math.min(Math.ceil(height / bandHeight(width)), BANDS_AT_ONCE);
    const areas = (Math.min(mostThreadsFor(bands), availableThreads()) - 1) * bands * bandHeight(width) * width;
    return height * width + (UPDATE_DEPTH + 1) * (height + width) + areas;
  }

  constructor(
    private readonly heap: Heap,
    rows: number,
    cols: number,
  ) {
    this.floats = heap.floats;
    this.height = padded(rows);
    this.width = padded(cols);
    this.column = this.height * this.width;
    this.row = this.column + this.height;
    this.left = this.row + this.width;
    this.right = this.left + UPDATE_DEPTH * this.height;
  }

  clear(): Task<void> {
    return inRanges(this.heap.reused ? this.left : 0, 1, (start: number, end: number): void => {
      this.floats.fill(0, start, end);
    });
  }

  /** Drops the updates that wait. */
  forget(): void {
    this.pending = 0;
  }

  /** Whether `apply` must come before the next update. */
  get isFull(): boolean {
    return this.pending === UPDATE_DEPTH;
  }

  readColumn(j: number): void {
    const { heap, column, width, height, left, right, pending } = this;
    heap.kernels.updatedLine(8 * column, 8 * j, 8 * width, height, 8 * left, 8 * factorsOf(right, j), pending);
  }

  /** Reads row i into `row`: all of it, or only the columns in the window. */
  readRow(i: number, window?: Window): void {
    const { heap, row, width, left, right, pending } = this;
    const from = window ? window.from & ~3 : 0;
    const to = window ? padded(window.to) : width;
    const line = i * width + from;
    const panels = factorsOf(right, from);
    heap.kernels.updatedLine(8 * (row + from), 8 * line, 8, to - from, 8 * panels, 8 * factorsOf(left, i), pending);
  }

  /** Sets a row and a column to 0. */
  clearCross(i: number, j: number): void {
    const { floats, width, height, pending } = this;
    for (let k = i * width; k < (i + 1) * width; k++) floats[k] = 0;
    for (let k = j; k < height * width; k += width) floats[k] = 0;
    const left = factorsOf(this.left, i);
    const right = factorsOf(this.right, j);
    for (let k = 0; k < 4 * pending; k += 4) floats[left + k] = floats[right + k] = 0;
  }

  /** Queues matrix += column·rowᵀ. With a window, the result is unspecified outside it. */
  update(window?: Window): void {
    const from = window ? window.from & ~3 : 0;
    this.pack(this.left, this.column, from, this.endOfRows(window));
    this.pack(this.right, this.row, from, window ? padded(window.to) : this.width);
    this.pending++;
  }

  /** Applies the updates that wait: to all of the matrix, or to the upper triangle of a window. */
  *apply(window?: Window): Task<void> {
    const { heap, width, left, right, pending } = this;
    const [first, end] = [window ? window.from & ~3 : 0, this.endOfRows(window)];
    const band = bandHeight(width);
    const area = Math.min(Math.ceil(this.height / band), BANDS_AT_ONCE) * band * width;
    const others = right + UPDATE_DEPTH * width;
    for (let top = first; top < end; top += BANDS_AT_ONCE * band) {
      const [rows, side] = [Math.min(end - top, BANDS_AT_ONCE * band), window ? top : 0];
      const shape = [8 * width, rows, (window ? padded(window.to) : width) - side, band];
      const factors = [8 * factorsOf(left, top), 8 * factorsOf(right, side)];
      const [own, chunks, upperOnly] = [8 * (top * width + side), Math.ceil(rows / band), window ? 1 : 0];
      const call = { kernel: 'addProducts', chunks, args: [own, ...shape, ...factors, pending, upperOnly] } as const;
      const owners = runChunks(heap, call, { own, others: 8 * others, area: 8 * area });
      for (let chunk = 0; chunk < chunks; chunk++) {
        // With no updates, the kernel copies a worker's result into place.
        const result = 8 * (others + (owners[chunk] - 1) * area);
        if (owners[chunk] > 0) heap.kernels.addProducts(chunk, own, result, ...shape, ...factors, 0, upperOnly);
      }
      yield;
    }
    this.pending = 0;
  }

  /** A window may have more columns than the matrix has rows. */
  private endOfRows(window?: Window): number {
    return window ? Math.min(padded(window.to), this.height) : this.height;
  }

  private pack(panels: number, line: number, from: number, to: number): void {
    const { floats } = this;
    for (let i = from, k = factorsOf(panels, from) + 4 * this.pending; i < to; i += 4, k += 4 * UPDATE_DEPTH) {
      floats[k] = floats[line + i];
      floats[k + 1] = floats[line + i + 1];
      floats[k + 2] = floats[line + i + 2];
      floats[k + 3] = floats[line + i + 3];
    }
  }
}

/** Lends a matrix of zeros to some work. Small work runs at once, in the common heap. */
export function* withDelayedUpdates<Result>(
  rows: number,
  cols: number,
  work: (matrix: DelayedUpdates) => Task<Result>,
  isBrief: boolean = rows * cols <= BRIEF,
): Task<Result> {
  const length = DelayedUpdates.length(rows, cols);
  const brief = isBrief && length <= 4 * BRIEF;
  // The next request is often a little larger, so a new heap gets twice the room.
  const heap = brief ? briefHeap() : borrowHeap(length, Math.min(2 * length, LONGEST_HEAP));
  const matrix = new DelayedUpdates(heap, rows, cols);
  if (brief) {
    complete(matrix.clear());
    return complete(work(matrix));
  }
  yield* matrix.clear();
  const result = yield* work(matrix);
  returnHeap(heap);
  return result;
}

function factorsOf(panels: number, line: number): number {
  return panels + (line & ~3) * UPDATE_DEPTH + (line & 3);
}
