import { basename } from 'node:path';
import { type Mention, reword } from '../base/message.js';
import type { MethodName, Solution, SolveOptions } from '../index.js';
import { formatBound, formatValue } from '../io/digits.js';
import { flagFor } from '../io/messages.js';
import { compare, type Run } from '../lab/compare.js';
import { plot } from '../lab/plot.js';
import { EXIT } from './exit-codes.js';
import { type StopSignal, stopOnSignals } from './interruption.js';
import { certificateFact, columns } from './listing.js';
import { prepare, solving } from './run.js';
import { saveFiles } from './save.js';
import { csv, HISTORY_COLUMNS, historyRows, isCsvName, resultJson } from './saved-result.js';
import { readGameTask, type SolveFlags } from './solve.js';
import type { Report, Task } from './task.js';
import { printLines, warn } from './terminal.js';

interface CompareFlags extends SolveFlags {
  readonly methods: readonly (MethodName | 'auto')[];
}

/** A run as the command presents it. Its value has the sign of the file's entries. */
interface Row extends Run {
  readonly solution: Solution;
  readonly report: Report;
  readonly value: number;
}

const spell = (at: Mention): string => flagFor(at.option === 'method' ? { ...at, option: 'methods' } : at);

/** `saddlepoint compare` */
export async function compareCommand(path: string, flags: CompareFlags): Promise<void> {
  const { task, start } = await prepare(path, flags, () => readGameTask(path, flags));
  const signal = stopOnSignals();
  const problems = { [path === '-' ? 'standard input' : basename(path)]: task.problem };
  const race = (options: SolveOptions): Promise<Run[]> =>
    compare(problems, flags.methods, { ...options, ...start, signal });
  const rows = (await solving(task, flags, race, spell)).map((run): Row => {
    // The command runs only built-in methods.
    const solution = run.solution as Solution;
    const report = task.report(solution);
    return { ...run, solution, report, value: (report.fields.value as number | undefined) ?? solution.value };
  });

  const { isComplete } = await saveFiles(flags, {
    output: (file) => (isCsvName(file) ? tableCsv(rows) : runsJson(rows, task)),
    history: (file) => historyText(rows, file),
    plot: () => plot(rows, { against: flags.against }),
  });
  if (flags.json) process.stdout.write(runsJson(rows, task));
  else printLines([...rows[0].report.paragraphs[0], '', ...table(rows)]);

  for (const { method, solution } of rows) {
    for (const [k, warning] of solution.warnings.entries()) {
      const mentions = solution.mentions?.[k];
      const isStop = mentions?.some(({ option }) => option === 'signal');
      warn('warning', `${method}: ${isStop ? `Stopped by ${signal.reason}.` : reword(warning, mentions, spell)}`);
    }
  }
  const statuses = rows.map(({ solution }) => solution.status);
  if (!isComplete) process.exitCode = EXIT.failed;
  else if (statuses.includes('aborted')) process.exitCode ??= EXIT[signal.reason as StopSignal];
  else if (statuses.some((status) => status !== 'converged')) process.exitCode ??= EXIT.notConverged;
}

function table(rows: readonly Row[]): string[] {
  const [certificate] = certificateFact(rows[0].solution);
  return columns([
    ['Method', 'Status', 'Gradients', 'Seconds', certificate, 'Value'],
    ...rows.map(({ method, solution, value }) => [
      method === 'auto' ? `auto (${solution.finish ?? solution.method})` : method,
      solution.status,
      Math.ceil(solution.gradients).toLocaleString('en'),
      solution.seconds.toFixed(3),
      formatBound(solution.certificate.value),
      formatValue(value, solution),
    ]),
  ]);
}

function tableCsv(rows: readonly Row[]): string {
  return csv(
    ['method', 'status', 'gradients', 'seconds', 'kind', 'certificate', 'value'],
    rows.map(({ method, solution, value }) => {
      const { status, gradients, seconds, certificate } = solution;
      return [method, status, gradients, seconds, certificate.kind, certificate.value, value];
    }),
  );
}

/** The list that `compare` resolves to, with each solution as a saved result. */
function runsJson(rows: readonly Row[], task: Task): string {
  const entries = rows.map(({ problem, method, solution, report }) => {
    const result = resultJson(solution, task, report).trimEnd();
    return `{"problem": ${JSON.stringify(problem)}, "method": "${method}", "solution": ${result}}`;
  });
  return `[${entries.join(',\n')}]\n`;
}

function historyText(rows: readonly Row[], file: string): string {
  if (/\.json$/i.test(file))
    return `${JSON.stringify(Object.fromEntries(rows.map(({ method, solution }) => [method, solution.history])))}\n`;
  return csv(
    ['method', ...HISTORY_COLUMNS],
    rows.flatMap(({ method, solution }) => historyRows(solution.history).map((row) => [method, ...row])),
  );
}
