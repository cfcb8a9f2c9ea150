import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { count, setting } from '../../messages.js';
import { isNumeric, isValue } from '../cell.js';
import { firstFilled, nameOf, type Row, type Table, widthOf } from '../grid.js';

export const SKIP_ADVICE = message`Mend it, or if it is not part of the table, pass over it with ${setting('skipRows')}.`;

/** The table's width. Remarks like "Exported,2024" can outnumber its rows, so a row counts by its numbers. */
export function commonWidth(rows: readonly Row[]): number {
  const widths = rows.map(widthOf);
  if (new Set(widths).size === 1) return widths[0];
  const cellsAt = new Map<number, number>();
  for (const [at, width] of widths.entries())
    cellsAt.set(width, (cellsAt.get(width) ?? 0) + rows[at].cells.slice(0, 8).filter(isValue).length);
  return [...cellsAt].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

export function checkWidth(table: Table, row: Row): void {
  // A row that ends in blank cells is reported at the first of them, when the numbers are read.
  const blanksFill = row.cells.length >= table.right && widthOf(row) <= table.right;
  if (blanksFill && firstFilled(row) >= table.left) return;
  let mend: Text = row.cells.some(isNumeric)
    ? 'Every row needs the same number of cells.'
    : 'If it is a remark, start it with "# ".';
  if (row === table.body[0] && !table.header) mend = SKIP_ADVICE;
  throw new InputError(message`${widthFault(table, row)} ${mend}`);
}

export function widthFault({ grid, left, right, body }: Table, row: Row): string {
  if (firstFilled(row) < left) {
    return `Column ${firstFilled(row) + 1} is filled on ${nameOf(grid, row)}, but empty in the rows of numbers.`;
  }
  const model = body.find((other) => other !== row && widthOf(other) === right);
  const cells = count(widthOf(row) - left, 'cell');
  return `The table is ragged: ${nameOf(grid, row)} has ${cells}, but ${model ? nameOf(grid, model) : 'the rest'} has ${right - left}.`;
}
