import { inRanges, Lazy, type Task, WORK_BETWEEN_PAUSES } from '../../base/task.js';
import { entryCount, type StoredSparse } from '../matrix.js';
import type { Heap } from './heap.js';
import { CHUNK_ENTRIES, type EntrySize, NEGLIGIBLE, type Operand, type Product, unitNear } from './operand.js';
import { mostThreadsFor } from './threads/chunks.js';

// Compressed sparse blocks (Buluç and others, 2009): entries are sorted into tiles, each with its place in the tile. One
// copy then serves a product and its transpose alike, and a tile's pieces of both vectors fit the cache.

/** A tile's side is at most 2¹⁶, so that an index within a tile has 16 bits. */
const LONGEST_SIDE = 16;
const MOST_BLOCKS_WANTED = 16;
/** This many 32-bit words describe the product, or the transposed product, to a kernel. */
const PLAN_WORDS = 10;

/** The rows, or the columns, are cut into `count` blocks of 2^bits. */
interface Blocks {
  readonly bits: number;
  readonly count: number;
}

function blocksOf(length: number, entries: number): Blocks {
  const wanted = Math.min(Math.max(entries / (CHUNK_ENTRIES / 4), 1), MOST_BLOCKS_WANTED);
  const bits = Math.min(Math.max(Math.round(Math.log2(length / wanted)), 0), LONGEST_SIDE);
  return { bits, count: Math.ceil(length / 2 ** bits) };
}

interface Layout extends Record<'narrowed' | 'input' | 'results' | 'area' | 'words' | 'length', number> {
  readonly down: Blocks;
  readonly across: Blocks;
}

/** The values come first, in Float64 and then in f32. The vector, the threads' areas and the 32-bit words follow. */
function layout(matrix: StoredSparse, start = 0): Layout {
  const entries = entryCount(matrix);
  const [down, across] = [blocksOf(matrix.rows, entries), blocksOf(matrix.cols, entries)];
  const area = Math.max(down.count << down.bits, across.count << across.bits);
  const narrowed = start + entries;
  const input = narrowed + Math.ceil(entries / 2);
  const words = input + (1 + mostThreadsFor(Math.max(down.count, across.count))) * area;
  const length = words + Math.ceil((entries + down.count * across.count + 1 + 4 * PLAN_WORDS) / 2);
  return { down, across, narrowed, input, results: input + area, area, words, length };
}

/** Returns how many Float64s of a heap a sparse matrix's tiles take. Those of the f32 values stay untouched until needed. */
export function tiledLength(matrix: StoredSparse): number {
  return layout(matrix).length;
}

/** A sparse matrix in tiles. Its Float64 and f32 operands share the places of the entries. */
export class Tiles {
  readonly operand: Operand;
  readonly single: Lazy<Operand> = new Lazy(this.narrow());
  private readonly layout: Layout;
  private readonly values: Float64Array;
  private readonly places: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly plans: Uint32Array;

  /** Takes the heap's room from `start` on. `fill` must follow. */
  constructor(
    private readonly heap: Heap,
    start: number,
    private readonly matrix: StoredSparse,
  ) {
    this.layout = layout(matrix, start);
    const { down, across, narrowed, words } = this.layout;
    const buffer = heap.floats.buffer as ArrayBuffer;
    const wordsAfter = (before: Uint32Array, length: number): Uint32Array =>
      new Uint32Array(buffer, before.byteOffset + before.byteLength, length);
    this.values = heap.floats.subarray(start, narrowed);
    this.places = new Uint32Array(buffer, 8 * words, this.values.length);
    this.starts = wordsAfter(this.places, down.count * across.count + 1);
    this.plans = wordsAfter(this.starts, 4 * PLAN_WORDS);
    this.operand = this.describe(start, 8, 1);
  }

  *fill(): Task<void> {
    const { down, across } = this.layout;
    const { starts } = this;
    const { rows, indptr, indices } = this.matrix;
    const next = new Uint32Array(across.count);
    for (let block = 0, pauseAt = WORK_BETWEEN_PAUSES; block < down.count; block++) {
      const [first, end] = [block << down.bits, Math.min((block + 1) << down.bits, rows)];
      countByTile(next.fill(0), indices.subarray(indptr[first], indptr[end]), across.bits);
      for (let t = 0, place = indptr[first]; t < across.count; t++) {
        starts[block * across.count + t] = place;
        [next[t], place] = [place, place + next[t]];
      }
      this.copyRows(first, end, next);
      if (indptr[end] < pauseAt) continue;
      pauseAt = indptr[end] + WORK_BETWEEN_PAUSES;
      yield;
    }
    starts[starts.length - 1] = indptr[rows];
  }

  /** Sorts the entries back into compressed rows. */
  toRows(): Pick<StoredSparse, 'indices' | 'data'> {
    const { values, places, starts } = this;
    const { down, across } = this.layout;
    const [indices, data] = [new Uint32Array(values.length), new Float64Array(values.length)];
    const next = this.matrix.indptr.slice();
    for (let tile = 0; tile + 1 < starts.length; tile++) {
      const [top, left] = [Math.floor(tile / across.count) << down.bits, (tile % across.count) << across.bits];
      for (let place = starts[tile]; place < starts[tile + 1]; place++) {
        const k = next[top + (places[place] & 0xffff)]++;
        indices[k] = left + (places[place] >>> 16);
        data[k] = values[place];
      }
    }
    return { indices, data };
  }

  /** Copies one block of rows. `next` holds the next free place in each of its tiles. */
  private copyRows(first: number, end: number, next: Uint32Array): void {
    const { values, places } = this;
    const { indptr, indices, data } = this.matrix;
    const { bits } = this.layout.across;
    const mask = (1 << bits) - 1;
    for (let i = first; i < end; i++) {
      for (let k = indptr[i], last = indptr[i + 1]; k < last; k++) {
        const place = next[indices[k] >> bits]++;
        places[place] = (i - first) | ((indices[k] & mask) << 16);
        values[place] = data[k];
      }
    }
  }

  private *narrow(): Task<Operand> {
    const { heap, values } = this;
    const { narrowed } = this.layout;
    const unit = unitNear(this.matrix.largest);
    yield* inRanges(values.length, 1, (first: number, end: number): void => {
      heap.simd?.narrow(
        8 * narrowed + 4 * first,
        values.byteOffset + 8 * first,
        end - first,
        1 / unit,
        NEGLIGIBLE.entry,
      );
    });
    return this.describe(narrowed, 4, unit);
  }

  /** Writes the plans for the values at index `start` of the heap, and returns their operand. */
  private describe(start: number, size: EntrySize, unit: number): Operand {
    const { heap, places, starts, plans } = this;
    const { down, across, input, results, area } = this.layout;
    const product = (transposed: 0 | 1): Product => {
      const [to, from] = transposed ? [across, down] : [down, across];
      const steps = transposed ? [4, 4 * across.count] : [4 * across.count, 4];
      const halves = [places.byteOffset + 2 * transposed, places.byteOffset + 2 * (1 - transposed)];
      const vectors = [8 * input, size << from.bits, 2 ** to.bits];
      const plan = (transposed + (size === 4 ? 2 : 0)) * PLAN_WORDS;
      plans.set([starts.byteOffset, ...steps, from.count, ...halves, 8 * start, ...vectors], plan);
      const kernel = size === 4 ? 'multiplyTiles32' : 'multiplyTiles64';
      return { kernel, chunks: to.count, args: [plans.byteOffset + 4 * plan], length: 2 ** to.bits, summed: false };
    };
    return { heap, size, input, results, area, unit, forward: product(0), transposed: product(1) };
  }
}

function countByTile(counts: Uint32Array, indices: Uint32Array, bits: number): void {
  for (let k = 0; k < indices.length; k++) counts[indices[k] >> bits]++;
}
