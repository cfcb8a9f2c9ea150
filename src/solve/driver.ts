import { grantThreads } from '../backend/cpu/threads/chunks.js';
import { largest } from '../backend/cpu/vectors.js';
import type { DeviceBackend } from '../backend/types.js';
import { InputError } from '../base/errors.js';
import type { ExactFinish } from '../model/model.js';
import { CpuRun } from './runs/cpu-run.js';
import { DeviceRun } from './runs/device-run.js';
import type { Run } from './runs/run.js';
import { type Job, setUp } from './set-up/job.js';
import { tryExactFinishes } from './stages/finishing.js';
import { raiseNorm, recovering, shortenSteps, warnOfRestart } from './stages/recovery.js';
import { Search } from './stages/search.js';
import { selectEquilibrium } from './stages/selection.js';
import { compareShader } from './stages/shader-check.js';
import type { Clock, Ending } from './state/clock.js';
import { type Process, pauseIsDue, wait } from './state/process.js';
import type { Solution } from './types.js';

/** A certificate that grows this much between two checks shows too long a step, not a drift. */
const LEAP = 1e16;
/** Going back from a certificate this many times the first is a rescue, not ordinary backtracking. */
const BLOWN_UP = 100;

/** Solves one problem on a device, which it closes, or with none on the CPU. */
export function* drive(job: Job, device: DeviceBackend | undefined, clock: Clock): Process<Solution> {
  const warnings = new Set<string>();
  const releaseThreads = grantThreads(job.settings.threads, (warning: string): unknown => warnings.add(warning));
  const solveOnCpu = (other: Job): Process<Solution> => drive(other, undefined, clock);
  let state: Search | undefined;
  let ending: Ending | undefined;
  try {
    if (pauseIsDue()) yield;
    state = new Search(yield* setUpInTime(job, clock), device, clock, warnings, solveOnCpu);
    ending = yield* recovering(state, begin);
    while (!ending) ending = state.ending ?? (yield* recovering(state, runMethod));
    if (ending.status === 'converged' && job.settings.equilibrium !== 'any') ending = yield* selectEquilibrium(state);
  } finally {
    state?.single?.release();
    device?.close();
    releaseThreads();
  }
  return state.incumbent.solution(ending, device ? 'webgpu' : 'cpu', warnings);
}

/** The job as it is, if the solve is interrupted first. */
export function* setUpInTime(job: Job, clock: Clock): Process<Job> {
  return (yield* clock.run(setUp(job), true)) ?? job;
}

/** Certifies the start, tests what the user claims there, and tries an exact finish that needs no iterate. */
function* begin(state: Search): Process<Ending | undefined> {
  const { job, incumbent, clock } = state;
  const point = incumbent.evaluate(incumbent.best.working);
  // A faulty value function is better found now than after the solve.
  if (job.model.blackBox) job.model.value(point.at);
  if (pauseIsDue()) yield;
  yield* state.beginBacktracking(point.working);
  const start = incumbent.certify(point, state.backtracking?.smoothness);
  if (start.value === Infinity)
    return { status: 'diverged', cause: 'The certificate overflows at the start. Rescale the problem.' };
  state.restartAfresh();
  if (state.backtracking)
    yield* clock.run(state.backtracking.review(start.working, start.progress.value, incumbent.converged));
  const mismatch = state.device && (yield* wait(compareShader(state, start.working, 'the starting point')));
  if (mismatch) throw new InputError(`${mismatch}. Make them the same function.`);
  yield* state.restating.atStart();
  return yield* finishAtOnce(state);
}

/** Tries the exact finishes that need no iterate, on one statement of the problem after another. */
function* finishAtOnce(state: Search): Process<Ending | undefined> {
  const { incumbent, restating } = state;
  do {
    if (yield* tryExactFinishes(state, incumbent.best, true)) state.restartFrom(incumbent.best);
    yield* state.snapping.attempt(incumbent.best);
    if (state.ending && !restating.wantsDigits) return undefined;
    const proof = state.ending || restating.isPromising ? undefined : yield* lookForInfeasibility(state);
    if (proof) return proof;
  } while (yield* restating.ifDue());
  return state.ending ? undefined : yield* lookForInfeasibility(state);
}

/** Runs the method until the solve ends or, returning nothing, until it must start again. */
function* runMethod(state: Search): Process<Ending | undefined> {
  const { incumbent, budget, backtracking, norm, device, clock } = state;
  const smoothness = norm ? yield* clock.run(norm.smoothness()) : backtracking?.smoothness;
  if (state.single) yield* clock.run(state.single.copy());
  if (clock.interruption) return undefined;
  const run: Run = device ? new DeviceRun(state, smoothness, device) : new CpuRun(state, smoothness);
  try {
    for (let previous = 0; !state.ending; ) {
      // Step.
      const point = yield* run.advance();
      if (!point) continue;
      if (!(largest(point.x) + largest(point.y) < Infinity)) return shortenSteps(state, 'The iterates overflowed');

      // Check.
      const latest = yield* state.check(point);
      const [{ startValue }, { value }] = [state, latest.progress];
      const leapt = value > LEAP * Math.max(previous, startValue);
      // A step onto the edge of f's domain. The next gradient shows it to be too long, and undoes it.
      if (leapt && state.job.variables.model.confined) continue;
      if (leapt) return shortenSteps(state, 'The certificate blew up');
      previous = value;

      // Decide.
      if (pauseIsDue()) yield;
      if (backtracking && (yield* clock.run(backtracking.review(latest.working, value, incumbent.converged)))) {
        if (value > BLOWN_UP * startValue) warnOfRestart(state, 'The certificate blew up');
        return state.restartFrom(value < 10 * incumbent.best.progress.value ? latest : incumbent.best);
      }
      const leaptAhead = yield* tryExactFinishes(state, latest);
      yield* state.snapping.attempt(latest);
      if (state.ending) break;
      if (yield* state.restating.ifDue(latest)) return yield* finishAtOnce(state);
      if (leaptAhead) return state.restartFrom(incumbent.best);
      const futile =
        (yield* lookForInfeasibility(state)) ??
        state.stallTest.observe(latest, incumbent.best, budget.gradients, startValue);
      if (futile) return futile;
      if (norm?.isDue(budget.gradients, incumbent.best.value) && (yield* raiseNorm(state))) break;
      run.follow(latest.working);
    }
    return undefined;
  } finally {
    const stopping = run.stop();
    if (stopping) yield* wait(stopping);
  }
}

function* lookForInfeasibility({ infeasibility, incumbent, finishes }: Search): Process<Ending | undefined> {
  const finishFailed = finishes.some((finish: ExactFinish): boolean => finish.exhausted === true);
  return infeasibility.isDue(incumbent.best.excess, finishFailed) ? yield* infeasibility.run() : undefined;
}
