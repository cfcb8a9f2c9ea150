import type { Heap, SharedHeap } from '../heap.js';
import { CHUNK_KERNELS, type ChunkedCall, type SimdKernels } from '../kernels.js';
import * as at from './board.js';
import script from './kernel-worker.ts?script';
import { startThread, type Thread } from './workers.js';

/** Where each thread writes a call's result: the caller at `own`, and worker t at `others + (t − 1)·area`. */
export interface Outputs {
  readonly own: number;
  readonly others: number;
  readonly area: number;
}

interface PoolWorker {
  readonly thread: Thread<at.HeapMessage>;
  /** The numbers of the heaps that this worker has been sent. */
  readonly knows: Set<number>;
  claimed: number;
  /** The heap of the last chunk that this worker claimed. */
  heap: number;
}

/**
 * Workers that share a call's chunks with the calling thread. Each writes only to an area of its own, so the caller
 * never depends on one: a chunk that is late, whether its worker is slow or dead, is simply done again.
 */
export class ThreadPool {
  /** The reason why a worker ended or failed to start, if one did. */
  failure: string | undefined;
  /** The total size of the heaps that the workers keep alive. */
  heldBytes = 0;
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * at.BOARD_LENGTH));
  private readonly workers: PoolWorker[] = [];
  private readonly ids = new WeakMap<Heap, number>();
  private lastId = 0;

  /** Sets `owners` to the thread whose result counts for each chunk. */
  run(heap: Heap, { kernel, chunks, args }: ChunkedCall, outputs: Outputs, threads: number, owners: Uint8Array): void {
    const { board } = this;
    const id = this.shareHeap(heap, threads);
    const call = (board[at.CALL] + 2 * at.MOST_THREADS) | 0;
    board.set([id, CHUNK_KERNELS.indexOf(kernel), chunks, threads, outputs.others, outputs.area, ...args], at.HEAP);
    for (let chunk = 0; chunk < chunks; chunk++) Atomics.store(board, at.STATES + chunk, call);
    Atomics.store(board, at.CALL, call);
    Atomics.notify(board, at.CALL);

    const compute = (heap.simd as SimdKernels)[kernel];
    const started = performance.now();
    let taken = 0;
    for (let turn = 0; turn < chunks; turn++) {
      const chunk = at.chunkInTurn(turn, 0, threads, chunks);
      owners[chunk] = (Atomics.compareExchange(board, at.STATES + chunk, call, call + at.DONE) - call) % at.DONE;
      if (owners[chunk] !== 0) continue;
      compute(chunk, outputs.own, ...args);
      taken++;
    }
    // A page's own thread may not wait, so it spins, for as long as two chunks take.
    const deadline = performance.now() + (2 * (performance.now() - started)) / Math.max(taken, 1);
    for (let chunk = 0; chunk < chunks; chunk++) {
      if (owners[chunk] === 0) continue;
      const worker = this.workers[owners[chunk] - 1];
      [worker.claimed, worker.heap] = [(worker.claimed + 1) | 0, id];
      const isDone = (): boolean => Atomics.load(board, at.STATES + chunk) - call >= at.DONE;
      while (!isDone() && performance.now() < deadline);
      if (isDone()) continue;
      owners[chunk] = 0;
      compute(chunk, outputs.own, ...args);
    }
  }

  /** Whether a late worker may still write to this heap, or with none given, to any. */
  isWriting(heap?: Heap): boolean {
    return this.workers.some(
      (worker: PoolWorker, k: number): boolean =>
        worker.claimed !== Atomics.load(this.board, at.FINISHED + k + 1) &&
        (!heap || worker.heap === this.ids.get(heap)),
    );
  }

  stop(): void {
    for (const { thread } of this.workers) thread.stop();
  }

  /** Starts any missing workers, sends the heap to those that lack it, and returns the heap's number. */
  private shareHeap(heap: Heap, threads: number): number {
    const { workers, board, ids } = this;
    while (workers.length < threads - 1) {
      const thread = startThread<at.HeapMessage>(script, (cause: string): void => {
        this.failure = cause;
      });
      workers.push({ thread, knows: new Set(), claimed: 0, heap: 0 });
    }
    if (!ids.has(heap)) {
      ids.set(heap, ++this.lastId);
      this.heldBytes += heap.floats.byteLength;
    }
    const id = ids.get(heap) as number;
    for (const [k, { thread, knows }] of workers.entries()) {
      if (!knows.has(id)) thread.post({ ...(heap.shared as SharedHeap), board, thread: k + 1, heap: id });
      knows.add(id);
    }
    return id;
  }
}
