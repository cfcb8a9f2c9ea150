import { totalWork } from '../backend/operator.js';
import { type Mention, reword } from '../base/message.js';
import { InputError, type Solution, type SolveOptions, solve } from '../index.js';
import { formatWork } from '../io/digits.js';
import { flagFor } from '../io/messages.js';
import { plot } from '../lab/plot.js';
import { deviceFor } from './device.js';
import { EXIT } from './exit-codes.js';
import type { RunFlags } from './flags.js';
import { interruptionMessage, type StopSignal, stopOnSignals } from './interruption.js';
import { ProgressLine } from './progress.js';
import { checkDestinations, saveFiles } from './save.js';
import { historyCsv, isCsvName, readStart, resultCsv, resultJson } from './saved-result.js';
import type { Task } from './task.js';
import { printLines, warn } from './terminal.js';

/** Solves a command's task, prints and saves the result, and sets the exit code. */
export async function run(input: string, flags: RunFlags, loadTask: () => Promise<Task>): Promise<void> {
  const { task, start } = await prepare(input, flags, loadTask);
  const signal = stopOnSignals();
  const solution = await solving(task, flags, (options) => solve(task.problem, { ...options, ...start, signal }));
  const report = task.report(solution);
  const isExperiment = (flags.scaling ?? flags.stepSize ?? flags.checkEvery) !== undefined;
  // Files come first: printing can block on a pager.
  const saved = await saveFiles(flags, {
    output: (path) => (isCsvName(path) ? resultCsv(report.parts) : resultJson(solution, task, report)),
    history: (path) =>
      /\.json$/i.test(path) ? `${JSON.stringify(solution.history)}\n` : historyCsv(solution.history, isExperiment),
    plot: () => plot(solution, { against: flags.against }),
  });
  const ran = `${whatRan(solution)}: ${formatWork(solution.gradients, solution.seconds)}`;
  if (flags.json) process.stdout.write(resultJson(solution, task, report));
  else printLines([...report.paragraphs.flatMap((lines) => [...lines, '']), ran]);

  const stoppedBy = solution.status === 'aborted' ? (signal.reason as StopSignal) : undefined;
  for (const [k, warning] of solution.warnings.entries()) {
    const mentions = solution.mentions?.[k];
    const isStop = stoppedBy && mentions?.some(({ option }) => option === 'signal');
    warn('warning', isStop ? interruptionMessage(stoppedBy, saved.output, flags) : reword(warning, mentions, flagFor));
  }

  if (!saved.isComplete) process.exitCode = EXIT.failed;
  else if (solution.status !== 'converged') process.exitCode ??= stoppedBy ? EXIT[stoppedBy] : EXIT.notConverged;
}

/** An exact finish that gave the answer is named in place of the method. It runs on the CPU, even after a GPU. */
function whatRan({ method, backend, finish }: Solution): string {
  if (!finish) return `${method} on ${backend}`;
  return backend === 'cpu' ? `${finish} on cpu` : `${method} on ${backend}, then ${finish} on cpu`;
}

/** Checks the destinations, then reads the task and any start. */
export async function prepare(
  input: string,
  flags: RunFlags,
  loadTask: () => Promise<Task>,
): Promise<{ task: Task; start: Pick<SolveOptions, 'x0' | 'y0'> }> {
  if (input === '-' && flags.start === '-') throw new InputError('Standard input cannot be both the file and --start.');
  if (flags.against && flags.plot === undefined) throw new InputError('--against needs --plot FILE.svg.');
  await checkDestinations(input, flags);
  const task = await loadTask();
  for (const note of task.notes) warn('note', note);
  return { task, start: flags.start === undefined ? {} : await readStart(flags.start, task) };
}

/** Does some solving with the flags' options, a device and a progress line. Its errors name flags, as `spell` writes them. */
export async function solving<Result>(
  task: Task,
  flags: RunFlags,
  work: (options: SolveOptions) => Promise<Result>,
  spell: (mention: Mention) => string = flagFor,
): Promise<Result> {
  const { method, schedule, backend, tolerance, measure, seed, maxGradients, maxSeconds, threads, equilibrium } = flags;
  const { scaling, stepSize, checkEvery } = flags;
  const options = { method, schedule, backend, tolerance, measure, seed, maxGradients, maxSeconds, threads };
  const controls = { equilibrium, scaling, stepSize, checkEvery };
  const device = await deviceFor(backend, totalWork(task.problem.model.matrices));
  const progress = new ProgressLine(process.stderr);
  try {
    return await work({ ...options, ...controls, device, onProgress: (check) => progress.update(check) });
  } catch (error) {
    throw error instanceof InputError ? new InputError(reword(error.message, error.mentions, spell)) : error;
  } finally {
    progress.clear();
    device?.destroy();
  }
}
