import type { DeviceBackend } from '../backend/types.js';
import type { Certified } from '../certificates/measure.js';
import type { Backtracking } from '../constants/backtracking.js';
import { NormRevision } from '../constants/norm-revision.js';
import type { ExactFinish } from '../problems/model.js';
import type { Evaluation, Point } from '../problems/point.js';
import { Budget } from './budget.js';
import type { Clock, Ending } from './clock.js';
import { Incumbent } from './incumbent.js';
import type { Job } from './job.js';
import { StallTest } from './stall-test.js';
import { exactFinishFor } from './workload.js';

/** What the driver and the recoveries share in one solve. */
export class SolveState {
  readonly budget: Budget;
  readonly incumbent: Incumbent;
  readonly warnings: Set<string> = new Set();
  readonly finish: ExactFinish | undefined;
  /** A quadratic problem has the first of these, and any other the second. */
  readonly norm: NormRevision | undefined;
  backtracking: Backtracking | undefined;
  stallTest!: StallTest;
  /** Where the next run starts. */
  from!: Evaluation;

  constructor(
    readonly job: Job,
    /** Undefined on the CPU. */
    public device: DeviceBackend | undefined,
    readonly clock: Clock,
  ) {
    const { model, variables, settings } = job;
    this.budget = new Budget(settings.maxGradients, clock);
    this.incumbent = new Incumbent(job, this.budget);
    this.finish = exactFinishFor(job, device?.lanes ?? 0);
    this.norm = variables.model.quadratic && new NormRevision(variables.model.quadratic);
    if (model.doubt) this.warnings.add(model.doubt);
  }

  get ending(): Ending | undefined {
    return this.incumbent.converged ? { status: 'converged' } : this.budget.exhausted;
  }

  /** The first certificate; Infinity until there is one. */
  get startValue(): number {
    return this.incumbent.start?.value ?? Infinity;
  }

  /** Projects and certifies a point in the working variables. */
  check(point: Point): Certified {
    const { incumbent } = this;
    return incumbent.certify(incumbent.evaluate(incumbent.working.feasible(point)), this.backtracking?.smoothness);
  }

  restartFrom({ working }: Certified): undefined {
    this.from = working;
  }

  /** From the best point, forgetting how the solve has gone so far. */
  restartAfresh(): undefined {
    this.stallTest = new StallTest(this.job, !this.device, this.budget.gradients, this.startValue);
    this.restartFrom(this.incumbent.best);
  }
}
