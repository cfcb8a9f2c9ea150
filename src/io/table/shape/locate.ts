import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quote, setting } from '../../messages.js';
import type { ReadOptions } from '../../types.js';
import { isMissing, isNumeric, labelOf, UNCALCULATED } from '../cell.js';
import { type Grid, hasNumber, leftEdge, nameOf, type Row, type Table, widthOf } from '../grid.js';
import { type Comments, noteComments, splitComments } from './comments.js';
import { findHeader, type HeaderTest } from './header.js';
import { withoutRules } from './ruled-lines.js';
import { isSentence, skipTitles } from './titles.js';
import { checkWidth, commonWidth } from './widths.js';

/** Finds the header and the rows of numbers among titles, comments and blank lines. */
export function locateTable(grid: Grid, options: ReadOptions, notes: Text[], isHeader?: HeaderTest): Table {
  const { rows: unruled, underlined } = withoutRules(grid);
  const comments = splitComments(grid, unruled);
  const { rows } = comments;
  const numeric = rows.filter(hasNumber);
  if (numeric.length === 0) throw new InputError(whyNoNumbers(grid, comments, options));
  const right = commonWidth(numeric);
  const isFull = (row: Row): boolean => widthOf(row) >= right;
  const left = Math.min(leftEdge(numeric.filter(isFull)), right);
  const frame = { grid, left, right };

  // "None" and "NA" can be names, but a row with nothing else is a row of missing numbers.
  const isData = (row: Row): boolean =>
    row.cells.some(isNumeric) || (right - left > 1 && row.cells.slice(left + 1, right).every(isMissing));
  const firstData = rows.findIndex((row) => isFull(row) && isData(row) && !isSentence(grid, row));
  const start = Math.max(firstData, 0);
  const comment = comments.skipped.findLast(
    ({ line }) => line < rows[start].line && line > (rows[start - 1]?.line ?? 0),
  );
  const clues = { above: rows.slice(0, start), comment, underlined, isHeader };
  const found = findHeader({ ...frame, body: rows.slice(start) }, clues, options, notes);
  const firstLine = found?.line ?? rows[start].line;
  const body = rows.filter(({ line }) => (found ? line > firstLine : line >= firstLine));
  const table = { ...frame, header: found && aligned(frame, found), body };
  if (body.length === 0) throw new InputError('The table has a header but no rows of numbers.');

  const skipped = comments.skipped.filter(({ line }) => line !== found?.line);
  noteComments(grid, { ...comments, skipped }, found?.line ?? comment?.line ?? firstLine, right, notes);
  const titles = rows.filter(({ line }) => line < firstLine);
  skipTitles(table, titles, options, notes);
  for (const row of body) checkWidth(table, row);
  return table;
}

function whyNoNumbers(grid: Grid, { rows, skipped }: Comments, { skipRows }: ReadOptions): Text {
  const fault = 'The table has no rows of numbers';
  const commented = skipped.find(({ cells }) => cells.some(isNumeric));
  if (commented) return `${fault} but in comments, such as ${nameOf(grid, commented)}. Remove the mark that opens it.`;
  const last = rows.at(-1);
  if (!last)
    return skipRows ? message`${fault} below the ${skipRows} that ${setting('skipRows')} passes over.` : `${fault}.`;
  const text = labelOf(last.cells[widthOf(last) - 1]);
  const found = `${fault}: ${nameOf(grid, last)} ends in ${quote(text)}.`;
  if (text === UNCALCULATED) return `${found} Its formula has no saved result: open and save the file in Excel.`;
  const mayBeCells = grid.delimiter && /\d[^\d.\p{L}]+\d/u.test(text);
  return mayBeCells
    ? message`${found} If that is several cells, say what separates them with ${setting('delimiter')}.`
    : found;
}

function aligned({ left, right }: Pick<Table, 'left' | 'right'>, header: Row): Row {
  return widthOf(header) === right - 1 ? { ...header, cells: header.cells.toSpliced(left, 0, '') } : header;
}
