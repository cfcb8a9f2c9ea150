import { InputError } from '../../base/errors.js';
import { message, type Text } from '../../base/message.js';
import { quote, quoteAll, setting } from '../messages.js';
import { RANGE } from '../options.js';
import { type Cell, isNumeric, UNCALCULATED } from '../table/cell.js';
import type { Grid } from '../table/grid.js';
import type { ReadOptions } from '../types.js';
import { readSheets, type Sheet } from './sheets.js';

/** Reads one sheet of an .xlsx workbook: the chosen one, or the first visible one with a table of numbers. */
export function readSheet(bytes: Uint8Array, options: ReadOptions, notes: Text[]): Grid {
  const sheets = readSheets(bytes);
  const chosen = options.sheet ?? RANGE.exec(options.range ?? '')?.[1];
  const sheet = chosen === undefined ? likeliestSheet(sheets, notes) : chosenSheet(sheets, chosen);
  if (sheet.fault) {
    const other = sheets.length > 1 ? message` Choose another sheet with ${setting('sheet')}.` : '';
    throw new InputError(message`The sheet ${quote(sheet.name)} ${sheet.fault.message}. Delete any stray cells, or save
      the table as CSV.${other}`);
  }
  notes.push(...sheet.notes);
  const rows = sheet.cells.map((cells, at) => ({ line: at + 1, cells }));
  return { rows: rows.slice(options.skipRows ?? 0) };
}

function namesOf(sheets: readonly Sheet[]): string {
  return quoteAll(sheets.map(({ name }) => name));
}

function chosenSheet(sheets: readonly Sheet[], chosen: string | number): Sheet {
  const sheet = sheets.find(({ name }) => name === chosen) ?? sheets[Number(chosen) - 1];
  if (!sheet) throw new InputError(`The workbook has no sheet ${quote(chosen)}, only ${namesOf(sheets)}.`);
  return sheet;
}

function likeliestSheet(sheets: readonly Sheet[], notes: Text[]): Sheet {
  // A sheet of formulas with no results is still the one that was meant.
  const counts = (cell: Cell): boolean => isNumeric(cell) || cell === UNCALCULATED;
  const hasInRow = ({ cells, fault }: Sheet, least: number): boolean =>
    fault?.hasNumbers ?? cells.some((row) => row.filter(counts).length >= least);
  const numbered = sheets.filter((sheet) => hasInRow(sheet, 1));
  const visible = numbered.filter(({ hidden }) => !hidden);
  const candidates = visible.length > 0 ? visible : numbered;
  // With no numbers anywhere, the table's reader can say what the cells hold instead.
  const sheet =
    candidates.find((candidate) => hasInRow(candidate, 2)) ??
    candidates[0] ??
    sheets.find(({ cells, fault }) => fault || cells.length > 0);
  if (!sheet) throw new InputError('No sheet of the workbook has numbers in it.');
  if (candidates.length > 1) {
    notes.push(message`The sheets ${namesOf(candidates)} have numbers; ${quote(sheet.name)} was read. Choose another
      with ${setting('sheet')}.`);
  } else if (sheet.hidden) {
    notes.push(`No visible sheet has numbers, so the hidden sheet ${quote(sheet.name)} was read.`);
  }
  return sheet;
}
