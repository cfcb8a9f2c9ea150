import { message, type Text } from '../../../base/message.js';
import { quote, setting } from '../../messages.js';
import { isNumeric, isValue } from '../cell.js';
import type { Row } from '../grid.js';

/**
 * Splits at runs of spaces only, if the table sets its columns apart that way and has single spaces in its row labels,
 * as in `Bid 10  3  -1`. `rows` are the same lines split at every space.
 */
export function withSpacedLabels(rows: readonly Row[], lines: readonly string[], notes: Text[]): readonly Row[] {
  const piecesOf = (at: number): string[] => lines[at].trim().split(/\s{2,}|\t/);
  const endsInValues = ({ cells }: Row): boolean => cells.length > 2 && cells.slice(-2).every(isValue);
  const body = [...rows.keys()].filter((at) => /^\s*\p{L}/u.test(lines[at]) && endsInValues(rows[at]));
  if (body.length < 2) return rows;
  const width = piecesOf(body[0]).length;
  const fits = (at: number): boolean => {
    const [label, ...values] = piecesOf(at);
    // Aligned output leaves a single space before a minus sign.
    return values.length === width - 1 && values.every(isValue) && !/ [+−-][\d.]+$| \d*\.\d+$|"/.test(label);
  };
  const labels = width > 2 && body.every(fits) ? body.map((at) => piecesOf(at)[0]) : [];
  if (!labels.some((label) => label.includes(' '))) return rows;

  const above = rows.findLastIndex(({ cells }, at) => at < body[0] && cells.length > 0);
  const indented = above >= 0 && /^\s/.test(lines[above]);
  const headerWidth = above < 0 ? 0 : piecesOf(above).length + Number(indented);
  if (labels.every((label) => isNumeric(label.split(' ').at(-1) ?? ''))) {
    const words = above < 0 ? 0 : rows[above].cells.length + Number(indented);
    if (headerWidth !== width && words > width && words === rows[body[0]].cells.length) return rows;
    if (headerWidth !== width) {
      notes.push(message`Wider gaps set the columns apart, so ${quote(labels[0])} was read as one label. If its number
        is a cell, use ${setting('delimiter', 'space')}.`);
    }
  }
  const resplit = new Set(headerWidth === width ? [above, ...body] : body);
  return rows.map((row, at) => (resplit.has(at) ? { ...row, cells: piecesOf(at) } : row));
}
