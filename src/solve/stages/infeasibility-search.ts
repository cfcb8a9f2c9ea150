import { isSolvable } from '../../certificates/measure.js';
import { SlowProgress } from '../../constants/slow-progress.js';
import type { Model } from '../../model/model.js';
import { hasUserSteps, readOptions } from '../options.js';
import { createJob, type Job } from '../set-up/job.js';
import { type Budget, CHECK_GRADIENTS } from '../state/budget.js';
import type { Ending } from '../state/clock.js';
import type { Process } from '../state/process.js';
import type { Solution, SolveOptions } from '../types.js';

const FIRST_LOOK = 250;
/** A solve whose certificate falls by less than this while its gradients double may have no saddle point. */
const SLOW = 0.1;
/** The gradients that a search may always take: while the solve may yet converge, and once it has failed. */
const LEAST_GRADIENTS = { meanwhile: 250, afterFailure: 4000 };

/** Looks for proof that a problem has no saddle point, by solving the problems that its model offers for that. */
export class InfeasibilitySearch {
  private settled: boolean;
  private readonly progress: SlowProgress;
  private searchedAt = 0;

  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
    private readonly solve: (job: Job) => Process<Solution>,
  ) {
    this.settled = !job.model.strategy.infeasibility || isSolvable(job.model);
    // Under a small budget the second look, which is the first that can find the solve slow, leaves room for a search.
    this.progress = new SlowProgress(Math.min(FIRST_LOOK, job.settings.maxGradients / 8), SLOW);
  }

  /** After a search that proved nothing either way, the next waits until the solve has done far more. */
  isDue(excess: number, finishFailed: boolean): boolean {
    const { gradients } = this.budget;
    // Steps that the user sets are often slow, and a search would add its gradients to theirs.
    if (hasUserSteps(this.job.settings)) return false;
    if (this.settled || gradients < 8 * this.searchedAt) return false;
    return this.progress.isSlow(gradients, excess, finishFailed) || finishFailed;
  }

  /** The search's gradients count as the solve's. It takes no more than the solve has used, nor over half of the rest. */
  *run(hasFailed = false): Process<Ending | undefined> {
    if (this.settled) return undefined;
    const { job, budget } = this;
    const left = budget.left - budget.reserved;
    const allowed = hasFailed
      ? Math.min(Math.max(budget.gradients, LEAST_GRADIENTS.afterFailure), left)
      : Math.min(Math.max(budget.gradients, LEAST_GRADIENTS.meanwhile), left / 2);
    if (allowed < CHECK_GRADIENTS) return undefined;
    const end = budget.gradients + allowed;
    [this.settled, this.searchedAt] = [true, Math.max(budget.gradients, FIRST_LOOK)];
    for (const building of job.model.strategy.infeasibility?.() ?? []) {
      const auxiliary = yield* budget.clock.run(building);
      if (!auxiliary) continue;
      const { model, verdict } = auxiliary;
      let found = yield* this.solveUntil(end, model, {});
      const conclusive = found?.status === 'converged';
      // The check wants all the digits, which iterations give only when asked.
      if (found && conclusive && !found.finish && !verdict(found))
        found = yield* this.solveUntil(end, model, { x0: found.x, y0: found.y, tolerance: Number.MIN_VALUE });
      const proof = found && verdict(found);
      if (proof) return { status: 'diverged', proved: true, ...proof };
      this.settled &&= conclusive;
      // A later auxiliary problem names the cause only if this one has proved that it does not.
      if (!conclusive) break;
    }
    return undefined;
  }

  /** Solves a side problem before the count of gradients reaches `end`. The result is undefined if there is no room. */
  private *solveUntil(end: number, model: Model, options: SolveOptions): Process<Solution | undefined> {
    const maxGradients = end - this.budget.gradients;
    if (maxGradients < CHECK_GRADIENTS) return undefined;
    const settings = readOptions('solve', { backend: 'cpu', maxGradients, ...options });
    const found = yield* this.solve(createJob(model, settings, 0));
    this.budget.gradients += found.gradients;
    return found;
  }
}
