import type { InputError } from 'saddlepoint';
import type { Context } from './context.js';
import { JOBS } from './jobs.js';
import type { Reply, Request } from './protocol.js';

const running = new Map<number, AbortController>();

addEventListener('message', async ({ data: { id, name, input, discard } }: MessageEvent<Request>): Promise<void> => {
  if (!name) {
    running.get(id)?.abort();
    if (discard) running.delete(id);
    return;
  }
  const controller = new AbortController();
  const reply = (kind: Reply['kind'], value: unknown): void => postMessage({ id, kind, value });
  const job = JOBS[name] as (input: unknown, context: Context<unknown>) => Promise<unknown>;
  running.set(id, controller);
  // A dragged slider queues many jobs, and behind each the request that discards it.
  await new Promise((resolve): unknown => setTimeout(resolve, 10));
  if (!running.has(id)) return;
  try {
    reply(
      'result',
      await job(input, { signal: controller.signal, report: (update: unknown): void => reply('update', update) }),
    );
  } catch (error) {
    const { message, mentions } = error as InputError;
    reply('error', { message, mentions });
  }
  running.delete(id);
});
