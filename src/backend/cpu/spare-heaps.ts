import { SoftRef } from '../../base/soft-ref.js';
import { createHeap, type Heap } from './heap.js';
import { isBeingWritten } from './threads/chunks.js';

// A WebAssembly memory is slow to make, its pages are slow to touch for the first time, and Chrome allows about 125.
// So those that a solve works in are handed on to the next, until the garbage collector takes them.

/** Sizes are rounded up to this, so that small heaps can stand in for each other. */
const SHORTEST = 2 ** 19;
/** A spare heap may be at most this many times longer than asked for. A longer one is kept for a larger request. */
const MOST_SLACK = 8;
const MOST_SPARES = 8;

let spares: SoftRef<Heap>[] = [];

/** Lends a heap of at least `length` entries. If no spare one fits, `create` makes one with `room` entries. */
export function borrowHeap<Made extends Heap | undefined = Heap>(
  length: number,
  room: number = length,
  create: (length: number) => Made = createHeap as (length: number) => Made,
): Heap | Made {
  const wanted = Math.max(room, SHORTEST);
  let best: Heap | undefined;
  for (const spare of spares) {
    const heap = spare.deref();
    const size = heap?.floats.length ?? 0;
    if (size >= length && size <= MOST_SLACK * wanted && size < (best?.floats.length ?? Infinity)) best = heap;
  }
  for (const spare of spares) if (spare.deref() === best) spare.release();
  spares = spares.filter((spare: SoftRef<Heap>): boolean => (spare.deref() ?? best) !== best);
  return best ?? create(wanted);
}

export function returnHeap(heap: Heap): void {
  heap.reused = true;
  if (!heap.simd || isBeingWritten(heap)) return;
  if (spares.unshift(new SoftRef(heap)) > MOST_SPARES) spares.pop()?.release();
}
