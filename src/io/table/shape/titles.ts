import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quote, setting } from '../../messages.js';
import type { ReadOptions } from '../../types.js';
import { type Cell, isBlank, isNumeric, isValue, labelOf } from '../cell.js';
import { firstFilled, type Grid, nameOf, type Row, type Table, widthOf } from '../grid.js';
import { SKIP_ADVICE, widthFault } from './widths.js';

/** Whether a row is a title that was split at its spaces: its words outnumber its numbers. */
export function isSentence(grid: Grid, { cells }: Row): boolean {
  const isWord = (cell: Cell): boolean => !isValue(cell) && /^\p{L}/u.test(String(cell));
  return grid.delimiter === 'space' && cells.filter(isWord).length > Math.max(2, cells.length / 2);
}

/** Whether the row leads up to the table, as "A =" and "Payoffs in euros:" do. */
export function isLeadIn({ delimiter }: Grid, { cells }: Row): boolean {
  const endsOpen = (cell: Cell | undefined): boolean => /[:=]$/.test(labelOf(cell));
  return delimiter === 'space' && endsOpen(cells.at(-1)) && !cells.every(endsOpen);
}

/** Whether the row reads like "Example game" or "Payoffs, in euros", and not like a list of names. */
export function isProse({ grid, body }: Table, { cells }: Row): boolean {
  const [first, ...rest] = cells.filter((cell) => !isBlank(cell)).map(String);
  if (rest.length === 0) return false;
  if (grid.delimiter === 'space') return /^\p{Lu}\p{Ll}/u.test(first) && rest.every((word) => /^[(\p{Ll}]/u.test(word));
  const isSpaced = (cell: Cell | undefined): boolean => String(cell).startsWith(' ');
  return (
    rest.every(isSpaced) && !isSpaced(body[0].cells[1]) && [first, ...rest].some((text) => /\p{L} \p{L}/u.test(text))
  );
}

/** Notes the titles that are skipped, and refuses any that may be a damaged row of the table. */
export function skipTitles(table: Table, titles: readonly Row[], options: ReadOptions, notes: Text[]): void {
  const { grid, left, right, header, body } = table;
  const labelled = !isValue(body[0].cells[left] ?? '');
  for (const row of titles) {
    const [first, ...rest] = row.cells.filter((cell) => !isBlank(cell));
    const numbersOnly = rest.every(isValue) && isNumeric(first);
    const likeRow = labelled && rest.length > 0 && rest.every(isValue);
    const likeHeader =
      grid.delimiter !== 'space' && rest.length > 0 && row.line === body[0].line - 1 && !isProse(table, row);
    const setOff = titles[titles.length - 1].line < body[0].line - 1;
    if (!numbersOnly && (header || !(likeHeader || (likeRow && !setOff)))) continue;
    if (options.header === false && widthOf(row) === right && firstFilled(row) >= left) {
      throw new InputError(message`There are no numbers on ${nameOf(grid, row)}, but ${setting('header', false)} says
        that it is data. Leave that out, or pass over the line with ${setting('skipRows')}.`);
    }
    throw new InputError(message`${widthFault(table, row)} ${SKIP_ADVICE}`);
  }
  if (titles.length === 0) return;
  const end = titles.length > 1 ? ` to ${nameOf(grid, titles[titles.length - 1])}` : '';
  const text = titles[0].cells.map(labelOf).filter(Boolean).join(' ');
  notes.push(`Skipped ${nameOf(grid, titles[0])}${end} as a title: ${quote(text)}.`);
}
