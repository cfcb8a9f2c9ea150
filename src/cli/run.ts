import { totalWork } from '../backend/operator.js';
import { reword } from '../base/message.js';
import { InputError, type Solution, type SolveOptions, solve } from '../index.js';
import { formatWork } from '../io/digits.js';
import { flagFor } from '../io/messages.js';
import { deviceFor } from './device.js';
import { EXIT } from './exit-codes.js';
import type { RunFlags } from './flags.js';
import { interruptionMessage, type StopSignal, stopOnSignals } from './interruption.js';
import { ProgressLine } from './progress.js';
import { checkDestinations, save } from './save.js';
import { historyCsv, isCsvName, readStart, resultCsv, resultJson } from './saved-result.js';
import type { Report, Task } from './task.js';
import { printLines, warn } from './terminal.js';

/** Solves a command's task, prints and saves the result, and sets the exit code. */
export async function run(input: string, flags: RunFlags, loadTask: () => Promise<Task>): Promise<void> {
  if (input === '-' && flags.start === '-') throw new InputError('Standard input cannot be both the file and --start.');
  await checkDestinations(input, flags);
  const task = await loadTask();
  for (const note of task.notes) warn('note', note);
  const start = flags.start === undefined ? {} : await readStart(flags.start, task);

  const signal = stopOnSignals();
  const solution = await solveTask(task, flags, { ...start, signal });
  const report = task.report(solution);
  // Files come first: printing can block on a pager.
  const saved = await saveFiles(solution, task, report, flags);
  const ran = `${whatRan(solution)}: ${formatWork(solution.gradients, solution.seconds)}`;
  if (flags.json) process.stdout.write(resultJson(solution, task, report));
  else printLines([...report.paragraphs.flatMap((lines) => [...lines, '']), ran]);

  const stoppedBy = solution.status === 'aborted' ? (signal.reason as StopSignal) : undefined;
  for (const [k, warning] of solution.warnings.entries()) {
    const mentions = solution.mentions?.[k];
    const isStop = stoppedBy && mentions?.some(({ option }) => option === 'signal');
    warn('warning', isStop ? interruptionMessage(stoppedBy, saved.output, flags) : reword(warning, mentions, flagFor));
  }

  if (saved.output !== flags.output || saved.history !== flags.history) process.exitCode = EXIT.failed;
  else if (solution.status !== 'converged') process.exitCode ??= stoppedBy ? EXIT[stoppedBy] : EXIT.notConverged;
}

/** An exact finish that gave the answer is named in place of the method. It runs on the CPU, even after a GPU. */
function whatRan({ method, backend, finish }: Solution): string {
  if (!finish) return `${method} on ${backend}`;
  return backend === 'cpu' ? `${finish} on cpu` : `${method} on ${backend}, then ${finish} on cpu`;
}

async function solveTask(task: Task, flags: RunFlags, more: SolveOptions): Promise<Solution> {
  const { method, schedule, backend, tolerance, measure, seed, maxGradients, maxSeconds, threads, equilibrium } = flags;
  const options = { method, schedule, backend, tolerance, measure, seed, maxGradients, maxSeconds, threads, ...more };
  const device = await deviceFor(backend, totalWork(task.problem.model.matrices));
  const progress = new ProgressLine(process.stderr);
  try {
    return await solve(task.problem, {
      ...options,
      equilibrium,
      device,
      onProgress: (check) => progress.update(check),
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(reword(error.message, error.mentions, flagFor)) : error;
  } finally {
    progress.clear();
    device?.destroy();
  }
}

/** Saves the result and the history, and returns where each file ended up. */
async function saveFiles(
  solution: Solution,
  task: Task,
  report: Report,
  { output, history }: RunFlags,
): Promise<Pick<RunFlags, 'output' | 'history'>> {
  const resultText = (path: string): string =>
    isCsvName(path) ? resultCsv(report.parts) : resultJson(solution, task, report);
  const historyText = (path: string): string =>
    /\.json$/i.test(path) ? `${JSON.stringify(solution.history)}\n` : historyCsv(solution.history);
  return {
    output: output && (await save(output, resultText(output))),
    history: history && (await save(history, historyText(history))),
  };
}
