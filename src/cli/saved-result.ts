import Papa from 'papaparse';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import type { HistoryEntry, Solution } from '../index.js';
import { isObject, type JsonObject, numbersAt, parseJson } from '../io/json/parse.js';
import { decodeText } from '../io/text.js';
import type { Point } from '../model/point.js';
import { withArrays } from '../solve/state/solution.js';
import { readInput } from './input.js';
import type { Part, Report, Task } from './task.js';
import { printable, warn } from './terminal.js';

/** Raise the version only when a field changes its meaning, and go on reading the earlier versions. */
const FORMAT_VERSION = 1;

/** Writes one field a line, so that a result can be skimmed however long its vectors are. */
export function resultJson(solution: Solution, task: Task, report: Report): string {
  const result = { formatVersion: FORMAT_VERSION, ...solution, ...report.fields, notes: task.notes };
  const lines = Object.entries(result)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(withArrays(value))}`);
  // JSON.stringify leaves some control characters as they are, and their escapes are valid JSON.
  return `{\n${lines.map(printable).join(',\n')}\n}\n`;
}

export function isCsvName(path: string): boolean {
  return /\.csv$/i.test(path);
}

export function resultCsv(parts: readonly Part[]): string {
  const rows = parts.flatMap(({ name, values, labels }) =>
    Array.from(values, (value, at) => [name, at + 1, printable(labels?.[at] ?? ''), value]),
  );
  return markedForExcel(csv(['vector', 'position', 'label', 'value'], rows));
}

/** Without a byte-order mark, Excel reads UTF-8 in the local code page. */
export function markedForExcel(text: string): string {
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

export const HISTORY_COLUMNS: readonly string[] = ['gradients', 'seconds', 'kind', 'certificate', 'latest'];

export function historyRows(history: readonly HistoryEntry[]): (string | number)[][] {
  return history.map(({ gradients, seconds, certificate: { kind, value }, latest }) => [
    gradients,
    seconds,
    kind,
    value,
    latest.value,
  ]);
}

/** Programs read this file by its four columns, so `latest` is added only on request. */
export function historyCsv(history: readonly HistoryEntry[], withLatest: boolean): string {
  const end = withLatest ? undefined : -1;
  return csv(
    HISTORY_COLUMNS.slice(0, end),
    historyRows(history).map((row) => row.slice(0, end)),
  );
}

/** A label that opens like a formula gets an apostrophe, so that a spreadsheet shows it and does not run it. */
export function csv(fields: string[], data: (string | number)[][]): string {
  return `${Papa.unparse([fields, ...data], { newline: '\n', escapeFormulae: /^\s*[=+\-@]/ })}\n`;
}

/** The point of a saved result, as the warm start of this task. */
export async function readStart(path: string, task: Task): Promise<{ x0: Float64Array; y0: Float64Array }> {
  const bytes = await readInput(path);
  try {
    const text = decodeText(bytes, undefined, []);
    const saved = text.trimStart().startsWith('{') ? parseJson(text) : undefined;
    if (!isObject(saved) || !(('x' in saved && 'y' in saved) || 'strategies' in saved)) {
      throw new InputError('This is not a saved result. Save one as JSON, with --output result.json.');
    }
    if ((saved.formatVersion ?? FORMAT_VERSION) !== FORMAT_VERSION) {
      throw new InputError(`Only results of format version ${FORMAT_VERSION} can be read. Upgrade saddlepoint.`);
    }
    // A tree's strategies are matched by name, so that the order of the file does not matter.
    const named = task.problem.model.result.pointFromFields({ strategies: saved.strategies }) as Point | undefined;
    if (named) return { x0: named.x, y0: named.y };
    return {
      x0: startVector(saved, 'x', task, saved.columnLabels ?? saved.featureNames),
      y0: startVector(saved, 'y', task, saved.rowLabels),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--start ${path}: ${error.message}`) : error;
  }
}

/** Reads one player's saved vector, and follows the labels if the rows or columns were reordered since. */
function startVector(saved: JsonObject, side: 'x' | 'y', task: Task, savedLabels: unknown): Float64Array {
  const vector = numbersAt(saved[side], side);
  const { dimension } = side === 'x' ? task.problem.X : task.problem.Y;
  if (vector.length !== dimension) {
    throw new InputError(message`The saved ${side} has ${vector.length} entries, but this problem needs
      ${dimension}. The result may be another problem's.`);
  }
  const labels = task.labels[side];
  if (!labels || !Array.isArray(savedLabels) || labels.every((label, at) => label === savedLabels[at])) return vector;
  const positions = new Map(savedLabels.slice(0, vector.length).map((label, at) => [label, at]));
  if (new Set(labels).size === labels.length && labels.every((label) => positions.has(label))) {
    return Float64Array.from(labels, (label) => vector[positions.get(label) ?? 0]);
  }
  warn('note', `The saved ${side} has other labels than this problem, so it was matched by position.`);
  return vector;
}
