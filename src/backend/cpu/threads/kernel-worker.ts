// A worker's whole program: it runs the chunks that it can claim.
import { CHUNK_KERNELS, type SimdKernels } from '../kernels.js';
import * as at from './board.js';
import { parentPort } from './workers.js';

/** Waking from a wait takes about as long as a small product, and the next call mostly comes within this time. */
const SPIN_MILLISECONDS = 2;

const heaps = new Map<number, SimdKernels>();

parentPort().onmessage = ({ data: { board, thread, heap, module, memory } }: MessageEvent<at.HeapMessage>): void => {
  heaps.set(heap, new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as SimdKernels);
  for (;;) {
    const call = Atomics.load(board, at.CALL);
    const kernels = heaps.get(board[at.HEAP]);
    // The message that brings this heap is on its way.
    if (!kernels) return;
    if (thread < board[at.THREADS]) runChunks(board, thread, call, kernels);
    const spinUntil = performance.now() + SPIN_MILLISECONDS;
    while (Atomics.load(board, at.CALL) === call) if (performance.now() > spinUntil) Atomics.wait(board, at.CALL, call);
  }
};

/** The board changes only once every chunk is claimed, so a claim that succeeds shows that it was read whole. */
function runChunks(board: Int32Array, thread: number, call: number, kernels: SimdKernels): void {
  const kernel = kernels[CHUNK_KERNELS[board[at.KERNEL]]];
  const [chunks, threads] = [board[at.CHUNKS], board[at.THREADS]];
  const out = board[at.OUT] + (thread - 1) * board[at.AREA];
  const args = [...board.subarray(at.ARGS, at.ARGS + at.MOST_ARGS)];
  for (let turn = 0; turn < chunks; turn++) {
    const chunk = at.chunkInTurn(turn, thread, threads, chunks);
    if (Atomics.compareExchange(board, at.STATES + chunk, call, call + thread) !== call) continue;
    kernel(chunk, out, ...args);
    Atomics.add(board, at.FINISHED + thread, 1);
    Atomics.compareExchange(board, at.STATES + chunk, call + thread, call + thread + at.DONE);
  }
}
