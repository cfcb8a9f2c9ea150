import { mention, message, type Text } from '../../base/message.js';
import type { Task } from '../../base/task.js';
import type { Escape } from '../../model/model.js';
import type { Settings } from '../options.js';
import type { Status } from '../types.js';
import { type Process, pauseIsDue } from './process.js';

/** How a solve ends, and the sentence that says why. */
export interface Ending {
  readonly status: Status;
  readonly cause?: Text;
  /** A stall at the level of the back end's rounding errors. */
  readonly byRounding?: boolean;
  /** The iterates grew without bound, whichever status that led to. */
  readonly grew?: boolean;
  /** A search has proved in Float64 that there is no saddle point. */
  readonly proved?: boolean;
  readonly escape?: Escape;
}

/** Set-up goes on this long past an interruption, so that a small problem still gets its usual certificate. */
const GRACE_MILLISECONDS = 100;

/** The time of one call to `solve` or `solveBatch`, and its limits. */
export class Clock {
  private cancelled = false;
  private graceEnds: number | undefined;

  constructor(
    private readonly settings: Settings,
    readonly started: number = performance.now(),
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Why the solve must stop now, if it must. */
  get interruption(): Ending | undefined {
    const { signal, maxSeconds } = this.settings;
    if (signal?.aborted || this.cancelled)
      return { status: 'aborted', cause: message`The ${mention('signal')} aborted the solve.` };
    if (this.seconds < maxSeconds) return undefined;
    return {
      status: 'budget',
      cause: message`The solve reached ${mention('maxSeconds')} (${maxSeconds}) before its tolerance.`,
    };
  }

  /** Stops the other problems of a batch after one has thrown. */
  cancel(): void {
    this.cancelled = true;
  }

  /** Runs a task, pausing as due. The result is undefined if the solve was interrupted first. */
  *run<Result>(task: Task<Result>, isSetUp = false): Process<Result | undefined> {
    if (isSetUp && this.graceEnds !== undefined && this.graceIsOver()) return undefined;
    for (;;) {
      const { done, value } = task.next();
      if (done) return value;
      if (!pauseIsDue()) continue;
      yield;
      if (this.interruption && (!isSetUp || this.graceIsOver())) return undefined;
    }
  }

  private graceIsOver(): boolean {
    this.graceEnds ??= performance.now() + GRACE_MILLISECONDS;
    return performance.now() > this.graceEnds;
  }
}
