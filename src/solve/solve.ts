import { InputError } from '../errors.js';
import { describe } from '../input/checks.js';
import { message } from '../message.js';
import { modelOf, type Problem } from '../problems/problem.js';
import { chooseDevice } from './choose-device.js';
import { Clock } from './clock.js';
import { drive } from './driver.js';
import { groupByShape } from './groups.js';
import { type Job, prepareJob } from './job.js';
import { readOptions } from './options.js';
import type { Solution, SolveOptions } from './types.js';

/**
 * Finds a saddle point, or for a nonconvex problem a stationary point, and proves in Float64 how good it is.
 * @throws InputError for bad input. A solve that does not converge is no error: see `status` and `warnings`.
 */
export function solve<Fields>(problem: Problem<Fields>, options?: SolveOptions): Promise<Solution & Fields>;
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Solution> {
  const settings = readOptions('solve', options);
  const [solution] = await solveGroup([prepareJob(modelOf('problem', problem), settings, 0)], new Clock(settings));
  return solution;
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
export async function solveBatch(problems: readonly Problem[], options: SolveOptions = {}): Promise<Solution[]> {
  if (!Array.isArray(problems)) throw new InputError(`problems is ${describe(problems)}. Give an array of problems.`);
  const settings = readOptions('solveBatch', options);
  const clock = new Clock(settings);
  const jobs = Array.from(problems, (problem: Problem, index: number): Job => {
    try {
      return prepareJob(modelOf('problem', problem), settings, index);
    } catch (error) {
      throw error instanceof InputError ? new InputError(message`problems[${index}]: ${error}`) : error;
    }
  });
  const solutions: Solution[] = new Array(jobs.length);
  for (const group of groupByShape(jobs)) {
    for (const [k, solution] of (await solveGroup(group, clock)).entries()) solutions[group[k].index] = solution;
  }
  return solutions;
}

async function solveGroup(jobs: readonly Job[], clock: Clock): Promise<Solution[]> {
  const device = await chooseDevice(jobs, clock);
  if (device) return solveOnGpu(jobs, device, clock);
  const solutions: Solution[] = [];
  for (const job of jobs) solutions.push(await drive(job, undefined, clock));
  return solutions;
}

async function solveOnGpu(jobs: readonly Job[], device: GPUDevice, clock: Clock): Promise<Solution[]> {
  // Loaded on demand: the shaders are much of the package's size.
  const { openLanes } = await import('../backend/webgpu/backend.js');
  const lanes = openLanes(device, jobs.length);
  const running = jobs.map(async (job: Job, k: number): Promise<Solution> => {
    try {
      if (job.model.blackBox?.shader) await lanes[k].adopt(job.model.blackBox.shader);
      return await drive(job, lanes[k], clock);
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
