import { type Problem, type Solution, solve } from 'saddlepoint';
import { check } from '../timing.js';

/** In a first solve of fewer milliseconds, the engine's compiling is much of the time, so the second one counts. */
const COMPILING = 4000;

/** A time is in milliseconds. If the solver gave no answer in that time, it is only a lower bound. */
export interface Timed {
  readonly time: number;
  readonly answered: boolean;
}

export interface AgainstIterating {
  readonly ours: number;
  readonly how: string;
  readonly alone: Timed;
}

/** The processor's time measures a solver on one thread even while other programs run. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Solves on default options, and then by the same method with no exact finish, for at most as long. */
export async function againstIterating(build: () => Problem): Promise<AgainstIterating & { solution: Solution }> {
  const first = await onePair(build);
  return first.ours < COMPILING ? onePair(build) : first;
}

async function onePair(build: () => Problem): Promise<AgainstIterating & { solution: Solution }> {
  let started = processorTime();
  const solution = await solve(build(), { threads: 1 });
  const ours = processorTime() - started;
  check(solution.status === 'converged', solution.status);
  started = processorTime();
  const { status } = await solve(build(), { threads: 1, method: solution.method, signal: afterProcessorTime(ours) });
  const alone = { time: processorTime() - started, answered: status === 'converged' };
  return { solution, ours, how: solution.finish ?? solution.method, alone };
}

function afterProcessorTime(milliseconds: number): AbortSignal {
  const [controller, end] = [new AbortController(), processorTime() + milliseconds];
  const timer = setInterval((): void => {
    if (processorTime() < end) return;
    clearInterval(timer);
    controller.abort();
  }, 5).unref();
  return controller.signal;
}
