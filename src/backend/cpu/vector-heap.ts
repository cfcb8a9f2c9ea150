import { createSimdHeap, type Heap, LONGEST_HEAP } from './heap.js';
import type { SimdKernels } from './kernels.js';
import { borrowHeap, returnHeap } from './spare-heaps.js';

/** A heap has room for this many vectors for each player, which is more than any method keeps. */
const VECTORS = 32;
/** The first entries of the heap hold the kernels' sums, so no vector has the address 0. */
const RESERVED = 4;

/** The vectors of one run, side by side in a borrowed heap. */
export class VectorHeap {
  private heap: Heap | undefined;
  private readonly buffer: ArrayBufferLike | undefined;
  /** Only this many entries are used. A spare heap may be longer, but results must not depend on which one was lent. */
  private readonly limit: number;
  private used = RESERVED;

  /** `more` is the extra room, in Float64s, for tables and matrices. */
  constructor(coordinates: number, more = 0) {
    const length = Math.min(VECTORS * (coordinates + 4) + more, LONGEST_HEAP);
    this.heap = borrowHeap(length, length, createSimdHeap);
    this.buffer = this.heap?.floats.buffer;
    this.limit = this.heap ? length : 0;
  }

  /** Returns zeros, padded so that kernels can work in pairs. Once the heap is full, it returns an ordinary array. */
  vector(length: number): Float64Array {
    const { heap, used } = this;
    const end = used + 2 * Math.ceil((length + 1) / 2);
    if (!heap || end > this.limit) return new Float64Array(length);
    this.used = end;
    if (heap.reused) heap.floats.fill(0, used, end);
    return heap.floats.subarray(used, used + length);
  }

  /** Copies 32-bit words into the heap, two to an entry. */
  words(source: Uint32Array | Int32Array): Float64Array {
    const room = this.vector(Math.ceil(source.length / 2));
    new Uint32Array(room.buffer, room.byteOffset, source.length).set(source);
    return room;
  }

  /** Returns the kernels, or undefined unless all of these vectors are in the heap. */
  kernelsFor(a: Float64Array, b?: Float64Array, c?: Float64Array, d?: Float64Array): SimdKernels | undefined {
    return this.holds(a) && this.holds(b) && this.holds(c) && this.holds(d) ? this.heap?.simd : undefined;
  }

  /** Returns sum k of those that the last kernel stored at the address 0. */
  sum(k: number): number {
    return (this.heap as Heap).floats[k];
  }

  release(): void {
    if (this.heap) returnHeap(this.heap);
    this.heap = undefined;
  }

  private holds(v: Float64Array | undefined): boolean {
    return !v || v.buffer === this.buffer;
  }
}
