import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { setting } from '../../messages.js';
import type { ReadOptions } from '../../types.js';
import { areDistinct, type Cell, countUp, formSeries, isBlank, isDigits, isNumeric, labelOf } from '../cell.js';
import { firstFilled, nameOf, quotesOf, type Row, type Table, widthOf } from '../grid.js';
import { uncommented } from './comments.js';
import { isLeadIn, isProse } from './titles.js';

/** A column that counts 1, 2, 3, ... down this many rows is surely not payoffs. */
const SURE_COUNT = 6;

/** Whether a row that has numbers in it, or a comment, is a header all the same. */
export type HeaderTest = (row: Row, below: readonly Row[]) => boolean;

/** What stands around the first row of numbers. */
export interface HeaderClues {
  readonly above: readonly Row[];
  /** The comment just above the first row of numbers. */
  readonly comment?: Row;
  /** The row above a Markdown rule. */
  readonly underlined?: Row;
  readonly isHeader?: HeaderTest;
}

/** The header: one of the rows above the first row of numbers, a comment there, or that row itself. */
export function findHeader(table: Table, clues: HeaderClues, options: ReadOptions, notes: Text[]): Row | undefined {
  if (options.header === false) return undefined;
  const { grid, left, right, body } = table;
  const { above, underlined, isHeader } = clues;
  const isFull = (row: Row): boolean =>
    widthOf(row) === right && firstFilled(row) >= left && (options.header || !row.cells.some(isNumeric));
  const header = above.findLast(
    (row) => !isLeadIn(grid, row) && (isFull(row) || lacksCorner(table, row, clues, options, notes)),
  );
  if (header) return header;
  const cells = body[0].cells.slice(left, right);
  if (options.rowLabels !== false && cells.length > 1 && isCorner(cells[0])) return body[0];
  if (underlined === body[0]) {
    if (!options.header && cells.every(isNumeric) && !countUp(cells)) {
      notes.push(message`The numbers above the rule were read as the header. If they are data, use
          ${setting('header', false)}.`);
    }
    return body[0];
  }
  const commented = commentedHeader(table, clues, options, notes);
  return commented ?? (options.header || isHeader?.(body[0], body.slice(1)) ? body[0] : undefined);
}

/** Whether a cell looks like the corner above the row labels, as pandas and people leave it. */
export function isCorner(cell: Cell | undefined): boolean {
  return isBlank(cell) || /^Unnamed: 0$|\\/.test(labelOf(cell));
}

/** The comment above the numbers, if it has a name for each column, as NumPy writes. */
function commentedHeader(
  table: Table,
  { comment, isHeader }: HeaderClues,
  options: ReadOptions,
  notes: Text[],
): Row | undefined {
  const { grid, right, body } = table;
  const row = comment && uncommented(grid, comment);
  if (!row || widthOf(row) !== right) return undefined;
  const hasNumbers = row.cells.some(isNumeric);
  // Between spaces, any remark may have as many words as the table has columns.
  const listsNames = grid.delimiter === 'space' ? formSeries(row.cells) : !isProse(table, row);
  if (!hasNumbers && right > 1 && (listsNames || isHeader?.(row, body))) return row;
  if (!options.header) return undefined;
  notes.push(message`The comment on ${nameOf(grid, row)} was read as the header. If the header is the next line, pass
    over the comment with ${setting('skipRows')}.`);
  return row;
}

/** Whether the row is a header with no cell above the row labels, as R writes and pandas prints. */
function lacksCorner(table: Table, row: Row, { isHeader }: HeaderClues, options: ReadOptions, notes: Text[]): boolean {
  const { grid, left, right, body } = table;
  const names = row.cells.slice(left, right - 1);
  if (options.rowLabels === false || widthOf(row) !== right - 1 || firstFilled(row) !== left) return false;
  if (options.header && options.rowLabels) return true;
  // A lone cell, or words set off by a blank line, are a title.
  if (names.length < 2 || (grid.delimiter === 'space' && body[0].line > row.line + 1)) return false;

  const labels = body.map((line) => line.cells[left] ?? '');
  if (!labels.some(isNumeric)) return names.every(isNumeric) || !names.some(isNumeric) || options.header === true;
  if (names.some(isNumeric)) return countUp(names) && countUp(labels);
  if (options.rowLabels) return true;
  if (!areDistinct(labels) || !labels.every(isDigits)) return false;

  // What is left is a title above a column of whole numbers, or a header above row numbers.
  if (quotesOf(grid, body[0])[left] && quotesOf(grid, row)[left]) return true;
  const counting = countUp(labels);
  const asHeader = message`If the first column names the rows, use ${setting('rowLabels', true)}`;
  const asTitle = message`the text is a title, pass over it with ${setting('skipRows')}`;
  if (counting && (labels.length >= SURE_COUNT || formSeries(names) || isHeader?.(row, body))) return true;
  const isIndented = (line: Row): boolean => /^\s/.test(grid.sourceOf?.(line) ?? '');
  if (counting && isIndented(row) && !isIndented(body[0]) && !isProse(table, row)) return true;
  if (isProse(table, row) && !options.header) {
    if (counting) notes.push(message`The text on ${nameOf(grid, row)} may be a header with no corner. ${asHeader}.`);
    return false;
  }
  if (!counting)
    throw new InputError(message`The text on ${nameOf(grid, row)} is one cell short. ${asHeader}; if ${asTitle}.`);
  if (!options.header) {
    notes.push(message`The text on ${nameOf(grid, row)} was read as a header, and the first column as row labels. If
      ${asTitle}.`);
  }
  return true;
}
