// The shared Int32s through which the calling thread, number 0, hands chunks to the workers.
import type { SharedHeap } from '../heap.js';

export const MOST_THREADS: number = 8;
export const MOST_CHUNKS: number = 256;

/** Changes with each call, in steps of 2·MOST_THREADS. */
export const CALL: number = 0;
export const HEAP: number = 16;
export const KERNEL: number = 17;
export const CHUNKS: number = 18;
export const THREADS: number = 19;
/** Where worker 1 writes its results, and how far beyond that each next one does. */
export const OUT: number = 20;
export const AREA: number = 21;
export const ARGS: number = 22;
export const MOST_ARGS: number = 10;
/** For each thread, how many chunks it has finished in all. */
export const FINISHED: number = 32;
/** For each chunk: the call while it is free, plus the thread once that has claimed it, plus `DONE` at the end. */
export const STATES: number = 48;
export const DONE: number = MOST_THREADS;

export const BOARD_LENGTH: number = STATES + MOST_CHUNKS;

/** A worker gets one of these for each heap. */
export interface HeapMessage extends SharedHeap {
  readonly board: Int32Array;
  readonly thread: number;
  readonly heap: number;
}

/** Each thread starts at chunks of its own, which so stay in its cache from call to call. */
export function chunkInTurn(turn: number, thread: number, threads: number, chunks: number): number {
  const first = Math.floor((thread * chunks) / threads);
  const end = Math.floor(((thread + 1) * chunks) / threads);
  // Those of the others are taken from the far end.
  return turn < end - first ? first + turn : (end - 1 - turn + chunks) % chunks;
}
