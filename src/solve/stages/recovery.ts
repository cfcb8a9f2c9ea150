import { DeviceFault } from '../../backend/types.js';
import { PrecisionExhausted } from '../../constants/device-lipschitz-test.js';
import { StepTooLong } from '../../constants/lipschitz-test.js';
import { NonFiniteResult } from '../../model/callback.js';
import { hasUserSteps } from '../options.js';
import type { Ending } from '../state/clock.js';
import { type Process, wait } from '../state/process.js';
import { CONTINUE, type Decision, end, restart } from './decision.js';
import type { Search } from './search.js';
import { compareShader } from './shader-check.js';

export type Stage = (state: Search) => Process<Decision>;

/** Runs a stage, and turns its failures into shorter steps or a move to the CPU where those may help. */
export function* recovering(state: Search, stage: Stage): Process<Decision> {
  let decision: Decision;
  try {
    decision = yield* stage(state);
  } catch (error) {
    if (error instanceof StepTooLong) {
      return yield* recovering(state, function* (): Process<Decision> {
        return restart(yield* state.check(state.steps.undo(error)));
      });
    }
    if (error instanceof PrecisionExhausted) return yield* recovering(state, finishOnCpu);
    if (error instanceof DeviceFault) return { kind: 'move to the CPU', cause: error.message };
    if (!(error instanceof NonFiniteResult)) throw error;
    const cause = `${error.message} Check that it is defined on all of X and Y.`;
    decision = state.incumbent.converged
      ? CONTINUE
      : afterBlowUp(state, 'A gradient was not finite', false, { status: 'diverged', cause });
  }
  return decision.kind === 'end' && state.startValue < Infinity ? yield* confirm(state, decision.ending) : decision;
}

/** A stall or a divergence stands only in Float64, with steps of the right size, and short of what rounding allows. */
function* confirm(state: Search, failure: Ending): Process<Decision> {
  const stalled = failure.status === 'stalled' && !failure.grew;
  const proof = failure.proved ? failure : yield* state.infeasibility.run(true);
  if (proof) return end(proof);
  for (const remedy of [reconsiderSteps(state), state.restating.afterStall(failure.byRounding === true)]) {
    const decision = yield* remedy;
    if (decision !== CONTINUE) return decision;
  }
  // Steps that the user sets may well fail in any precision, and a second run would hide how.
  if (hasUserSteps(state.job.settings) && !failure.byRounding) return end(failure);
  if ((state.device || state.single) && !failure.byRounding) {
    const fault = stalled ? 'certificate stopped falling' : 'iterates grew without bound';
    return { kind: 'move to the CPU', cause: `${state.device ? 'On the GPU' : 'With f32 products'}, the ${fault}` };
  }
  if (state.device && !state.steps.refines) return yield* recovering(state, finishOnCpu);
  return end(failure.status === 'stalled' && state.incumbent.settle() ? { status: 'converged' } : failure);
}

export function afterBlowUp(state: Search, cause: string, areFinite: boolean, otherwise?: Ending): Decision {
  const { best } = state.incumbent;
  const remedy = state.startValue < Infinity ? state.steps.afterBlowUp(best.progress.value, areFinite) : 'none';
  if (remedy === 'none') return end(otherwise ?? state.stallTest.diverged());
  return remedy === 'shortened' ? restart(best, cause) : CONTINUE;
}

export function* reconsiderSteps({ steps, clock, incumbent }: Search): Process<Decision> {
  if (!(yield* clock.run(steps.reconsider()))) return CONTINUE;
  return { ...restart(incumbent.best, "The matrix's norm was underestimated"), afresh: true };
}

/** A problem that f32 cannot refine is planned to end on the CPU. That is a rescue only if the user's shader fell short. */
function* finishOnCpu(state: Search): Process<Decision> {
  const cause = yield* wait(compareShader(state, state.incumbent.best.working, 'the best point'));
  return { kind: 'move to the CPU', cause };
}
