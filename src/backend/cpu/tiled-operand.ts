import { type Task, WORK_BETWEEN_PAUSES } from '../../base/task.js';
import type { StoredSparse } from '../matrix.js';
import type { Heap } from './heap.js';
import { CHUNK_ENTRIES, type EntrySize, NEGLIGIBLE, type Operand, type Product } from './operand.js';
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

interface Layout extends Record<'input' | 'results' | 'area' | 'words' | 'length', number> {
  readonly down: Blocks;
  readonly across: Blocks;
}

/** The values come first, then the vector, the threads' areas, and the 32-bit words. */
function layout({ rows, cols, data }: StoredSparse, size: EntrySize, start = 0): Layout {
  const [down, across] = [blocksOf(rows, data.length), blocksOf(cols, data.length)];
  const area = Math.max(down.count << down.bits, across.count << across.bits);
  const input = start + Math.ceil((data.length * size) / 8);
  const words = input + (1 + mostThreadsFor(Math.max(down.count, across.count))) * area;
  const length = words + Math.ceil((data.length + down.count * across.count + 1 + 2 * PLAN_WORDS) / 2);
  return { down, across, input, results: input + area, area, words, length };
}

/** Returns how many Float64s of a heap a sparse operand takes. */
export function tiledLength(matrix: StoredSparse, size: EntrySize = 8): number {
  return layout(matrix, size).length;
}

/** Copies matrix/unit into a heap, from `start` on. */
export function* tiledOperand(
  heap: Heap,
  start: number,
  matrix: StoredSparse,
  size: EntrySize = 8,
  unit = 1,
): Task<Operand> {
  const { down, across, input, results, area, words } = layout(matrix, size, start);
  const buffer = heap.floats.buffer as ArrayBuffer;
  const { rows, indptr, indices, data } = matrix;
  const wordsAfter = (before: Uint32Array, length: number): Uint32Array =>
    new Uint32Array(buffer, before.byteOffset + before.byteLength, length);
  const places = new Uint32Array(buffer, 8 * words, data.length);
  const starts = wordsAfter(places, down.count * across.count + 1);
  const plans = wordsAfter(starts, 2 * PLAN_WORDS);
  const values = new (size === 4 ? Float32Array : Float64Array)(buffer, 8 * start, data.length);
  const next = new Uint32Array(across.count);

  const [mask, inverse, least] = [(1 << across.bits) - 1, 1 / unit, size === 4 ? NEGLIGIBLE.entry : 0];

  function count(first: number, end: number): void {
    for (let k = first; k < end; k++) next[indices[k] >> across.bits]++;
  }

  function copyRow(i: number): void {
    const row = i & ((1 << down.bits) - 1);
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      const place = next[indices[k] >> across.bits]++;
      const value = inverse * data[k];
      places[place] = row | ((indices[k] & mask) << 16);
      values[place] = Math.abs(value) < least ? 0 : value;
    }
  }

  for (let block = 0, pauseAt = WORK_BETWEEN_PAUSES; block < down.count; block++) {
    const [first, end] = [block << down.bits, Math.min((block + 1) << down.bits, rows)];
    next.fill(0);
    count(indptr[first], indptr[end]);
    for (let t = 0, place = indptr[first]; t < across.count; t++) {
      starts[block * across.count + t] = place;
      [next[t], place] = [place, place + next[t]];
    }
    for (let i = first; i < end; i++) copyRow(i);
    if (indptr[end] < pauseAt) continue;
    pauseAt = indptr[end] + WORK_BETWEEN_PAUSES;
    yield;
  }
  starts[starts.length - 1] = data.length;

  const product = (transposed: 0 | 1): Product => {
    const [to, from] = transposed ? [across, down] : [down, across];
    const steps = transposed ? [4, 4 * across.count] : [4 * across.count, 4];
    const halves = [places.byteOffset + 2 * transposed, places.byteOffset + 2 * (1 - transposed)];
    const vectors = [8 * input, size << from.bits, 2 ** to.bits];
    plans.set([starts.byteOffset, ...steps, from.count, ...halves, 8 * start, ...vectors], transposed * PLAN_WORDS);
    const kernel = size === 4 ? 'multiplyTiles32' : 'multiplyTiles64';
    const args = [plans.byteOffset + 4 * transposed * PLAN_WORDS];
    return { kernel, chunks: to.count, args, length: 2 ** to.bits, summed: false };
  };
  return { heap, size, input, results, area, unit, forward: product(0), transposed: product(1) };
}
