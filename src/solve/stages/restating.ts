import type { ExactFinish, Viewpoint } from '../../model/model.js';
import { unchanged } from '../../model/wrappers/rescaled.js';
import { withStatement } from '../set-up/job.js';
import type { Certified } from '../state/incumbent.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';

const MOST_RESTATEMENTS = 12;
/** After this many in a row that brought nothing, the solve keeps to the problem as it was posed. */
const MOST_FAILURES = 4;
/** An exact finish can reach this error, relative to the terms. */
const EXACT = 1e-11;
const MOST_POLISHES = 2;
const FIRST_LOOK = 128;
/** A solve is slow if its error falls by less than this while the gradients spent on one statement double. */
const PROGRESS = 0.1;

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
  private nextLook = FIRST_LOOK;
  private mark = Infinity;

  constructor(private readonly state: SolveState) {}

  /** The present statement has brought the solve closer, so there is no reason yet to doubt that it has an answer. */
  private get isAdvancing(): boolean {
    const { best, start } = this.state.incumbent;
    const anchor = this.anchor ?? start;
    if (!anchor) return false;
    const isRanked = best.feasible || this.state.job.model.progressAt !== undefined;
    return isRanked
      ? best.progress.value < anchor.progress.value / 2 || (best.feasible && !anchor.feasible)
      : best.excess < anchor.excess / 2;
  }

  /** The first restatements are cheaper than a search for proof that there is no answer, so they come before it. */
  get isPromising(): boolean {
    return (
      this.isAdvancing || (this.finished !== undefined && this.count < 2 && this.state.job.model.restated !== undefined)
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

  hearOfFinish(checked: Certified): void {
    this.finished = checked;
  }

  atStart(): Process<boolean> {
    return this.restate({ refining: true, isStart: true });
  }

  /** Restates if an exact finish has done all that it can, or the iterations are slow. True if it did. */
  *ifDue(latest?: Certified): Process<boolean> {
    const { finishes, budget, incumbent } = this.state;
    const { finished } = this;
    this.finished = undefined;
    const isSpent =
      finished !== undefined && finishes.some(({ exhausted }: ExactFinish): boolean => exhausted === true);
    if (isSpent || finished?.isNear) return yield* this.restate({ refining: true, isStart: false }, finished);
    const spent = budget.gradients - this.startedAt;
    if (!latest || spent < this.nextLook) return false;
    const isSlow = !(incumbent.best.excess < PROGRESS * this.mark);
    [this.mark, this.nextLook] = [incumbent.best.excess, 2 * spent];
    return isSlow && (yield* this.restate({ refining: false, isStart: false }));
  }

  afterStall(byRounding: boolean): Process<boolean> {
    return this.restate({ refining: byRounding, isStart: false });
  }

  private *restate(why: Pick<Viewpoint, 'refining' | 'isStart'>, finished?: Certified): Process<boolean> {
    const { state } = this;
    const { job, incumbent, budget, clock } = state;
    const { model, settings } = job;
    if (!model.restated || settings.schedule === 'paper' || (state.ending && !this.wantsDigits) || !budget.affords(8))
      return false;
    const caution = this.isAdvancing || this.count === 0 ? 0 : this.failures + 1;
    const isOver = this.count >= MOST_RESTATEMENTS || caution > MOST_FAILURES;
    const { at } = model.payoffs && finished ? finished : incumbent.best;
    const found = isOver
      ? undefined
      : yield* clock.run(model.restated({ ...why, at, start: (incumbent.start ?? incumbent.best).at, caution }));
    const isNew = found && (found.from !== undefined || (why.refining && !why.isStart && caution <= 1));
    if (!isNew && (found?.key ?? 0) === this.key && (found || job.statement.model === model)) {
      // The same statement is kept for as long as each look finds that it has brought the solve closer.
      if (this.count > 0) [this.failures, this.anchor] = [caution, incumbent.best];
      return false;
    }
    const statement = found ? yield* clock.run(found.build()) : unchanged(model);
    const next = statement && (yield* clock.run(withStatement(job, statement)));
    if (!next) return false;
    yield* state.restate(next, found?.from ?? at);
    this.count++;
    if (incumbent.converged) this.polishes++;
    [this.failures, this.key, this.anchor] = [caution, found?.key ?? 0, incumbent.best];
    [this.startedAt, this.nextLook, this.mark] = [
      budget.gradients,
      Math.max(FIRST_LOOK, budget.gradients / 2),
      Infinity,
    ];
    return true;
  }
}
