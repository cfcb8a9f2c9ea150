import { SlowProgress } from '../../constants/slow-progress.js';
import type { ExactFinish, Viewpoint } from '../../model/model.js';
import { unchanged } from '../../model/wrappers/rescaled.js';
import { hasUserSteps } from '../options.js';
import { withStatement } from '../set-up/job.js';
import type { Certified } from '../state/incumbent.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { CONTINUE, type Decision } from './decision.js';

const MOST_RESTATEMENTS = 12;
/** After this many restatements in a row that brought nothing, the solve keeps to the problem as it was posed. */
const MOST_FAILURES = 4;
/** An exact finish can reach this error, relative to the terms. */
const EXACT = 1e-11;
const MOST_POLISHES = 2;
const FIRST_LOOK = 128;
/** A solve is slow if its error falls by less than this while the gradients spent on one statement double. */
const SLOW = 0.1;

/**
 * Decides when a solve goes over to another statement of its problem: one that is measured from the best point, without the
 * bounds and costs that are far out of play there. Every check is still of the whole problem, so a statement that dropped
 * too much can cost time but never a wrong answer.
 */
export class Restating {
  private count = 0;
  private failures = 0;
  private polishes = 0;
  /** Identifies what the present statement leaves out. It is 0 for the problem as posed. */
  private key = 0;
  /** The best point when the present statement was made. */
  private anchor: Certified | undefined;
  private finished: Certified | undefined;
  private startedAt = 0;
  private progress = new SlowProgress(FIRST_LOOK, SLOW);

  constructor(private readonly state: SolveState) {}

  /** The present statement has brought the solve closer, so there is no reason yet to doubt that it has an answer. */
  private get isAdvancing(): boolean {
    const { best, start } = this.state.incumbent;
    const anchor = this.anchor ?? start;
    if (!anchor) return false;
    const isRanked = best.feasible || this.state.job.model.stopping.progressAt !== undefined;
    return isRanked
      ? best.progress.value < anchor.progress.value / 2 || (best.feasible && !anchor.feasible)
      : best.excess < anchor.excess / 2;
  }

  /** The first restatements are cheaper than a search for proof that there is no answer, so they come before it. */
  get isPromising(): boolean {
    return (
      this.isAdvancing ||
      (this.finished !== undefined && this.count < 2 && this.state.job.model.setUp.restated !== undefined)
    );
  }

  /** A finish that needed no iterations is nearly free, so it is repeated until its answer has all the digits. */
  get wantsDigits(): boolean {
    const { incumbent, budget } = this.state;
    const { error, finish } = incumbent.best;
    return (
      finish !== undefined && error > EXACT && budget.steps === 0 && this.polishes < MOST_POLISHES && !budget.exhausted
    );
  }

  get isPolishing(): boolean {
    return this.polishes > 0;
  }

  /** Starts counting the gradients that are spent on a new statement. */
  noteStatement(): void {
    if (this.count === 0) return;
    this.startedAt = this.state.budget.gradients;
    this.progress = new SlowProgress(Math.max(FIRST_LOOK, this.startedAt / 2), SLOW);
  }

  noteFinish(checked: Certified): void {
    this.finished = checked;
  }

  atStart(): Process<Decision> {
    return this.restate({ refining: true, isStart: true });
  }

  /** Restates if an exact finish has done all that it can, or the iterations are slow. */
  *ifDue(latest?: Certified): Process<Decision> {
    const { finishes, budget, incumbent } = this.state;
    const { finished } = this;
    this.finished = undefined;
    const isSpent =
      finished !== undefined && finishes.some(({ exhausted }: ExactFinish): boolean => exhausted === true);
    if (isSpent || finished?.isNear) return yield* this.restate({ refining: true, isStart: false }, finished);
    const isSlow = latest && this.progress.isSlow(budget.gradients - this.startedAt, incumbent.best.excess);
    return isSlow ? yield* this.restate({ refining: false, isStart: false }) : CONTINUE;
  }

  afterStall(byRounding: boolean): Process<Decision> {
    return this.restate({ refining: byRounding, isStart: false });
  }

  private *restate(why: Pick<Viewpoint, 'refining' | 'isStart'>, finished?: Certified): Process<Decision> {
    const { state } = this;
    const { job, incumbent, budget, clock } = state;
    const { model, settings } = job;
    if (
      !model.setUp.restated ||
      settings.schedule === 'paper' ||
      settings.scaling === 'none' ||
      hasUserSteps(settings) ||
      (state.ending && !this.wantsDigits) ||
      !budget.affords(8)
    )
      return CONTINUE;
    const caution = this.isAdvancing || this.count === 0 ? 0 : this.failures + 1;
    const isOver = this.count >= MOST_RESTATEMENTS || caution > MOST_FAILURES;
    const { at } = model.stopping.payoffs && finished ? finished : incumbent.best;
    const found = isOver
      ? undefined
      : yield* clock.run(model.setUp.restated({ ...why, at, start: (incumbent.start ?? incumbent.best).at, caution }));
    const isNew = found && (found.from !== undefined || (why.refining && !why.isStart && caution <= 1));
    if (!isNew && (found?.key ?? 0) === this.key && (found || job.statement.model === model)) {
      // The same statement is kept for as long as each look finds that it has brought the solve closer.
      if (this.count > 0) [this.failures, this.anchor] = [caution, incumbent.best];
      return CONTINUE;
    }
    const statement = found ? yield* clock.run(found.build()) : unchanged(model);
    const next = statement && (yield* clock.run(withStatement(job, statement)));
    if (!next) return CONTINUE;
    this.count++;
    if (incumbent.converged) this.polishes++;
    [this.failures, this.key, this.anchor] = [caution, found?.key ?? 0, incumbent.best];
    return { kind: 'restate', job: next, from: found?.from ?? at };
  }
}
