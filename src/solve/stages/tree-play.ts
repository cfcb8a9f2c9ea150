import { mention, message } from '../../base/message.js';
import type { Point } from '../../model/point.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { type Decision, end } from './decision.js';

/** A solution may lose this share of the room that its tolerance leaves. The rest is for rounding. */
const USABLE_ROOM = 0.9;

/** Certifies the answer of a model that backward induction solves outright. */
export function* certifyInduced(state: SolveState): Process<Decision> {
  const { value } = yield* state.check(state.job.model.strategy.induced?.() as Point, 'backward-induction');
  if (state.incumbent.converged) return end({ status: 'converged' });
  const cause = message`The certificate is ${value.toPrecision(2)}, the level of rounding errors. Raise ${mention('tolerance')}.`;
  return end({ status: 'stalled', byRounding: true, proved: true, cause });
}

/** Moves a converged solve to a solution that also plays well off the path, if that is certified too. */
export function* playOffPath(state: SolveState): Process<void> {
  const { job, incumbent, clock, budget } = state;
  const { at, value, floor, tolerance, finish } = incumbent.best;
  // The gap may at most double, so that an exact answer stays exact.
  const room = USABLE_ROOM * Math.min(tolerance - value, Math.max(value, floor));
  const search = budget.affords(2) ? job.model.strategy.sensible?.(at, value, room) : undefined;
  const found = search && (yield* clock.run(search));
  if (!found) return;
  const checked = yield* state.check(job.variables.enter(found), finish, job.settings.checkEvery === undefined);
  // The default tolerance follows the point, but better play must not be held to a stricter one than the solution met.
  incumbent.adopt(checked.excess <= 1 ? checked : { ...checked, tolerance, excess: checked.value / tolerance });
}
