import { InputError } from '../../../base/errors.js';
import { message } from '../../../base/message.js';
import { setting } from '../../messages.js';
import { RANGE } from '../../options.js';
import { type Grid, longestRow, type Reading, sequence, withColumns } from '../grid.js';

/** Keeps the cells that the option `range` names. */
export function withinRange(grid: Grid, { options }: Reading): Grid {
  if (options.range === undefined) return grid;
  const [, , firstLetters, top = 1, lastLetters, bottom = Infinity] = RANGE.exec(options.range) ?? [];
  const rows = grid.rows.filter(({ line }) => line >= Number(top) && line <= Number(bottom));
  const width = longestRow(rows);
  const [first, last] = [columnNumber(firstLetters) || 1, Math.min(columnNumber(lastLetters) || width, width)];
  if (last < first) throw new InputError(message`${setting('range', options.range)} holds no cells.`);
  return withColumns({ ...grid, rows }, sequence(first - 1, last));
}

/** The number of a spreadsheet's column: 1 for A, and 0 for no letters. */
export function columnNumber(letters: string): number {
  return [...letters.toUpperCase()].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
}
