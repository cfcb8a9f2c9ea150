// This file decides when kernels run on more than one thread.
import type { Heap } from '../heap.js';
import type { ChunkedCall, SimdKernels } from '../kernels.js';
import { MOST_CHUNKS, MOST_THREADS } from './board.js';
import { type Outputs, ThreadPool } from './pool.js';
import { afterIdling, availableThreads, lostThreadWarning } from './workers.js';

/** A thread needs at least this many chunks to save more time than handing them over costs. */
const CHUNKS_PER_THREAD = 4;
/** Workers start once they could have shared this many chunks in a solve, about 10 ms of work. */
const CHUNKS_BEFORE_STARTING = 400;
/** Workers stay for this long after a solve, ready for the next, unless they would keep too much memory alive. */
const IDLE_MILLISECONDS = 1000;
const MOST_HELD_BYTES = 2 ** 28;

interface Grant {
  readonly threads: number;
  readonly warn: (warning: string) => void;
  chunks: number;
}

const grants: Grant[] = [];
const owners = new Uint8Array(MOST_CHUNKS);
let pool: ThreadPool | undefined;
let cancelIdleTimer = (): void => {};

/** Lets kernels use up to this many threads, until the returned function is called. The least open grant applies. */
export function grantThreads(threads: number, warn: Grant['warn']): () => void {
  const grant = { threads, warn, chunks: 0 };
  grants.push(grant);
  return (): void => {
    grants.splice(grants.indexOf(grant), 1);
    if (pool?.failure && grant.chunks > 0) warn(lostThreadWarning(pool.failure));
    if (!pool || grant.chunks === 0) return;
    cancelIdleTimer();
    if (pool.failure || (pool.heldBytes > MOST_HELD_BYTES && !pool.isWriting())) stopPool();
    else cancelIdleTimer = afterIdling(IDLE_MILLISECONDS, (): void => (isWanted() ? undefined : stopPool()));
  };
}

function isWanted(): boolean {
  return grants.some(({ chunks }: Grant): boolean => chunks > 0);
}

function stopPool(): void {
  pool?.stop();
  pool = undefined;
}

/** Returns the most threads that a call of this many chunks may use. Each needs an area for its results. */
export function mostThreadsFor(chunks: number): number {
  return Math.min(Math.max(Math.floor(chunks / CHUNKS_PER_THREAD), 1), MOST_THREADS);
}

/** Runs a kernel, and returns for each chunk the thread whose area holds its result. The next call reuses the list. */
export function runChunks(heap: Heap, call: ChunkedCall, outputs: Outputs): Uint8Array {
  const { kernel, chunks, args } = call;
  let threads = heap.shared && grants.length > 0 ? mostThreadsFor(chunks) : 1;
  if (threads > 1)
    threads = Math.min(threads, availableThreads(), ...grants.map((grant: Grant): number => grant.threads));
  if (threads > 1) {
    for (const grant of grants) grant.chunks += chunks;
    if (grants[0].chunks >= CHUNKS_BEFORE_STARTING) pool ??= new ThreadPool();
  }
  if (threads > 1 && pool) {
    pool.run(heap, call, outputs, threads, owners);
    return owners;
  }
  for (let chunk = 0; chunk < chunks; chunk++) {
    (heap.kernels as SimdKernels)[kernel](chunk, outputs.own, ...args);
    owners[chunk] = 0;
  }
  return owners;
}

/** Whether a worker may still write to the heap, which then cannot be put to another use. */
export function isBeingWritten(heap: Heap): boolean {
  return pool?.isWriting(heap) ?? false;
}
