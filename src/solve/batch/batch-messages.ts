// These are the messages between the calling thread and a batch's workers.
import type { Settings } from '../options.js';
import type { Progress, Solution } from '../types.js';

export type WorkerRequest =
  | {
      readonly kind: 'begin';
      readonly settings: Omit<Settings, 'signal' | 'onProgress' | 'device'>;
      /** When the call was made, in milliseconds since 1970. */
      readonly calledAt: number;
      readonly reportsProgress: boolean;
    }
  | { readonly kind: 'solve'; readonly models: readonly unknown[]; readonly indices: readonly number[] }
  | { readonly kind: 'abort' };

export interface Solved {
  readonly index: number;
  readonly solution: Solution;
  /** The mentions travel separately, since a structured clone drops the solution's non-enumerable field. */
  readonly mentions: Solution['mentions'];
}

/** A worker answers 'begin' with 'ready', and repeats 'ready' as a heartbeat while it works. */
export type WorkerReply =
  | { readonly kind: 'ready' }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'solved'; readonly results: readonly Solved[] }
  | { readonly kind: 'failed'; readonly cause: string };

export const HEARTBEAT_MILLISECONDS: number = 200;
