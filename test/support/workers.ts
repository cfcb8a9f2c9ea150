// Watches and sabotages the library's workers, in Node and in a page.
import { FINISHED, MOST_THREADS } from '../../src/backend/cpu/threads/board.js';

// So that every count of threads can be tried on any machine.
globalThis.navigator ??= {};
Object.defineProperty(navigator, 'hardwareConcurrency', { value: 4, configurable: true });

const home = globalThis.process?.getBuiltinModule?.('worker_threads') ?? globalThis;
const Real = home.Worker;

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Runs `body` once earlier workers have gone. `onPost(worker, message, count)` sees what each new one is sent. */
export async function watchingWorkers(body, { onStart, onPost } = {}) {
  await sleep(1100);
  const seen = { started: 0, stopped: 0, jobs: 0, boards: new Set() };
  home.Worker = class extends Real {
    posts = 0;
    constructor(...args) {
      super(...(onStart?.(...args) ?? args));
      seen.started++;
    }
    postMessage(message) {
      if (message.board) seen.boards.add(message.board);
      seen.jobs += message.indices?.length ?? 0;
      super.postMessage(message);
      onPost?.(this, message, ++this.posts);
    }
    terminate() {
      seen.stopped++;
      return super.terminate();
    }
  };
  const chunks = () =>
    [...seen.boards]
      .flatMap((board) => [...board.subarray(FINISHED, FINISHED + MOST_THREADS)])
      .reduce((a, b) => a + b, 0);
  try {
    return await body(seen, chunks);
  } finally {
    home.Worker = Real;
  }
}
