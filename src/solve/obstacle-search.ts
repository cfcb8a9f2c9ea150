import { isSolvable } from '../certificates/measure.js';
import type { Budget } from './budget.js';
import type { Ending } from './clock.js';
import { createJob, type Job } from './job.js';
import { readOptions } from './options.js';
import type { Process } from './process.js';
import type { Solution, SolveOptions } from './types.js';

const FIRST_LOOK = 250;
/** A solve whose certificate falls by less than this while its gradients double may have nothing to find. */
const PROGRESS = 0.1;
const LEAST_GRADIENTS = 4000;

/** Looks for proof that a problem has no saddle point, by solving the problems that its model offers for that. */
export class ObstacleSearch {
  private settled: boolean;
  private nextLook = FIRST_LOOK;
  private mark = Infinity;
  private searchedAt = 0;

  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
    private readonly solve: (job: Job) => Process<Solution>,
  ) {
    this.settled = !job.model.obstacles || isSolvable(job.model);
  }

  /** After a search that proved nothing either way, the next waits until the solve has done far more. */
  isDue(excess: number, finishFailed: boolean): boolean {
    const { gradients } = this.budget;
    if (this.settled || gradients < 8 * this.searchedAt || (gradients < this.nextLook && !finishFailed)) return false;
    const slow = finishFailed || !(excess < PROGRESS * this.mark);
    [this.mark, this.nextLook] = [excess, 2 * gradients];
    return slow;
  }

  *run(): Process<Ending | undefined> {
    if (this.settled) return undefined;
    const { job, budget } = this;
    const maxGradients = Math.max(budget.gradients, Math.min(LEAST_GRADIENTS, 4 * job.settings.maxGradients));
    [this.settled, this.searchedAt] = [true, Math.max(budget.gradients, FIRST_LOOK)];
    for (const building of job.model.obstacles?.() ?? []) {
      const obstacle = yield* budget.clock.run(building);
      if (!obstacle) continue;
      const { model, verdict } = obstacle;
      const solveFrom = (options: SolveOptions): Process<Solution> =>
        this.solve(createJob(model, readOptions('solve', { backend: 'cpu', maxGradients, ...options }), 0));
      let found = yield* solveFrom({});
      const conclusive = found.status === 'converged';
      // The check wants all the digits, which iterations give only when asked.
      if (conclusive && !found.finish && !verdict(found))
        found = yield* solveFrom({ x0: found.x, y0: found.y, tolerance: Number.MIN_VALUE });
      const proof = verdict(found);
      if (proof) return { status: 'diverged', proved: true, ...proof };
      this.settled &&= conclusive;
      // A later obstacle is the cause only if this one is not.
      if (!conclusive) break;
    }
    return undefined;
  }
}
