import { mention, message } from '../../base/message.js';
import type { Ending } from '../state/clock.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';

/** Moves from the equilibrium that was found to the one that was asked for, and certifies that. */
export function* selectEquilibrium(state: SolveState): Process<Ending> {
  const { job, incumbent, clock, budget } = state;
  const { at, value, tolerance, finish } = incumbent.best;
  const { equilibrium } = job.settings;
  const search = job.model.strategy.mostEven?.(at, tolerance - value, finish === 'pivots');
  const found = search && budget.affords(1) ? yield* clock.run(search) : undefined;
  if (found === at) return { status: 'converged' };
  if (typeof found === 'object' && incumbent.adopt(yield* state.check(job.variables.enter(found))))
    return { status: 'converged' };
  const stopped = typeof found === 'undefined' ? budget.exhausted : undefined;
  const cause = stopped?.cause ?? (typeof found === 'string' ? found : 'Rounding errors kept it from the tolerance.');
  return {
    status: stopped?.status ?? 'stalled',
    cause: message`This is an equilibrium, but not that of ${mention('equilibrium', equilibrium)}. ${cause}`,
  };
}
