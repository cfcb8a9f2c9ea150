import { cpu } from '../backend/cpu/backend.js';
import type { Vec } from '../backend/types.js';
import { cpuLipschitzTest } from '../constants/lipschitz-test.js';
import { type Method, STEPS_BETWEEN_REVIEWS } from '../methods/method.js';
import { type Gradient, gradientWork, type Smoothness } from '../problems/model.js';
import type { Point, Side } from '../problems/point.js';
import { nextCheck, type Run, startMethod } from './run.js';
import type { SolveState } from './state.js';

/** Multiply-adds between looks at the clock. */
const WORK_BETWEEN_LOOKS = 2 ** 16;

/** A run whose steps take effect at once. */
export class CpuRun implements Run {
  private readonly method: Method;
  private readonly stepsBetweenLooks: number;
  private sinceReview = 0;

  constructor(
    private readonly state: SolveState,
    smoothness: Smoothness,
  ) {
    const { job, budget } = state;
    const limits = state.backtracking?.limits;
    this.method = startMethod(state, smoothness, cpu, (side: Side, gradient: Gradient): Gradient => {
      const lipschitzTest = limits && cpuLipschitzTest(side, limits);
      return (out: Vec, own: Vec, other: Vec): void => {
        budget.gradients += 1 / 2;
        gradient(out, own, other);
        lipschitzTest?.observe(out, own, other);
      };
    }).method;
    // The cost of a user's gradient is unknown.
    this.stepsBetweenLooks = job.model.blackBox ? 1 : Math.ceil(WORK_BETWEEN_LOOKS / gradientWork(job.model));
  }

  async advance(): Promise<Point | undefined> {
    const { method } = this;
    const { budget, clock } = this.state;
    const [end, most] = [nextCheck(budget.steps), budget.gradients + budget.left];
    let moved = false;
    while (budget.steps < end && budget.gradients < most) {
      budget.steps++;
      if (method.review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS) {
        method.review();
        this.sinceReview = 0;
      } else if (method.step()) {
        moved = true;
      }
      if (budget.steps % this.stepsBetweenLooks !== 0 || !clock.pauseIsDue) continue;
      await clock.pause();
      if (clock.interruption) break;
    }
    return moved ? { x: (method.x as Float64Array).slice(), y: (method.y as Float64Array).slice() } : undefined;
  }
}
