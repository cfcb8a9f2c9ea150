import { missingSimdWarning } from '../../backend/cpu/heap.js';
import { SinglePrecision } from '../../backend/cpu/single-precision.js';
import type { DeviceBackend } from '../../backend/types.js';
import { Backtracking } from '../../constants/backtracking.js';
import { NormRevision } from '../../constants/norm-revision.js';
import { takesSteps } from '../../methods/start.js';
import type { ExactFinish } from '../../model/model.js';
import type { Evaluation, Point } from '../../model/point.js';
import { exactFinishesFor } from '../devices/workload.js';
import type { Job } from '../set-up/job.js';
import { InfeasibilitySearch } from '../stages/infeasibility-search.js';
import { StallTest } from '../stages/stall-test.js';
import type { Solution } from '../types.js';
import { Budget } from './budget.js';
import type { Clock, Ending } from './clock.js';
import { type Certified, Incumbent } from './incumbent.js';
import { type Process, pauseIsDue } from './process.js';

/** What the driver and the recoveries share in one solve. */
export class SolveState {
  readonly budget: Budget;
  readonly incumbent: Incumbent;
  finishes!: readonly ExactFinish[];
  readonly infeasibility: InfeasibilitySearch;
  /** For step sizes: a quadratic problem has the first of these, and any other the second. */
  norm: NormRevision | undefined;
  backtracking: Backtracking | undefined;
  /** Set while the CPU iterates on f32 copies of the matrices. */
  single: SinglePrecision | undefined;
  stallTest!: StallTest;
  /** Where the next run starts. */
  from!: Evaluation;

  constructor(
    public job: Job,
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
    this.infeasibility = new InfeasibilitySearch(job, this.budget, solveOnCpu);
    this.equip(!device && settings.schedule === 'adaptive');
    for (const warning of [model.doubt, missingSimdWarning(model.matrices)]) if (warning) this.warnings.add(warning);
  }

  /** Goes over to another statement of the same problem, and starts again from a point in the user's units. */
  *restate(job: Job, from: Point): Process<void> {
    const { single } = this;
    single?.release();
    this.job = job;
    this.incumbent.restate(job);
    this.equip(single !== undefined);
    this.restartAfresh();
    if (from !== this.incumbent.best.at) this.from = this.incumbent.enter(from);
    yield* this.beginBacktracking(this.from);
  }

  /** Measures the smoothness near a point in the working variables, unless f is quadratic. */
  *beginBacktracking(at: Evaluation): Process<void> {
    const { job, incumbent, budget, warnings, clock } = this;
    if (job.variables.model.quadratic) return;
    this.backtracking = new Backtracking(incumbent.working, budget.affords, warnings.add.bind(warnings), at);
    yield* clock.run(this.backtracking.begin());
  }

  private equip(mayUseSingle: boolean): void {
    const { job, device } = this;
    const { quadratic, matrices } = job.variables.model;
    this.finishes = exactFinishesFor(job, device?.lanes ?? 0);
    this.norm = quadratic && takesSteps(job.method) ? new NormRevision(quadratic) : undefined;
    this.single = this.norm && mayUseSingle ? SinglePrecision.for(matrices) : undefined;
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

  restartFrom({ working }: Certified): undefined {
    this.from = working;
  }

  /** From the best point, forgetting how the solve has gone so far. */
  restartAfresh(): undefined {
    this.stallTest = new StallTest(this.job, !this.device && !this.single, this.budget.gradients);
    this.restartFrom(this.incumbent.best);
  }
}
