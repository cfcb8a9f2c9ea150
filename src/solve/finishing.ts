import type { Certified } from './incumbent.js';
import type { Process } from './process.js';
import type { SolveState } from './state.js';

/** Lets each exact finish that is due have a try. True if one found a far better point. */
export function* tryExactFinishes(state: SolveState, latest: Certified, beforeIterating = false): Process<boolean> {
  const { incumbent, budget, clock, job } = state;
  // A default tolerance that follows the range of f may dwarf the values that matter: so it is no reason to stop.
  // Nor is any tolerance where the answer is to choose among the equilibria.
  const coarse = (): boolean =>
    (job.settings.tolerance === undefined || job.settings.equilibrium !== 'any') &&
    job.model.range !== undefined &&
    incumbent.best.value > incumbent.best.floor;
  const wanted = (): boolean =>
    (!incumbent.converged || coarse()) && budget.left > budget.reserved && !clock.interruption;
  const before = incumbent.best;
  for (const finish of state.finishes) {
    if ((beforeIterating && !finish.needsNoIterate) || !wanted()) continue;
    for (let due = finish.begin(latest.at, budget.gradients, expectedGradients(state)); due; ) {
      // The finish may need the memory, and a run makes the copies again.
      state.single?.release();
      const point = yield* clock.run(finish.solve());
      const checked = point && (yield* state.check(job.variables.enter(point), finish.name));
      due = checked !== undefined && wanted() && finish.widen?.(checked.at) === true;
    }
  }
  return incumbent.best.progress.value < before.progress.value / 100;
}

/** Those still needed if the certificate keeps falling at the rate so far. */
function expectedGradients({ incumbent, budget, startValue }: SolveState): number {
  const { progress, excess } = incumbent.best;
  return excess > 1 ? (budget.gradients * Math.log(excess)) / Math.max(Math.log(startValue / progress.value), 0) : 0;
}
