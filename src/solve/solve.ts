import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { describe } from '../input/checks.js';
import type { OwnMethod } from '../methods/table.js';
import { userCodeOf } from '../model/model.js';
import { modelOf, type Problem } from '../model/problem.js';
import { solveOnCpu } from './batch/cpu-batch.js';
import { candidateDevice, chooseDevice, mayUseDevice } from './devices/choose-device.js';
import { groupByShape } from './devices/groups.js';
import { drive, setUpInTime } from './driver.js';
import { type AnyOptions, readOptions } from './options.js';
import { createJob, type Job, mayBeRefused } from './set-up/job.js';
import { Clock } from './state/clock.js';
import { pause, pauseIsDue, perform, performSync } from './state/process.js';
import type { Solution, SolveOptions } from './types.js';

/**
 * Finds a saddle point, or for a nonconvex problem a stationary point, and proves in Float64 how good it is.
 * @throws InputError for bad input. A solve that does not converge is no error: see `status` and `warnings`.
 */
export function solve<Fields>(problem: Problem<Fields>, options?: SolveOptions): Promise<Solution & Fields>;
/** `solve` with a method that may be your own, so that the result's `method` is any text. */
export function solve<Fields>(
  problem: Problem<Fields>,
  options: SolveOptions<OwnMethod>,
): Promise<Solution<string> & Fields>;
export async function solve(problem: Problem, options: AnyOptions = {}): Promise<Solution> {
  const settings = readOptions('solve', options);
  const clock = new Clock(settings);
  const job = createJob(modelOf('problem', problem), settings, 0);
  return mayUseDevice([job]) ? (await solveAll([job], clock))[0] : perform(drive(job, undefined, clock));
}

/**
 * `solve` on the CPU, without a promise. It holds the thread to the end, so in a page give it small problems or a worker.
 * @throws InputError for bad input, a `device` or `backend: 'webgpu'` among it.
 */
export function solveSync<Fields>(problem: Problem<Fields>, options?: SolveOptions): Solution & Fields;
/** `solveSync` with a method that may be your own. */
export function solveSync<Fields>(
  problem: Problem<Fields>,
  options: SolveOptions<OwnMethod>,
): Solution<string> & Fields;
export function solveSync(problem: Problem, options: AnyOptions = {}): Solution {
  const settings = readOptions('solveSync', options);
  if (settings.backend === 'webgpu' || (settings.device && settings.backend !== 'cpu')) {
    throw new InputError('solveSync runs on the CPU alone. For a GPU, use await solve(problem, options).');
  }
  return performSync(drive(createJob(modelOf('problem', problem), settings, 0), undefined, new Clock(settings)));
}

/**
 * Solves many problems of any kinds and shapes, and gives the solutions in their order. On a GPU, those of one shape
 * share dispatches and readbacks; each stops on its own and has its own certificate. The options apply to each, except
 * that `maxSeconds` and `signal` limit the whole call.
 */
export function solveBatch<Fields>(
  problems: readonly Problem<Fields>[],
  options?: SolveOptions,
): Promise<(Solution & Fields)[]>;
/** `solveBatch` with a method that may be your own. */
export function solveBatch<Fields>(
  problems: readonly Problem<Fields>[],
  options: SolveOptions<OwnMethod>,
): Promise<(Solution<string> & Fields)[]>;
export async function solveBatch(problems: readonly Problem[], options: AnyOptions = {}): Promise<Solution[]> {
  if (!Array.isArray(problems)) throw new InputError(`problems is ${describe(problems)}. Give an array of problems.`);
  const settings = readOptions('solveBatch', options);
  const clock = new Clock(settings);
  const jobs: Job[] = [];
  for (const [index, problem] of problems.entries()) {
    if (pauseIsDue()) await pause();
    try {
      const job = createJob(modelOf('problem', problem), settings, index);
      // A refusal comes before any problem is solved.
      jobs.push(mayBeRefused(job) ? await perform(setUpInTime(job, clock)) : job);
    } catch (error) {
      throw error instanceof InputError ? new InputError(message`problems[${index}]: ${error}`) : error;
    }
  }
  return solveAll(jobs, clock);
}

async function solveAll(jobs: readonly Job[], clock: Clock): Promise<Solution[]> {
  const solutions: Solution[] = new Array(jobs.length);
  const [gpuCandidates, onCpu]: Job[][] = [[], []];
  for (const group of groupByShape(jobs)) {
    if (!(await candidateDevice(group))) onCpu.push(...group);
    else for (const job of group) gpuCandidates.push(await perform(setUpInTime(job, clock)));
  }
  // Set-up may have changed their methods and matrices.
  for (const group of groupByShape(gpuCandidates)) {
    const device = await chooseDevice(group, clock);
    if (!device) onCpu.push(...group);
    else
      for (const [k, solution] of (await solveOnGpu(group, device, clock)).entries())
        solutions[group[k].index] = solution;
  }
  await solveOnCpu(onCpu, clock, solutions);
  return solutions;
}

async function solveOnGpu(jobs: readonly Job[], device: GPUDevice, clock: Clock): Promise<Solution[]> {
  // Loaded on demand: the shaders are much of the package's size.
  const { openLanes } = await import('../backend/webgpu/backend.js');
  const lanes = openLanes(device, jobs.length);
  const running = jobs.map(async (job: Job, k: number): Promise<Solution> => {
    try {
      const code = userCodeOf(job.model);
      if (code?.shader) await lanes[k].adopt(code.shader, code.role);
      return await perform(drive(job, lanes[k], clock));
    } catch (error) {
      clock.cancel();
      lanes[k].close();
      throw error;
    }
  });
  // An exception reaches the caller only once every lane has freed its buffers.
  await Promise.allSettled(running);
  return Promise.all(running);
}
