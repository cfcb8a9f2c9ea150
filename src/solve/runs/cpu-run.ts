import { type CpuBackend, cpu } from '../../backend/cpu/backend.js';
import { SimdBackend } from '../../backend/cpu/simd-backend.js';
import { combine } from '../../backend/cpu/vectors.js';
import type { Vec } from '../../backend/types.js';
import { cpuLipschitzTest } from '../../constants/lipschitz-test.js';
import { type Method, type PlannedMethod, STEPS_BETWEEN_REVIEWS } from '../../methods/method.js';
import type { Frame } from '../../model/frame.js';
import { type Gradient, gradientWork, type Smoothness, userCodeOf } from '../../model/model.js';
import { bothOf, type Evaluation, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { thinMatrix } from '../set-up/job.js';
import { type Process, pauseIsDue } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { nextCheck, nextUserCheck, type Run, startMethod } from './run.js';

/** The run looks at the clock after this many multiply-adds. */
const WORK_BETWEEN_LOOKS = 2 ** 16;
/** With fewer coordinates, plain loops are as quick as calls of kernels. */
const LEAST_SIMD_COORDINATES = 256;

/** A run whose steps take effect at once. */
export class CpuRun implements Run {
  private readonly backend: CpuBackend;
  private readonly method: Method | PlannedMethod;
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
    // The cost of a user's gradient or step is unknown.
    this.stepsBetweenLooks =
      'plan' in this.method || userCodeOf(job.model) ? 1 : Math.ceil(WORK_BETWEEN_LOOKS / gradientWork(job.model));
  }

  *advance(): Process<Point | undefined> {
    const { method } = this;
    const { budget, clock, single, incumbent } = this.state;
    if (single) yield* clock.run(single.copy());
    if (pauseIsDue()) yield;
    if (clock.interruption) return undefined;
    const end = nextUserCheck(this.state, budget.steps) ?? nextCheck(budget.steps, incumbent.best.isNear);
    let moved = false;
    while (budget.steps < end && budget.left > 0) {
      budget.steps++;
      if (method.review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS) {
        method.review();
        this.sinceReview = 0;
      } else if ('plan' in method ? this.takePlanned(method) : method.step()) {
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

  /** Takes the next step, unless the budget has no room for it. */
  private takePlanned(method: PlannedMethod): boolean {
    const { budget } = this.state;
    const { gradients, numbers, run } = method.plan();
    budget.allowForStep(gradients);
    if (budget.left <= 0) return false;
    run(numbers);
    return true;
  }

  private decode(values: Pair<Vec>): Point {
    return bothOf((side: Side): Float64Array => {
      const [{ origin, unit }, own] = [this.frames[side], values[side] as Float64Array];
      return origin ? combine(new Float64Array(own.length), unit, own, 1, origin) : own.slice();
    });
  }
}
