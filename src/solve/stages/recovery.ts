import { DeviceFault } from '../../backend/types.js';
import { PrecisionExhausted } from '../../constants/device-lipschitz-test.js';
import { StepTooLong } from '../../constants/lipschitz-test.js';
import { NonFiniteResult } from '../../model/callback.js';
import type { Ending } from '../state/clock.js';
import { type Process, wait } from '../state/process.js';
import type { Search } from './search.js';
import { compareShader } from './shader-check.js';

type Phase = (state: Search) => Process<Ending | undefined>;

/** Runs a phase, and turns its failures into shorter steps or a move to the CPU where those may help. */
export function* recovering(state: Search, phase: Phase): Process<Ending | undefined> {
  let ending: Ending | undefined;
  try {
    ending = yield* phase(state);
  } catch (error) {
    const { backtracking, incumbent } = state;
    if (error instanceof StepTooLong && backtracking) {
      return yield* recovering(state, function* (): Process<undefined> {
        return state.restartFrom(yield* state.check(backtracking.undo(error)));
      });
    }
    if (error instanceof PrecisionExhausted) return yield* recovering(state, finishOnCpu);
    if (error instanceof DeviceFault) return moveToCpu(state, error.message);
    if (!(error instanceof NonFiniteResult)) throw error;
    const cause = `${error.message} Check that it is defined on all of X and Y.`;
    ending = incumbent.converged
      ? undefined
      : shortenSteps(state, 'A gradient was not finite', { status: 'diverged', cause });
  }
  return ending && state.startValue < Infinity ? yield* confirm(state, ending) : ending;
}

/** A stall or divergence stands only in Float64, with steps of the right size, and short of what rounding allows. */
function* confirm(state: Search, failure: Ending): Process<Ending | undefined> {
  const stalled = failure.status === 'stalled';
  const proof = failure.proved ? failure : yield* state.infeasibility.run(true);
  if (proof) return proof;
  if (yield* raiseNorm(state)) return undefined;
  if (yield* state.restating.afterStall(failure.byRounding === true)) return undefined;
  if ((state.device || state.single) && !failure.byRounding) {
    const fault = stalled ? 'certificate stopped falling' : 'iterates grew without bound';
    return moveToCpu(state, `${state.device ? 'On the GPU' : 'With f32 products'}, the ${fault}`);
  }
  if (state.device && !state.norm) return yield* recovering(state, finishOnCpu);
  return stalled && state.incumbent.settle() ? { status: 'converged' } : failure;
}

export function shortenSteps(
  state: Search,
  blowUp: string,
  otherwise: Ending = state.stallTest.diverged(),
): Ending | undefined {
  if (state.startValue === Infinity || !state.backtracking?.retry(state.incumbent.best.progress.value))
    return otherwise;
  warnOfRestart(state, blowUp);
  return state.restartFrom(state.incumbent.best);
}

/** True if the norm was too low, so that the method starts again. */
export function* raiseNorm(state: Search): Process<boolean> {
  if (!state.norm || !(yield* state.clock.run(state.norm.raise()))) return false;
  warnOfRestart(state, "The matrix's norm was underestimated");
  state.restartAfresh();
  return true;
}

export function warnOfRestart({ warnings }: Search, cause: string): void {
  warnings.add(`${cause}, so the solve restarted from its best point with shorter steps.`);
}

/** The planned end of a problem that f32 cannot refine, unless it is the user's shader that fell short. */
function* finishOnCpu(state: Search): Process<undefined> {
  return moveToCpu(state, yield* wait(compareShader(state, state.incumbent.best.working, 'the best point')));
}

/** To Float64 throughout. With a cause it is a rescue, and warns. */
function moveToCpu(state: Search, cause: string | undefined): undefined {
  const where = state.device ? 'on the CPU' : 'in Float64';
  if (cause) state.warnings.add(`${cause}, so the solve went on from its best point ${where}.`);
  state.device?.close();
  state.single?.release();
  state.device = state.single = undefined;
  state.restartAfresh();
}
