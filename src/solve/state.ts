import { missingSimdWarning } from '../backend/cpu/heap.js';
import { SinglePrecision } from '../backend/cpu/single-precision.js';
import { norm, scaled } from '../backend/cpu/vectors.js';
import type { DeviceBackend } from '../backend/types.js';
import type { Backtracking } from '../constants/backtracking.js';
import { NormRevision } from '../constants/norm-revision.js';
import { takesSteps } from '../methods/start.js';
import type { ExactFinish } from '../problems/model.js';
import { bothOf, type Evaluation, type Point, pointNorm, SIDES, type Side } from '../problems/point.js';
import { Budget, CHECK_GRADIENTS } from './budget.js';
import type { Clock, Ending } from './clock.js';
import { type Certified, Incumbent } from './incumbent.js';
import type { Job } from './job.js';
import { ObstacleSearch } from './obstacle-search.js';
import { type Process, pauseIsDue } from './process.js';
import { StallTest } from './stall-test.js';
import type { Solution } from './types.js';
import { exactFinishesFor } from './workload.js';

const VANISHED = 1e-9;

/** What the driver and the recoveries share in one solve. */
export class SolveState {
  readonly budget: Budget;
  readonly incumbent: Incumbent;
  readonly finishes: readonly ExactFinish[];
  readonly obstacles: ObstacleSearch;
  /** For step sizes: a quadratic problem has the first of these, and any other the second. */
  readonly norm: NormRevision | undefined;
  backtracking: Backtracking | undefined;
  /** Set while the CPU iterates on f32 copies of the matrices. */
  single: SinglePrecision | undefined;
  stallTest!: StallTest;
  /** Where the next run starts. */
  from!: Evaluation;
  private nextOriginTry = 0;

  constructor(
    readonly job: Job,
    /** Undefined on the CPU. */
    public device: DeviceBackend | undefined,
    readonly clock: Clock,
    readonly warnings: Set<string>,
    solveOnCpu: (job: Job) => Process<Solution>,
  ) {
    const { model, variables, settings } = job;
    this.budget = new Budget(settings.maxGradients, clock);
    this.incumbent = new Incumbent(job, this.budget);
    this.budget.gradients = variables.gradients ?? 0;
    this.finishes = exactFinishesFor(job, device?.lanes ?? 0);
    this.obstacles = new ObstacleSearch(job, this.budget, solveOnCpu);
    const { quadratic } = variables.model;
    this.norm = quadratic && takesSteps(job.method) ? new NormRevision(quadratic) : undefined;
    if (this.norm && !device && settings.schedule === 'adaptive')
      this.single = SinglePrecision.for(variables.model.matrices);
    for (const warning of [model.doubt, missingSimdWarning(model.matrices)]) if (warning) this.warnings.add(warning);
  }

  get ending(): Ending | undefined {
    return this.incumbent.converged ? { status: 'converged' } : this.budget.exhausted;
  }

  /** What growth and progress are judged against; Infinity until there is a certificate. */
  get startValue(): number {
    const { start, reference } = this.incumbent;
    return start && this.job.model.progressAt ? start.progress.value : reference;
  }

  /** Projects and certifies a point in the working variables. */
  *check(point: Point, finish?: Certified['finish']): Process<Certified> {
    const { incumbent } = this;
    const evaluated = incumbent.evaluate(incumbent.working.feasible(point));
    if (pauseIsDue()) yield;
    return incumbent.certify(evaluated, this.backtracking?.smoothness, finish);
  }

  /** Near a solution with a player at the origin, terms vanish and no relative test is met. So that point is tried itself. */
  *tryOrigin({ working, finish }: Certified): Process<void> {
    const { incumbent, budget, job } = this;
    const relative = job.settings.tolerance === undefined || job.model.constraints;
    if (!relative || incumbent.converged || budget.gradients < this.nextOriginTry) return;
    const small = VANISHED * Math.max(pointNorm(working), pointNorm(incumbent.start?.working ?? working));
    const vanished = bothOf((side: Side): boolean => norm(working[side]) < small);
    if (!SIDES.some((side: Side): boolean => vanished[side] && norm(working[side]) > 0)) return;
    if (!budget.affords(CHECK_GRADIENTS)) return;
    this.nextOriginTry = 2 * budget.gradients;
    yield* this.check(
      bothOf((side: Side): Float64Array => scaled(vanished[side] ? 0 : 1, working[side])),
      finish,
    );
  }

  restartFrom({ working }: Certified): undefined {
    this.from = working;
  }

  /** From the best point, forgetting how the solve has gone so far. */
  restartAfresh(): undefined {
    this.stallTest = new StallTest(this.job, !this.device && !this.single, this.budget.gradients);
    this.restartFrom(this.incumbent.best);
  }
}
