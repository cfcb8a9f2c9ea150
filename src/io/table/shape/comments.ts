import { message, type Text } from '../../../base/message.js';
import { count, quote } from '../../messages.js';
import { COMMENT_MARK, isBlank, isMissing, isValue, labelOf } from '../cell.js';
import { type Grid, nameOf, quotesOf, type Row, widthOf } from '../grid.js';

/** Two rows have the same shape if they agree in this many cells. */
const SHAPE_CELLS = 12;

/** The rows, sorted by their marks. A mark may open a comment, a label ("#1 seed"), a name ("% fat") or an error. */
export interface Comments {
  /** The rows that are not comments. */
  readonly rows: readonly Row[];
  /** The comments with several cells. One may yet be the header. */
  readonly skipped: readonly Row[];
  /** The rows that were kept in spite of a mark. */
  readonly kept: readonly Row[];
}

export function splitComments(grid: Grid, all: readonly Row[]): Comments {
  const model = all.findLast((row) => !isMarked(grid, row) && row.cells.some(isValue));
  const marked = all.filter((row) => isMarked(grid, row));
  const isKept = (row: Row): boolean =>
    !isSetOff(row) && (isMostlyNumbers(row) || (model ? hasShapeOf(model, row) : /^#\d/.test(labelOf(row.cells[0]))));
  const comments = new Set(marked.filter((row) => !isKept(row)));
  return {
    rows: all.filter((row) => !comments.has(row)),
    skipped: [...comments].filter((row) => widthOf(row) > 1),
    // If every row has a mark, they are plainly labels.
    kept: model ? marked.filter((row) => !comments.has(row)) : [],
  };
}

function isMarked(grid: Grid, row: Row): boolean {
  const first = labelOf(row.cells[0]);
  const mark = COMMENT_MARK.exec(first)?.[0];
  if (mark === undefined || (widthOf(row) > 1 && quotesOf(grid, row)[0])) return false;
  if (mark !== first) return !isMissing(first);
  // A mark in a cell of its own is a name, as in "#,a,b", or a column too narrow for its numbers.
  return widthOf(row) === 1 || (grid.delimiter === 'space' && !row.cells.every(isMissing));
}

/** Whether a space follows the mark. */
function isSetOff({ cells }: Row): boolean {
  return Boolean(COMMENT_MARK.exec(`${labelOf(cells[0])} `)?.[1]);
}

function isMostlyNumbers(row: Row): boolean {
  const rest = row.cells.slice(1, widthOf(row));
  return 2 * rest.filter(isValue).length >= Math.max(rest.length, 1);
}

function hasShapeOf(model: Row, row: Row): boolean {
  const cells = row.cells.slice(1, Math.min(widthOf(row), SHAPE_CELLS));
  return (
    widthOf(row) === widthOf(model) &&
    row.cells.some(isValue) &&
    cells.every((cell, at) => isValue(cell) === isValue(model.cells[at + 1]))
  );
}

/** Turns a comment into a header. NumPy writes "# " before the names, while "% fat" and "# of visits" are names. */
export function uncommented({ delimiter }: Grid, row: Row): Row {
  const first = withoutNumpyMark(labelOf(row.cells[0]));
  const isMarkAlone = delimiter === 'space' && first.replace(COMMENT_MARK, '') === '';
  return { ...row, cells: isMarkAlone ? row.cells.slice(1) : row.cells.with(0, first) };
}

export function withoutNumpyMark(name: string): string {
  return name.replace(/^# (?!of )/, '');
}

/** Reports the marked lines that could have been read the other way, once for each way. */
export function noteComments(
  grid: Grid,
  { skipped, kept }: Comments,
  firstLine: number,
  width: number,
  notes: Text[],
): void {
  const couldBeRow = (row: Row): boolean =>
    grid.delimiter === 'space'
      ? isMostlyNumbers(row) && row.cells.slice(2).every(isValue) && !labelOf(row.cells[1]).endsWith(':')
      : isMostlyNumbers(row) || (row.line >= firstLine && widthOf(row) === width && !isBlank(row.cells[1]));
  const note = (rows: readonly Row[], reading: string): void => {
    if (rows.length === 0) return;
    const more = rows.length > 1 ? ` The same goes for ${count(rows.length - 1, 'more line')}.` : '';
    notes.push(message`The cells on ${nameOf(grid, rows[0])} start with ${quote(labelOf(rows[0].cells[0]))} and
      ${reading}.${more}`);
  };
  note(skipped.filter(couldBeRow), `were skipped as a comment${grid.delimiter ? ', since that is not in quotes' : ''}`);
  note(kept, 'were read as a row, not a comment: no space follows the mark');
}
