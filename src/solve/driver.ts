import { grantThreads } from '../backend/cpu/threads/chunks.js';
import { largest } from '../backend/cpu/vectors.js';
import type { DeviceBackend } from '../backend/types.js';
import { Backtracking } from '../constants/backtracking.js';
import { InputError } from '../errors.js';
import type { ExactFinish } from '../problems/model.js';
import type { Clock, Ending } from './clock.js';
import { CpuRun } from './cpu-run.js';
import { DeviceRun } from './device-run.js';
import { tryExactFinishes } from './finishing.js';
import { type Job, setUp } from './job.js';
import { raiseNorm, recovering, shortenSteps, warnOfRestart } from './recovery.js';
import type { Run } from './run.js';
import { compareShader } from './shader-check.js';
import { SolveState } from './state.js';
import type { Solution } from './types.js';

/** A certificate that grows this much between two checks shows too long a step, not a drift. */
const LEAP = 1e16;
/** Going back from a certificate this many times the first is a rescue, not ordinary backtracking. */
const BLOWN_UP = 100;

/** Solves one problem on a device, which it closes, or with none on the CPU. */
export async function drive(job: Job, device: DeviceBackend | undefined, clock: Clock): Promise<Solution> {
  const warnings = new Set<string>();
  const releaseThreads = grantThreads(job.settings.threads, (warning: string): unknown => warnings.add(warning));
  const solveOnCpu = (other: Job): Promise<Solution> => drive(other, undefined, clock);
  let state: SolveState | undefined;
  let ending: Ending | undefined;
  try {
    if (clock.pauseIsDue) await clock.pause();
    state = new SolveState((await clock.run(setUp(job), true)) ?? job, device, clock, warnings, solveOnCpu);
    ending = await recovering(state, begin);
    while (!ending) ending = state.ending ?? (await recovering(state, runMethod));
  } finally {
    state?.single?.release();
    device?.close();
    releaseThreads();
  }
  return state.incumbent.solution(ending, device ? 'webgpu' : 'cpu', warnings);
}

/** The job as it is, if the solve is interrupted first. */
export async function setUpInTime(job: Job, clock: Clock): Promise<Job> {
  return (await clock.run(setUp(job), true)) ?? job;
}

/** Certifies the start, tests what the user claims there, and tries an exact finish that needs no iterate. */
async function begin(state: SolveState): Promise<Ending | undefined> {
  const { job, incumbent, budget, warnings, clock } = state;
  const point = incumbent.evaluate(incumbent.best.working);
  // A faulty value function is better found now than after the solve.
  if (job.model.blackBox) job.model.value(point.at);
  if (clock.pauseIsDue) await clock.pause();
  if (!state.norm) {
    state.backtracking = new Backtracking(
      incumbent.working,
      budget.affords,
      warnings.add.bind(warnings),
      point.working,
    );
    await clock.run(state.backtracking.begin());
  }
  const start = incumbent.certify(point, state.backtracking?.smoothness);
  if (start.value === Infinity)
    return { status: 'diverged', cause: 'The certificate overflows at the start. Rescale the problem.' };
  state.restartAfresh();
  if (state.backtracking) await clock.run(state.backtracking.review(start.working, start.value, incumbent.converged));
  const mismatch = state.device && (await compareShader(state, start.working, 'the starting point'));
  if (mismatch) throw new InputError(`${mismatch}. Make them the same function.`);
  if (await tryExactFinishes(state, start, true)) state.restartFrom(incumbent.best);
  if (!incumbent.converged) await state.tryOrigin(incumbent.best);
  return state.ending ? undefined : lookForObstacles(state);
}

/** Runs the method until the solve ends or, returning nothing, until it must start again. */
async function runMethod(state: SolveState): Promise<Ending | undefined> {
  const { incumbent, budget, backtracking, norm, device, clock } = state;
  const smoothness = norm ? await clock.run(norm.smoothness()) : backtracking?.smoothness;
  if (state.single) await clock.run(state.single.copy());
  if (!smoothness || clock.interruption) return undefined;
  const run: Run = device ? new DeviceRun(state, smoothness, device) : new CpuRun(state, smoothness);
  try {
    for (let previous = 0; !state.ending; ) {
      // Step.
      const point = await run.advance();
      if (!point) continue;
      if (!(largest(point.x) + largest(point.y) < Infinity)) return shortenSteps(state, 'The iterates overflowed');

      // Check.
      const latest = await state.check(point);
      const { startValue } = state;
      if (latest.value > LEAP * Math.max(previous, startValue)) return shortenSteps(state, 'The certificate blew up');
      previous = latest.value;

      // Decide.
      if (clock.pauseIsDue) await clock.pause();
      if (backtracking && (await clock.run(backtracking.review(latest.working, latest.value, incumbent.converged)))) {
        if (latest.value > BLOWN_UP * startValue) warnOfRestart(state, 'The certificate blew up');
        return state.restartFrom(latest.value < 10 * incumbent.best.value ? latest : incumbent.best);
      }
      if (await tryExactFinishes(state, latest)) return state.restartFrom(incumbent.best);
      await state.tryOrigin(latest);
      if (state.ending) break;
      const futile =
        (await lookForObstacles(state)) ??
        state.stallTest.observe(latest, incumbent.best, budget.gradients, startValue);
      if (futile) return futile;
      if (norm?.isDue(budget.gradients, incumbent.best.value) && (await raiseNorm(state))) break;
      run.follow(latest.working);
    }
    return undefined;
  } finally {
    await run.stop();
  }
}

function lookForObstacles({ obstacles, incumbent, finishes }: SolveState): Promise<Ending | undefined> | undefined {
  const finishFailed = finishes.some((finish: ExactFinish): boolean => finish.exhausted === true);
  return obstacles.isDue(incumbent.best.excess, finishFailed) ? obstacles.run() : undefined;
}
