import type { Task } from '../../base/task.js';

/**
 * A solve, or a part of one. It yields nothing when the event loop is due a turn, and a promise to wait for a device.
 * On the CPU it never waits, so the same code serves `solve` and `solveSync`.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a Task, which yields void, is a Process too.
export type Process<Result> = Generator<Promise<unknown> | void, Result, void>;

export function* wait<Value>(promise: Promise<Value>): Process<Value> {
  let value!: Value;
  yield promise.then((settled: Value): void => {
    value = settled;
  });
  return value;
}

const SLICE_MILLISECONDS = 12;

/** When the event loop last had a turn. All solves share it, so that many short ones pause as one long one does. */
let lastPause = 0;

export function pauseIsDue(): boolean {
  return performance.now() - lastPause >= SLICE_MILLISECONDS;
}

/** A new task of the event loop, without the 4 ms that browsers add to nested timers. */
export async function pause(): Promise<void> {
  await new Promise<void>((resolve): void => {
    const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
    if (setImmediate) {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
  lastPause = performance.now();
}

export async function perform<Result>(process: Process<Result>): Promise<Result> {
  for (let next = process.next(); ; ) {
    if (next.done) return next.value;
    next = await (next.value ?? pause()).then(
      (): typeof next => process.next(),
      (error: unknown): typeof next => process.throw(error),
    );
  }
}

/** For a process that uses no device. */
export function performSync<Result>(process: Process<Result>): Result {
  for (;;) {
    const { done, value } = (process as Task<Result>).next();
    if (done) return value;
    lastPause = performance.now();
  }
}
