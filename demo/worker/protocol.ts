import type { Context } from './context.js';
import type { JOBS } from './jobs.js';

export type JobName = keyof typeof JOBS;
export type Input<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type Update<Name extends JobName> =
  Parameters<(typeof JOBS)[Name]>[1] extends Context<infer Progress> ? Progress : never;

/** Without a name, it stops the job with this id. */
export interface Request {
  readonly id: number;
  readonly name?: JobName;
  readonly input?: unknown;
  /** Nobody waits for the stopped job, so it need not even start. */
  readonly discard?: boolean;
}

export interface Reply {
  readonly id: number;
  readonly kind: 'update' | 'result' | 'error';
  readonly value: unknown;
}
