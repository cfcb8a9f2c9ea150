import { releaseRows } from '../backend/cpu/placement.js';
import { grantThreads } from '../backend/cpu/threads/chunks.js';
import { largest } from '../backend/cpu/vectors.js';
import type { DeviceBackend } from '../backend/types.js';
import { InputError } from '../base/errors.js';
import type { ExactFinish } from '../model/model.js';
import { BLOW_UP } from '../model/thresholds.js';
import { CpuRun } from './runs/cpu-run.js';
import { DeviceRun } from './runs/device-run.js';
import { nextCheck, type Run } from './runs/run.js';
import { type Job, setUp } from './set-up/job.js';
import { CONTINUE, type Decision, end, restart } from './stages/decision.js';
import { tryExactFinishes } from './stages/finishing.js';
import { estimateNorm } from './stages/norm-estimate.js';
import { afterBlowUp, reconsiderSteps, recovering } from './stages/recovery.js';
import { Search } from './stages/search.js';
import { selectEquilibrium } from './stages/selection.js';
import { compareShader } from './stages/shader-check.js';
import { solveBySubgames } from './stages/subgames.js';
import { certifyInduced, playOffPath } from './stages/tree-play.js';
import type { Clock, Ending } from './state/clock.js';
import type { Certified } from './state/incumbent.js';
import { type Process, pauseIsDue, wait } from './state/process.js';
import type { Solution } from './types.js';

/** Going back from a certificate this many times the first is a rescue, not ordinary backtracking. */
const RESCUE = 100;

/** Solves one problem on a device, which it closes afterwards, or on the CPU if there is no device. */
export function* drive(job: Job, device: DeviceBackend | undefined, clock: Clock): Process<Solution> {
  const warnings = new Set<string>();
  const releaseThreads = grantThreads(job.settings.threads, (warning: string): unknown => warnings.add(warning));
  const solveOnCpu = (other: Job): Process<Solution> => drive(other, undefined, clock);
  let state: Search | undefined;
  let ending: Ending | undefined;
  try {
    if (pauseIsDue()) yield;
    state = new Search(yield* setUpInTime(job, clock), device, clock, warnings, solveOnCpu);
    const { scanner, strategy } = state.job.model;
    let decision = yield* recovering(state, scanner ? solveBySubgames : strategy.induced ? certifyInduced : begin);
    if (decision.kind === 'store') {
      const earlier = state.incumbent;
      state = new Search(decision.job, device, clock, warnings, solveOnCpu);
      state.incumbent.succeed(earlier);
      decision = yield* recovering(state, begin);
    }
    while (!ending) {
      yield* state.carryOut(decision);
      if (decision.kind === 'restate') decision = yield* recovering(state, finishAtOnce);
      else if (decision.kind === 'end' || state.ending)
        ending = decision.kind === 'end' ? decision.ending : state.ending;
      else decision = yield* recovering(state, runMethod);
    }
    if (ending.status === 'converged') yield* playOffPath(state);
    if (ending.status === 'converged' && job.settings.equilibrium !== 'any') ending = yield* selectEquilibrium(state);
  } finally {
    state?.single?.release();
    device?.close();
    releaseThreads();
  }
  return state.incumbent.solution(ending, device ? 'webgpu' : 'cpu', warnings);
}

/** Sets a job up. If the solve is interrupted first, the job is returned as it is. */
export function* setUpInTime(job: Job, clock: Clock): Process<Job> {
  return (yield* clock.run(setUp(job), true)) ?? job;
}

/** Certifies the start, tests what the user claims there, and tries an exact finish that needs no iterate. */
function* begin(state: Search): Process<Decision> {
  const { job, incumbent, clock } = state;
  const point = incumbent.evaluate(incumbent.best.working);
  // A faulty value function is better found now than after the solve.
  if (job.model.source.blackBox) job.model.value(point.at);
  if (pauseIsDue()) yield;
  yield* state.beginSteps(point.working);
  const start = incumbent.certify(point, state.steps.measured);
  incumbent.report(start);
  if (start.progress.value === Infinity)
    return end({ status: 'diverged', cause: 'The certificate overflows at the start. Rescale the problem.' });
  state.startAfresh();
  yield* clock.run(state.steps.review(start.working, start.progress.value, incumbent.converged));
  const mismatch = state.device && (yield* wait(compareShader(state, start.working, 'the starting point')));
  if (mismatch) throw new InputError(`${mismatch}. Make them the same function.`);
  const decision = yield* state.restating.atStart();
  return decision === CONTINUE ? yield* finishAtOnce(state) : decision;
}

/** Tries the exact finishes that need no iterate on the present statement of the problem. */
function* finishAtOnce(state: Search): Process<Decision> {
  const { incumbent, restating } = state;
  restating.noteStatement();
  const onwards = (yield* tryExactFinishes(state, incumbent.best, true)) ? restart(incumbent.best) : CONTINUE;
  yield* state.snapping.attempt(incumbent.best);
  if (state.ending && !restating.wantsDigits) return CONTINUE;
  let decision = state.ending || restating.isPromising ? CONTINUE : yield* lookForInfeasibility(state);
  if (decision === CONTINUE) decision = yield* restating.ifDue();
  if (decision === CONTINUE && !state.ending) decision = yield* lookForInfeasibility(state);
  return decision === CONTINUE ? onwards : decision;
}

/** Steps and checks in turn, until the solve ends or a check decides on something other than going on. */
function* runMethod(state: Search): Process<Decision> {
  const { steps, device, clock, budget } = state;
  const { model, variables } = state.job;
  // Iterations and checks on the CPU need only the tiles, unless the game is judged by its single payoffs.
  if (state.single && !model.stopping.payoffs) [...model.matrices, ...variables.model.matrices].forEach(releaseRows);
  if (state.single) yield* clock.run(state.single.copy());
  yield* estimateNorm(state);
  const smoothness = clock.interruption ? undefined : yield* clock.run(steps.smoothness());
  if (clock.interruption) return CONTINUE;
  const { checkEvery } = state.job.settings;
  const run: Run = device ? new DeviceRun(state, smoothness, device) : new CpuRun(state, smoothness);
  try {
    let decision = CONTINUE;
    for (let [previous, nextDecision] = [0, 0]; decision === CONTINUE && !state.ending; ) {
      const point = yield* run.advance();
      if (!point) continue;
      if (!(largest(point.x) + largest(point.y) < Infinity))
        return afterBlowUp(state, 'The iterates overflowed', false);
      const latest = yield* state.check(point);
      if (latest.progress.value > BLOW_UP * Math.max(previous, state.startValue)) {
        decision = afterBlowUp(state, 'The certificate blew up', true);
        continue;
      }
      previous = latest.progress.value;
      if (pauseIsDue()) yield;
      // The stages keep their own pace, so that watching more iterates does not change them.
      if (checkEvery === undefined || budget.steps >= nextDecision || state.ending) {
        decision = yield* decide(state, latest);
        nextDecision = nextCheck(budget.steps);
      }
      if (decision === CONTINUE && !state.ending) run.follow(latest.working);
    }
    return decision;
  } finally {
    const stopping = run.stop();
    if (stopping) yield* wait(stopping);
  }
}

/** Asks each stage in turn what to do after a check. The first that does not say to continue decides. */
function* decide(state: Search, latest: Certified): Process<Decision> {
  const { incumbent, budget, steps, clock, startValue } = state;
  const { value } = latest.progress;
  if (yield* clock.run(steps.review(latest.working, value, incumbent.converged))) {
    const from = value < 10 * incumbent.best.progress.value ? latest : incumbent.best;
    return restart(from, value > RESCUE * startValue ? 'The certificate blew up' : undefined);
  }
  const hasLeaptAhead = yield* tryExactFinishes(state, latest);
  yield* state.snapping.attempt(latest);
  if (state.ending) return CONTINUE;
  let decision = yield* state.restating.ifDue(latest);
  if (decision === CONTINUE && hasLeaptAhead) decision = restart(incumbent.best);
  if (decision === CONTINUE) decision = yield* lookForInfeasibility(state);
  if (decision === CONTINUE)
    decision = end(state.stallTest.observe(latest, incumbent.best, budget.gradients, startValue));
  if (decision === CONTINUE && steps.isSuspect(budget.gradients, incumbent.best.value))
    decision = yield* reconsiderSteps(state);
  return decision;
}

function* lookForInfeasibility({ infeasibility, incumbent, finishes }: Search): Process<Decision> {
  const finishFailed = finishes.some((finish: ExactFinish): boolean => finish.exhausted === true);
  return end(infeasibility.isDue(incumbent.best.excess, finishFailed) ? yield* infeasibility.run() : undefined);
}
