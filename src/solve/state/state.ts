import { missingSimdWarning } from '../../backend/cpu/missing-simd.js';
import { SinglePrecision } from '../../backend/cpu/single-precision.js';
import type { DeviceBackend } from '../../backend/types.js';
import { Backtracking } from '../../constants/backtracking.js';
import { NormRevision } from '../../constants/norm-revision.js';
import { SteadySteps } from '../../constants/steady-steps.js';
import { StepControl } from '../../constants/step-control.js';
import { entryOf } from '../../methods/table.js';
import type { ExactFinish } from '../../model/model.js';
import { type Evaluation, hasTerms, type Point } from '../../model/point.js';
import { exactFinishesFor } from '../devices/workload.js';
import { hasUserSteps } from '../options.js';
import type { Job } from '../set-up/job.js';
import type { Decision } from '../stages/decision.js';
import { InfeasibilitySearch } from '../stages/infeasibility-search.js';
import { StallTest } from '../stages/stall-test.js';
import type { Solution } from '../types.js';
import { Budget } from './budget.js';
import type { Clock, Ending } from './clock.js';
import { type Certified, Incumbent } from './incumbent.js';
import { type Process, pauseIsDue } from './process.js';

/** What the stages of one solve share. Its fields change only when the driver carries out a decision. */
export class SolveState {
  readonly budget: Budget;
  readonly incumbent: Incumbent;
  finishes!: readonly ExactFinish[];
  readonly infeasibility: InfeasibilitySearch;
  steps: StepControl = new StepControl();
  /** The f32 copies of the matrices, while the CPU iterates on those. */
  single: SinglePrecision | undefined;
  stallTest!: StallTest;
  /** Where the next run starts. */
  from!: Evaluation;

  constructor(
    public job: Job,
    /** The device is undefined while the solve is on the CPU. */
    public device: DeviceBackend | undefined,
    readonly clock: Clock,
    readonly warnings: Set<string>,
    readonly solveOnCpu: (job: Job) => Process<Solution>,
  ) {
    const { model, variables, settings } = job;
    this.budget = new Budget(settings.maxGradients, clock);
    this.incumbent = new Incumbent(job, this.budget);
    this.budget.gradients = variables.gradients ?? 0;
    this.infeasibility = new InfeasibilitySearch(job, this.budget, solveOnCpu);
    // The printed algorithms and a user's own steps are there to be observed, so the CPU takes them in Float64 throughout.
    this.equip(!device && settings.schedule === 'adaptive' && !hasUserSteps(settings));
    for (const warning of [model.proof.doubt, missingSimdWarning(model.matrices)])
      if (warning) this.warnings.add(warning);
  }

  /** Sets the steps up near the first point, in the working variables. */
  *beginSteps(at: Evaluation): Process<void> {
    const { job, incumbent, budget, warnings, clock } = this;
    if (job.variables.model.quadratic) return;
    const isProved = job.model.proof.bounds !== undefined;
    this.control(new Backtracking(incumbent.working, budget.affords, warnings.add.bind(warnings), at, isProved));
    yield* clock.run(this.steps.begin());
  }

  *carryOut(decision: Decision): Process<void> {
    if (decision.kind === 'restart') {
      const { from, afresh, cause } = decision;
      if (cause) this.warnings.add(`${cause}, so the solve restarted from its best point with shorter steps.`);
      if (afresh) this.startAfresh();
      this.from = from;
    } else if (decision.kind === 'move to the CPU') {
      const where = this.device ? 'on the CPU' : 'in Float64';
      if (decision.cause) this.warnings.add(`${decision.cause}, so the solve went on from its best point ${where}.`);
      this.device?.close();
      this.single?.release();
      this.device = this.single = undefined;
      // The back end that failed may have been wrong about the norm too.
      if (this.steps instanceof NormRevision) this.steps.estimate = undefined;
      this.startAfresh();
    } else if (decision.kind === 'restate') {
      const { single, incumbent } = this;
      single?.release();
      this.job = decision.job;
      incumbent.restate(decision.job);
      this.equip(single !== undefined);
      this.startAfresh();
      if (decision.from !== incumbent.best.at) this.from = incumbent.enter(decision.from);
      yield* this.beginSteps(this.from);
    }
  }

  /** Starts from the best point, and forgets how the solve has gone so far. */
  startAfresh(): void {
    const inF32 = this.steps.refines ? 'refined f32' : 'f32';
    this.stallTest = new StallTest(this.job, this.device || this.single ? inF32 : 'Float64', this.budget.gradients);
    this.from = this.incumbent.best.working;
  }

  private control(steps: StepControl): void {
    const { settings, method } = this.job;
    const refines = steps.refines && !entryOf(method).setsOwnSteps;
    this.steps = hasUserSteps(settings) ? new SteadySteps(steps, refines) : steps;
  }

  private equip(mayUseSingle: boolean): void {
    const { job, device } = this;
    const { quadratic, matrices, sets } = job.variables.model;
    this.finishes = exactFinishesFor(job, device?.lanes ?? 0);
    // A term's proximal map needs the point itself, and not a correction to it, so f32 is not refined there.
    if (quadratic && !entryOf(job.method).keepsRegrets) this.control(new NormRevision(quadratic, !hasTerms(sets)));
    this.single = this.steps.refines && mayUseSingle ? SinglePrecision.for(matrices) : undefined;
  }

  get ending(): Ending | undefined {
    return this.incumbent.converged ? { status: 'converged' } : this.budget.exhausted;
  }

  /** The value that growth and progress are judged against. It is Infinity until there is a certificate. */
  get startValue(): number {
    const { start, reference } = this.incumbent;
    return start && this.job.model.stopping.progressAt ? start.progress.value : reference;
  }

  /** Projects, certifies and reports a point in the working variables. */
  *check(point: Point, finish?: Certified['finish'], isReported = true): Process<Certified> {
    const { incumbent } = this;
    const evaluated = incumbent.evaluate(incumbent.working.feasible(point));
    if (pauseIsDue()) yield;
    const checked = incumbent.certify(evaluated, this.steps.measured, finish);
    if (isReported) incumbent.report(checked);
    return checked;
  }
}
