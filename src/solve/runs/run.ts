import type { Backend } from '../../backend/types.js';
import { entryOf, type MethodEntry, type Started } from '../../methods/table.js';
import type { Smoothness } from '../../model/model.js';
import type { Evaluation, Point } from '../../model/point.js';
import type { Instrument } from '../../model/pose.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';

/** Up to this many steps, a solve that is near its end is checked more often. */
const SHORT_SOLVE = 48;

/** One method on one back end, from one point with one set of constants. */
export interface Run {
  /**
   * Steps until a check is due or the budget ends. Returns the method's answer if that has moved.
   * @throws StepTooLong
   */
  advance(): Process<Point | undefined>;
  /** Takes the answer that was just checked as the new origin of the f32 corrections. */
  follow(at: Evaluation): void;
  /** Waits for the steps under way, counts them, and frees the run's memory. */
  stop(): Promise<void> | undefined;
}

/**
 * The count of steps at which the next check is due: 2k² − 2. Checks √(8·steps) apart balance their cost against the
 * work done past the tolerance. All back ends keep to these counts, so they check the same iterates.
 */
export function nextCheck(steps: number, isNear = false): number {
  const due = 2 * (Math.floor(Math.sqrt(steps / 2 + 1)) + 1) ** 2 - 2;
  // In a short solve that is near its end, one interval would be a large share of all the work.
  return isNear && due <= SHORT_SOLVE ? Math.min(due, steps + SHORT_SOLVE / 8) : due;
}

/** The count of steps at which the next check is due, if the user has set their interval. */
export function nextUserCheck({ job }: SolveState, steps: number): number | undefined {
  const { checkEvery } = job.settings;
  return checkEvery && checkEvery * (Math.floor(steps / checkEvery) + 1);
}

export function startMethod(
  { job, from, incumbent, steps }: SolveState,
  smoothness: Smoothness | undefined,
  backend: Backend,
  instrument: Instrument,
): Started {
  const { variables, settings, kind } = job;
  const paper =
    settings.schedule === 'paper' ? { tolerance: incumbent.best.tolerance, kind, seed: settings.seed } : undefined;
  const [{ model }, { stepSize }, noteTold] = [variables, settings, steps.noteTold.bind(steps)];
  const { start } = entryOf(job.method) as Required<MethodEntry>;
  return start({ model, backend, from, smoothness, instrument, stepSize, noteTold, paper });
}
