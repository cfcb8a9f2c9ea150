import { message } from '../../../base/message.js';
import { areDistinct, type Cell, isBlank, isDigits, isGap, isMissing, isNumeric, isValue, labelOf } from '../cell.js';
import { type Grid, leftEdge, longestRow, type Reading, type Row, sequence, widthOf, withColumns } from '../grid.js';
import { filledOnward, LEVEL_MARK } from './levels.js';

// These rules bring a game's columns of text into the one form that later stages know: a first column of labels.

/** This many rows show whether a rule applies. The rule is then checked on all rows. */
const SAMPLE_ROWS = 40;

type NumberRows = { readonly rows: Row[]; readonly end: number };

/** The rows whose numbers end where those of most rows do. */
function rowsOfNumbers(rows: readonly Row[]): NumberRows {
  const ends = rows.map(({ cells }) => cells.findLastIndex(isNumeric) + 1);
  const weights = new Map<number, number>();
  for (const end of ends) weights.set(end, (weights.get(end) ?? 0) + end);
  const [end] = [...weights].reduce((best, next) => (next[1] > best[1] ? next : best), [0, 0]);
  return { rows: rows.filter((_, at) => end > 0 && ends[at] === end), end };
}

/** The rows of numbers, if a sample of them passes the test and so do all. Between spaces, words are no columns. */
function rowsWhere(grid: Grid, test: (rows: Row[], end: number) => boolean): NumberRows | undefined {
  const passing = (rows: readonly Row[]): NumberRows | undefined => {
    const found = rowsOfNumbers(rows);
    return found.rows.length > 1 && test(found.rows, found.end) ? found : undefined;
  };
  const sample = grid.rows.slice(0, SAMPLE_ROWS);
  return grid.delimiter !== 'space' && passing(sample) ? passing(grid.rows) : undefined;
}

/** Whether a cell holds words. Text that starts like a number is taken for a mistyped number. */
function isWords(cell: Cell | undefined): boolean {
  return !isBlank(cell) && !isValue(cell as Cell) && !/^[\s+−-]*[\d.\p{Sc}(]/u.test(String(cell));
}

const columnOf = (rows: readonly Row[], column: number): Cell[] => rows.map(({ cells }) => cells[column] ?? '');

/** Takes text after the numbers as the rows' labels if they have no others, and else drops it as remarks. */
export function withoutTrailingText(grid: Grid, { options, notes }: Reading): Grid {
  const found = rowsWhere(grid, (rows, end) => {
    const after = rows.flatMap(({ cells }) => cells.slice(end)).filter((cell) => !isBlank(cell));
    return (
      after.some(isWords) &&
      !after.some((cell) => isMissing(cell) && !isGap(cell)) &&
      after.every((cell) => isWords(cell) || isGap(cell))
    );
  });
  if (!found || grid.rows.some(({ cells }) => cells.slice(found.end).some(isNumeric))) return grid;
  const { rows, end } = found;
  const after = columnOf(rows, end);
  const hasLabels = rows.some(({ cells }) => cells.slice(0, end).some(isWords));
  const name = grid.rows.findLast(({ line }) => line < rows[0].line)?.cells[end];
  const areLabels =
    !hasLabels &&
    options.rowLabels !== false &&
    after.every(isWords) &&
    areDistinct(after) &&
    !REMARKS.test(labelOf(name));
  notes.push(
    `The text from column ${(grid.origins?.[end] ?? end) + 1} on was ${areLabels ? "read as the rows' labels" : 'left out as remarks'}.`,
  );
  return withColumns(grid, [...(areLabels ? [end] : []), ...sequence(0, end)]);
}

const REMARKS = /^(?:notes?|remarks?|comments?|description|source)$/i;

/** Joins labels in several columns: "Player 1" beside them, a rank before them, or the levels of a pandas index. */
export function withOneLabelColumn(grid: Grid, { options, notes }: Reading): Grid {
  let [first, last] = [0, 0];
  const found = rowsWhere(grid, (rows, end) => {
    first = Math.min(leftEdge(rows), end);
    const isText = (column: number): boolean =>
      columnOf(rows, column).some(isWords) && !columnOf(rows.slice(1), column).some(isNumeric);
    const top = grid.rows.find((row) => widthOf(row) >= end) as Row;
    const isUnnamed = (column: number): boolean =>
      top.cells.slice(0, column + 1).every(isBlank) && !columnOf(rows, column).every(isBlank);
    last =
      sequence(first, Math.min(first + 4, end - 1)).findLast((column) => isText(column) || isUnnamed(column)) ?? first;
    const mayLabel = (column: number): boolean =>
      isText(column) || isUnnamed(column) || columnOf(rows.slice(1), column).every(isDigits);
    return last > first && sequence(first, last).every(mayLabel);
  });
  if (!found || options.rowLabels === false) return grid;
  const body = found.rows.filter(({ cells }) => !isBlank(cells[last]));
  const levels = sequence(first, last + 1).map((column) => filledOnward(columnOf(body, column)));
  // An outer level adds nothing if it is one name, or if it only numbers labels that differ anyway.
  const inner = levels[levels.length - 1];
  const telling = levels.filter(
    (names) =>
      names === inner || (new Set(names.filter(Boolean)).size > 1 && !(names.every(isDigits) && areDistinct(inner))),
  );
  const labels = new Map(body.map((row, at) => [row, telling.map((names) => names[at]).join(LEVEL_MARK)]));
  notes.push(message`The rows' labels were taken from the first ${last + 1} columns.`);
  const rows = grid.rows.map((row) => ({
    ...row,
    cells: row.cells.length > last ? row.cells.with(last, labels.get(row) ?? row.cells[last]) : row.cells,
  }));
  return withColumns({ ...grid, rows }, sequence(last, longestRow(rows)));
}
