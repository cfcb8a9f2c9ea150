import { cpu } from '../backend/cpu/backend.js';
import type { Vec } from '../backend/types.js';
import { type Method, STEPS_BETWEEN_REVIEWS } from '../methods/method.js';
import { type Gradient, gradientWork, type Point, type Side } from '../problems/problem.js';
import { nextCheck, type Run, type RunSetup, startMethod } from './run.js';
import { cpuTripwire } from './tripwire.js';

/** Multiply-adds between looks at the clock. */
const WORK_BETWEEN_LOOKS = 2 ** 16;

/** A run whose steps take effect at once. */
export class CpuRun implements Run {
  readonly reserved: number = 0;
  private readonly method: Method;
  private readonly stepsBetweenLooks: number;
  private sinceReview = 0;

  constructor(private readonly setup: RunSetup) {
    const { job, evaluator, limits } = setup;
    this.method = startMethod(setup, cpu, (side: Side, gradient: Gradient): Gradient => {
      const tripwire = limits && cpuTripwire(side, limits);
      return (out: Vec, own: Vec, other: Vec): void => {
        evaluator.gradients += 1 / 2;
        gradient(out, own, other);
        tripwire?.observe(out, own, other);
      };
    }).method;
    // The cost of a user's gradient is unknown.
    this.stepsBetweenLooks =
      job.model.family === 'smooth' ? 1 : Math.ceil(WORK_BETWEEN_LOOKS / gradientWork(job.model));
  }

  async advance(left: number): Promise<Point | undefined> {
    const { method } = this;
    const { evaluator, clock, progress } = this.setup;
    const [end, budget] = [nextCheck(progress.steps), evaluator.gradients + left];
    let moved = false;
    while (progress.steps < end && evaluator.gradients < budget) {
      progress.steps++;
      if (method.review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS) {
        method.review();
        this.sinceReview = 0;
      } else if (method.step()) {
        moved = true;
      }
      if (progress.steps % this.stepsBetweenLooks !== 0 || !clock.pauseIsDue) continue;
      await clock.pause();
      if (clock.interruption) break;
    }
    return moved ? { x: (method.x as Float64Array).slice(), y: (method.y as Float64Array).slice() } : undefined;
  }

  follow(): void {}

  async stop(): Promise<void> {}
}
