// What the calling thread and a batch's workers say to each other.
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
  /** A copy leaves out the solution's own. */
  readonly mentions: Solution['mentions'];
}

/** A worker answers 'begin' with 'ready', and says so again and again while it works. */
export type WorkerReply =
  | { readonly kind: 'ready' }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'solved'; readonly results: readonly Solved[] }
  | { readonly kind: 'failed'; readonly cause: string };

export const HEARTBEAT_MILLISECONDS: number = 200;
