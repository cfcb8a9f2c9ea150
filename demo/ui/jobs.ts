import type { Input, JobName, Output, Reply, Request, Update } from '../worker/protocol.js';

export interface RunningJob<Name extends JobName> {
  readonly result: Promise<Output<Name>>;
  /** Asks the job to end early with what it has. */
  stop(): void;
  /** Stops the job and forgets it: no more updates come, and `result` never settles. */
  discard(): void;
}

const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });
const listeners = new Map<number, (reply: Reply) => void>();
let nextId = 0;
let failure: string | undefined;

worker.onmessage = ({ data }: MessageEvent<Reply>): void => listeners.get(data.id)?.(data);
worker.onerror = (): void => {
  failure = 'The solver failed to load. Reload the page.';
  for (const [id, listener] of listeners) listener({ id, kind: 'error', value: { message: failure } });
};

/** Runs one of the worker's jobs. */
export function startJob<Name extends JobName>(
  name: Name,
  input: Input<Name>,
  onUpdate?: (update: Update<Name>) => void,
): RunningJob<Name> {
  const id = nextId++;
  const send = (request: Request): void => worker.postMessage(request);
  const result = new Promise<Output<Name>>((resolve, reject): void => {
    if (failure) reject(new Error(failure));
    listeners.set(id, ({ kind, value }: Reply): void => {
      if (kind !== 'update') listeners.delete(id);
      if (kind === 'update') onUpdate?.(value as Update<Name>);
      else if (kind === 'result') resolve(value as Output<Name>);
      else reject(Object.assign(new Error(), value));
    });
  });
  send({ id, name, input });
  return {
    result,
    stop: (): void => send({ id }),
    discard(): void {
      listeners.delete(id);
      send({ id, discard: true });
    },
  };
}
