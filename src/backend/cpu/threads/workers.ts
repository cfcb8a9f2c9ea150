// This file starts workers in a page and in Node. Node's modules are loaded at run time, so no bundler sees them.

export interface Thread<Message> {
  post(message: Message): void;
  /** Ends the worker. No callback is called afterwards. */
  stop(): void;
}

type NodeThreads = typeof import('node:worker_threads');

function builtIn<Module>(name: string): Module | undefined {
  return (globalThis as { process?: { getBuiltinModule?(name: string): Module } }).process?.getBuiltinModule?.(name);
}

const isIsolatedPage = (): boolean => globalThis.crossOriginIsolated === true && typeof Worker === 'function';

let offered: boolean | undefined;
let cores: number | undefined;

export function threadsAreOffered(): boolean {
  offered ??=
    typeof SharedArrayBuffer === 'function' &&
    (isIsolatedPage() || builtIn<NodeThreads>('worker_threads') !== undefined);
  return offered;
}

/** How many threads can run at once, the caller's included. */
export function availableThreads(): number {
  if (!threadsAreOffered()) return 1;
  cores ??=
    globalThis.navigator?.hardwareConcurrency ?? builtIn<typeof import('node:os')>('os')?.availableParallelism();
  return cores ?? 1;
}

/** Runs a script in a worker that never keeps the process alive. `fail` is called once if it ends or cannot start. */
export function startThread<Message, Reply = never>(
  script: string,
  fail: (cause: string) => void,
  receive: (reply: Reply) => void = (): void => {},
): Thread<Message> {
  let live = true;
  let terminate = (): void => {};
  let port: { postMessage(message: Message): void } | undefined;
  const stop = (): void => {
    live = false;
    terminate();
  };
  const end = (error?: unknown): void => {
    if (!live) return;
    stop();
    queueMicrotask((): void => fail((error as Partial<Error> | undefined)?.message || 'it ended unexpectedly'));
  };
  const deliver = (reply: Reply): void => (live ? receive(reply) : undefined);
  try {
    if (isIsolatedPage()) {
      const address = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
      terminate = (): void => URL.revokeObjectURL(address);
      const worker = new Worker(address);
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => deliver(data);
      worker.onerror = worker.onmessageerror = (event: Event): void => {
        event.preventDefault();
        end(event);
      };
      port = worker;
      terminate = (): void => {
        worker.terminate();
        URL.revokeObjectURL(address);
      };
    } else {
      // With no flags or environment, the worker loads none of the hooks that the process was started with.
      const worker = new (builtIn('worker_threads') as NodeThreads).Worker(script, {
        eval: true,
        execArgv: [],
        env: {},
      });
      worker.on('message', deliver).on('error', end).on('messageerror', end).on('exit', end).unref();
      port = worker;
      terminate = (): void => void worker.terminate();
    }
  } catch (error) {
    end(error);
  }
  return {
    post(message: Message): void {
      try {
        if (live) port?.postMessage(message);
      } catch (error) {
        end(error);
      }
    },
    stop,
  };
}

/** Returns a worker's own end of the channel to the calling thread. */
export function parentPort(): MessagePort {
  return (builtIn<NodeThreads>('worker_threads')?.parentPort ?? globalThis) as unknown as MessagePort;
}

/** Sets a timer that does not keep the process alive, and returns the function that cancels it. */
export function afterIdling(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  (timer as { unref?(): void }).unref?.();
  return (): void => clearTimeout(timer);
}

export function lostThreadWarning(cause: string): string {
  return `A worker thread failed (${cause}), so the solve went on without it. The result is the same.`;
}
