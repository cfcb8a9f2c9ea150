import { type CpuBackend, cpu } from '../../backend/cpu/backend.js';
import { SimdBackend } from '../../backend/cpu/simd-backend.js';
import { combine } from '../../backend/cpu/vectors.js';
import type { Vec } from '../../backend/types.js';
import { cpuLipschitzTest } from '../../constants/lipschitz-test.js';
import { type Method, STEPS_BETWEEN_REVIEWS } from '../../methods/method.js';
import type { Frame } from '../../model/frame.js';
import { type Gradient, gradientWork, type Smoothness } from '../../model/model.js';
import { bothOf, type Evaluation, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { thinMatrix } from '../set-up/job.js';
import { type Process, pauseIsDue } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { nextCheck, type Run, startMethod } from './run.js';

/** The run looks at the clock after this many multiply-adds. */
const WORK_BETWEEN_LOOKS = 2 ** 16;
/** With fewer coordinates, plain loops are as quick as calls of kernels. */
const LEAST_SIMD_COORDINATES = 256;

/** A run whose steps take effect at once. */
export class CpuRun implements Run {
  private readonly backend: CpuBackend;
  private readonly method: Method;
  private readonly frames: Pair<Frame>;
  private readonly stepsBetweenLooks: number;
  private sinceReview = 0;

  constructor(
    private readonly state: SolveState,
    smoothness: Smoothness | undefined,
  ) {
    const { job, budget, single } = state;
    const { sets, source } = job.variables.model;
    const { blackBox } = source;
    const coordinates = sets.x.dimension + sets.y.dimension;
    // A user's gradients get ordinary arrays.
    const isLarge = single || (coordinates >= LEAST_SIMD_COORDINATES && !blackBox);
    this.backend = isLarge ? new SimdBackend(coordinates, single, thinMatrix(job)) : cpu;
    const { limits } = state.steps;
    const started = startMethod(state, smoothness, this.backend, (side: Side, gradient: Gradient): Gradient => {
      const lipschitzTest = limits && cpuLipschitzTest(side, limits);
      return (out: Vec, own: Vec, other: Vec): void => {
        budget.gradients += 1 / 2;
        gradient(out, own, other);
        lipschitzTest?.observe(out, own, other);
      };
    });
    [this.method, this.frames] = [started.method, started.frames];
    // The cost of a user's gradient is unknown.
    this.stepsBetweenLooks = blackBox ? 1 : Math.ceil(WORK_BETWEEN_LOOKS / gradientWork(job.model));
  }

  *advance(): Process<Point | undefined> {
    const { method } = this;
    const { budget, clock, single, incumbent } = this.state;
    if (single) yield* clock.run(single.copy());
    if (pauseIsDue()) yield;
    if (clock.interruption) return undefined;
    const [end, most] = [nextCheck(budget.steps, incumbent.best.isNear), budget.gradients + budget.left];
    let moved = false;
    while (budget.steps < end && budget.gradients < most) {
      budget.steps++;
      if (method.review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS) {
        method.review();
        this.sinceReview = 0;
      } else if (method.step()) {
        moved = true;
      }
      if (budget.steps % this.stepsBetweenLooks !== 0 || !pauseIsDue()) continue;
      yield;
      if (clock.interruption) break;
    }
    if (pauseIsDue()) yield;
    if (moved) return this.decode(method);
    // A long inner solve needs refinement as much as the answer does.
    if (method.iterate && this.frames.x.origin && budget.affords(1))
      this.follow(incumbent.working.evaluate(incumbent.working.feasible(this.decode(method.iterate))));
    return undefined;
  }

  follow(at: Evaluation): void {
    for (const side of SIDES) {
      this.frames[side].follow(at[side], at.field[side]);
      this.frames[side].shift();
    }
  }

  stop(): undefined {
    this.backend.close();
  }

  private decode(values: Pair<Vec>): Point {
    return bothOf((side: Side): Float64Array => {
      const [{ origin, unit }, own] = [this.frames[side], values[side] as Float64Array];
      return origin ? combine(new Float64Array(own.length), unit, own, 1, origin) : own.slice();
    });
  }
}
