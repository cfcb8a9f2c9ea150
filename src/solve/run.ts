import type { Backend, Vec } from '../backend/types.js';
import type { Method } from '../methods/method.js';
import { startAdaptive, startPrinted } from '../methods/start.js';
import type { Frame } from '../problems/frame.js';
import { type Instrument, pose } from '../problems/pose.js';
import type { Evaluation, Pair, Point, Smoothness } from '../problems/problem.js';
import type { Clock } from './clock.js';
import type { Evaluator } from './evaluator.js';
import type { Job } from './job.js';
import type { StepLimits } from './tripwire.js';

/** One method on one back end, from one point with one set of constants. */
export interface Run {
  /** The most gradients that are under way and not yet counted. */
  readonly reserved: number;
  /**
   * Steps until a check is due, the clock interrupts, or `left` more gradients are taken.
   * @param likelyLast The coming check is expected to end the solve, so no steps should be started beside it.
   * @returns The answer, if it moved.
   * @throws StepTooLong
   */
  advance(left: number, likelyLast: boolean): Promise<Point | undefined>;
  /** Hears of a checked answer, around which it may refine. */
  follow(at: Evaluation): void;
  /** Waits for the steps under way, and counts them. */
  stop(): Promise<void>;
}

export interface RunSetup {
  readonly job: Job;
  readonly evaluator: Evaluator;
  readonly clock: Clock;
  /** The steps of all runs so far. A run adds its own. */
  readonly progress: { steps: number };
  readonly from: Evaluation;
  readonly smoothness: Smoothness;
  readonly tolerance: number;
  /** If set, every gradient is held against them. */
  readonly limits: StepLimits | undefined;
}

/**
 * The count of steps at which the next check is due: 2k² − 2. Checks √(8·steps) apart balance their cost against the
 * work done past the tolerance. All back ends keep to these counts, so they check the same iterates.
 */
export function nextCheck(steps: number): number {
  return 2 * (Math.floor(Math.sqrt(steps / 2 + 1)) + 1) ** 2 - 2;
}

export function startMethod(
  { job, from, smoothness, tolerance }: RunSetup,
  backend: Backend,
  instrument: Instrument,
): { readonly method: Method; readonly frames: Pair<Frame> } {
  const { model, settings, kind } = job;
  const { game, frames, scale } = pose(model, backend, smoothness, from, instrument);
  const start: Pair<Vec> = { x: frames.x.start, y: frames.y.start };
  const accuracy = (scale * tolerance) / frames.x.unit ** (kind === 'gap' ? 2 : 1);
  const method =
    settings.schedule === 'paper'
      ? startPrinted(job.method, game, start, { accuracy, moreau: kind === 'moreau', seed: settings.seed })
      : startAdaptive(job.method, game, start);
  return { method, frames };
}
