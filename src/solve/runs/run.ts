import type { Backend, Vec } from '../../backend/types.js';
import type { StepLimits } from '../../constants/lipschitz-test.js';
import { cfr } from '../../methods/first-order/cfr.js';
import { regretsAt } from '../../methods/first-order/cfr-start.js';
import type { Method } from '../../methods/method.js';
import { startAdaptive, startPrinted, takesSteps } from '../../methods/start.js';
import type { Frame } from '../../model/frame.js';
import type { Smoothness } from '../../model/model.js';
import type { Evaluation, Pair, Point } from '../../model/point.js';
import { type Instrument, pose, poseSequenceForm } from '../../model/pose.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';

const SHORT_SOLVE = 48;

/** One method on one back end, from one point with one set of constants. */
export interface Run {
  /**
   * Steps until a check is due or the budget ends. Gives the answer, if it moved.
   * @throws StepTooLong
   */
  advance(): Process<Point | undefined>;
  /** Hears of a checked answer, around which it may refine. */
  follow(at: Evaluation): void;
  /** Waits for the steps under way, counts them, and frees what it holds. */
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

/** What each gradient is held against. Only a model with proved constants needs no such test. */
export function stepLimits({ job, backtracking }: SolveState): StepLimits | undefined {
  return job.model.bounds ? undefined : backtracking?.limits;
}

export function startMethod(
  { job, from, incumbent }: SolveState,
  smoothness: Smoothness | undefined,
  backend: Backend,
  instrument: Instrument,
): { readonly method: Method; readonly frames: Pair<Frame> } {
  const { variables, settings, kind } = job;
  if (!takesSteps(job.method)) {
    const { game, frames } = poseSequenceForm(variables.model, backend, from, instrument);
    return { method: cfr(game, regretsAt(variables.model, from)), frames };
  }
  const { game, frames, scale } = pose(variables.model, backend, smoothness as Smoothness, from, instrument);
  const start: Pair<Vec> = { x: frames.x.start, y: frames.y.start };
  const accuracy = (scale * incumbent.best.tolerance) / frames.x.unit ** (kind === 'gap' ? 2 : 1);
  const method =
    settings.schedule === 'paper'
      ? startPrinted(job.method, game, start, { accuracy, moreau: kind === 'moreau', seed: settings.seed })
      : startAdaptive(job.method, game, start);
  return { method, frames };
}
