import type { Certified } from '../state/incumbent.js';
import type { Process } from '../state/process.js';
import type { Search } from './search.js';

/** Lets each exact finish that is due have a try. Returns true if one found a far better point. */
export function* tryExactFinishes(state: Search, latest: Certified, beforeIterating = false): Process<boolean> {
  const { incumbent, budget, clock, job, outlook } = state;
  // A finish that is cheap gives all the digits, so the default tolerance is no reason to leave it out of a game.
  // Nor is any tolerance, where the answer is to choose among the equilibria.
  const coarse = (): boolean =>
    (job.settings.tolerance === undefined || job.settings.equilibrium !== 'any') &&
    job.model.stopping.payoffs !== undefined &&
    incumbent.best.value > incumbent.best.floor;
  const wanted = (): boolean =>
    (!incumbent.converged || coarse() || state.restating.isPolishing) &&
    budget.left > budget.reserved &&
    !clock.interruption;
  const before = incumbent.best;
  if (state.finishes.length === 0) return false;
  outlook.note(budget.gradients, before.progress.value);
  for (const finish of state.finishes) {
    if ((beforeIterating && !finish.needsNoIterate) || !wanted()) continue;
    for (let due = finish.begin(latest.at, budget.gradients, outlook.worth(incumbent.best.excess)); due; ) {
      // The finish may need the memory, and a run makes the copies again.
      state.single?.release();
      const point = yield* clock.run(finish.solve());
      const checked = point && (yield* state.check(job.variables.enter(job.statement.restore(point)), finish.name));
      if (checked) state.restating.noteFinish(yield* state.snapping.attempt(checked));
      due = checked !== undefined && wanted() && finish.widen?.(checked.at) === true;
    }
  }
  return incumbent.best.progress.value < before.progress.value / 100;
}
