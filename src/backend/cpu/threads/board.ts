// The board is the shared Int32Array through which the calling thread, number 0, hands chunks to the workers.
import type { SharedHeap } from '../heap.js';

export const MOST_THREADS: number = 8;
export const MOST_CHUNKS: number = 256;

/** The word at this index identifies the call. It grows by 2·MOST_THREADS with each one. */
export const CALL: number = 0;
export const HEAP: number = 16;
export const KERNEL: number = 17;
export const CHUNKS: number = 18;
export const THREADS: number = 19;
/** Worker 1 writes its results at the address in OUT, and each further worker AREA bytes beyond the last. */
export const OUT: number = 20;
export const AREA: number = 21;
export const ARGS: number = 22;
export const MOST_ARGS: number = 10;
/** From this index on, each thread counts the chunks that it has ever finished. */
export const FINISHED: number = 32;
/** Each chunk's state starts as the call's number. A claim adds the thread's number, and finishing adds `DONE`. */
export const STATES: number = 48;
export const DONE: number = MOST_THREADS;

export const BOARD_LENGTH: number = STATES + MOST_CHUNKS;

/** A worker gets this message once for each heap. */
export interface HeapMessage extends SharedHeap {
  readonly board: Int32Array;
  readonly thread: number;
  readonly heap: number;
}

/** Returns a thread's next chunk. Each thread starts with chunks of its own, which so stay in its cache. */
export function chunkInTurn(turn: number, thread: number, threads: number, chunks: number): number {
  const first = Math.floor((thread * chunks) / threads);
  const end = Math.floor(((thread + 1) * chunks) / threads);
  // The other threads' chunks are taken from the far end.
  return turn < end - first ? first + turn : (end - 1 - turn + chunks) % chunks;
}
