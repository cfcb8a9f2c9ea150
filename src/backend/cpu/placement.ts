import type { StoredDense } from '../matrix.js';
import { createHeap, type Heap } from './heap.js';

/** Where a dense matrix starts in a heap. Room for a row and a column follows it. */
export interface Placement {
  readonly heap: Heap;
  readonly start: number;
}

// A WebAssembly memory reserves gigabytes of address space, and Chrome allows about 125. So small matrices take turns
// in one shared heap, larger ones fill pooled heaps side by side, and large workspaces are handed on.
const SHARED_LENGTH = 2 ** 19;
/** A pooled heap lives as long as any matrix in it, so one matrix keeps at most this much alive. */
const LONGEST_POOLED = 2 ** 24;

let shared: Heap | undefined;
let used = 0;
let placements = new WeakMap<StoredDense, Placement>();
let pooled: { readonly heap: WeakRef<Heap>; used: number } | undefined;
let spare: WeakRef<Heap> | undefined;

function footprint(rows: number, cols: number): number {
  const length = rows * cols + rows + cols;
  return length + (length & 1);
}

function emptySharedHeap(): Heap {
  shared ??= createHeap(SHARED_LENGTH);
  placements = new WeakMap();
  used = 0;
  return shared;
}

/** Zeroed storage for a dense matrix. */
export function allocateDense(rows: number, cols: number): Pick<StoredDense, 'data' | 'heap'> {
  const length = footprint(rows, cols);
  if (length <= SHARED_LENGTH / 4) return { data: new Float64Array(rows * cols), heap: undefined };
  let heap = pooled?.heap.deref();
  if (!pooled || !heap || pooled.used + length > heap.floats.length) {
    // Heaps double while their matrices stay in use. Pages that are never written take no memory.
    heap = createHeap(Math.max(length, Math.min(2 * (heap?.floats.length ?? 0), LONGEST_POOLED)));
    pooled = { heap: new WeakRef(heap), used: 0 };
  }
  const start = pooled.used;
  pooled.used += length;
  return { data: heap.floats.subarray(start, start + rows * cols), heap };
}

export function place(matrix: StoredDense): Placement {
  const known = placements.get(matrix);
  if (known) return known;
  let placement: Placement;
  if (matrix.heap) {
    placement = { heap: matrix.heap, start: matrix.data.byteOffset / 8 };
  } else {
    const length = footprint(matrix.rows, matrix.cols);
    const heap = shared && used + length <= SHARED_LENGTH ? shared : emptySharedHeap();
    heap.floats.set(matrix.data, used);
    placement = { heap, start: used };
    used += length;
  }
  placements.set(matrix, placement);
  return placement;
}

/** A heap with unspecified contents, the caller's own until the next product or workspace. */
export function workspace(length: number): Heap {
  if (length <= SHARED_LENGTH) return emptySharedHeap();
  const heap = borrowHeap(length);
  returnHeap(heap);
  return heap;
}

/** A heap with unspecified contents, the caller's own until it is returned. A new one gets `room` entries. */
export function borrowHeap(length: number, room: number = length): Heap {
  const heap = spare?.deref();
  spare = undefined;
  return heap && heap.floats.length >= length ? heap : createHeap(room);
}

export function returnHeap(heap: Heap): void {
  spare = new WeakRef(heap);
}
