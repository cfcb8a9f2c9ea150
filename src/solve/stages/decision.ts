import type { Evaluation, Point } from '../../model/point.js';
import type { Job } from '../set-up/job.js';
import type { Ending } from '../state/clock.js';

/** What a stage tells the driver to do next. Stages read the state of a solve, and only the driver changes it. */
export type Decision =
  | { readonly kind: 'continue' }
  | Restart
  | { readonly kind: 'restate'; readonly job: Job; readonly from: Point }
  /** The solve goes on with the same game, whose payoffs are now stored. */
  | { readonly kind: 'store'; readonly job: Job }
  /** A move with a cause is a rescue, and warns. */
  | { readonly kind: 'move to the CPU'; readonly cause: string | undefined }
  | { readonly kind: 'end'; readonly ending: Ending };

export interface Restart {
  readonly kind: 'restart';
  /** The next run's start, in the working variables. */
  readonly from: Evaluation;
  /** The stall test forgets how the solve has gone so far. */
  readonly afresh?: boolean;
  /** A restart with a cause is a rescue, and warns. */
  readonly cause?: string;
}

export const CONTINUE: Decision = { kind: 'continue' };

export function restart({ working }: { readonly working: Evaluation }, cause?: string): Restart {
  return { kind: 'restart', from: working, cause };
}

export function end(ending: Ending | undefined): Decision {
  return ending ? { kind: 'end', ending } : CONTINUE;
}
