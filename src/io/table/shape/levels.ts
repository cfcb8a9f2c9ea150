import { areDistinct, type Cell, hasCommentMark, isBlank, isNumeric, isValue, labelOf } from '../cell.js';
import {
  firstFilled,
  type Grid,
  hasNumber,
  nameOf,
  type Reading,
  type Row,
  sequence,
  TOP_ROWS,
  widthOf,
} from '../grid.js';
import { withoutRules } from './ruled-lines.js';

export const LEVEL_MARK = ' · ';

/** Fills each blank with the label before it, since a merged cell names all that follow it. */
export function filledOnward(cells: readonly Cell[]): string[] {
  let last = '';
  return cells.map((cell) => {
    last = labelOf(cell) || last;
    return last;
  });
}

/** Joins a header of several levels, as pandas and people write them, into one row. */
export function withOneHeaderRow(grid: Grid, reading: Reading): Grid {
  if (grid.delimiter === 'space' || reading.options.header === false) return grid;
  const rows = withoutRules(grid).rows.slice(0, TOP_ROWS);
  const width = Math.max(...rows.filter(hasNumber).map(widthOf));
  const at = rows.findIndex((row) => widthOf(row) > 1 && (widthOf(row) === width || isBlank(row.cells[0])));
  const [upper, lower, ...below] = rows.slice(Math.max(at, 0));
  if (at < 0 || below.length === 0 || widthOf(lower) !== width || !areLevels(upper, lower, below)) return grid;
  const first = Math.max(firstFilled(lower), Number(!below.every(({ cells }) => isNumeric(cells[0] ?? ''))));
  const outer = filledOnward(lower.cells.map((_, column) => (column < first ? '' : (upper.cells[column] ?? ''))));
  const isOneName = new Set(outer.slice(first, width)).size === 1;
  const hasIndexName = widthOf(below[0]) === 1;
  const cells = lower.cells.map((cell, column) => {
    if (column < first || (column === 0 && (hasIndexName || lower.cells.some(isNumeric)))) return '';
    return isOneName || isBlank(cell) ? cell : `${outer[column]}${LEVEL_MARK}${labelOf(cell)}`;
  });
  reading.notes.push(
    `${capitalised(nameOf(grid, upper))} and ${nameOf(grid, lower)} were read as two levels of one header.`,
  );
  const kept = grid.rows.filter((row) => row !== upper && !(hasIndexName && row === below[0]));
  return withOneHeaderRow({ ...grid, rows: kept.map((row) => (row === lower ? { ...row, cells } : row)) }, reading);
}

function areLevels(upper: Row, lower: Row, below: readonly Row[]): boolean {
  if ([upper, lower].some(({ cells }) => hasCommentMark(cells[0]))) return false;
  const [outer, inner] = [upper, lower].map(({ cells }) =>
    sequence(1, widthOf(lower)).map((column) => cells[column] ?? ''),
  );
  // One name alone is a title.
  if (upper.cells.filter((cell) => !isBlank(cell)).length < 2) return false;
  const isText = ({ cells }: Row): boolean => !cells.slice(1).some(isValue);
  const data = below.filter(hasNumber);
  if (data.length === 0 || inner.some(isBlank) || isNumeric(upper.cells[0]) || isNumeric(lower.cells[0])) return false;
  // Group names with gaps are only a title, unless the names below need them to differ.
  if (isText(lower)) return isText(upper) ? !outer.some(isBlank) || !areDistinct(inner) : isBlank(upper.cells[0]);
  // Numbers are a level if they have no label where the rows below do, or by the signs that pandas leaves.
  if (isBlank(lower.cells[0]))
    return (
      data.length > 1 && data.every(({ cells }) => !isBlank(cells[0])) && (isBlank(upper.cells[0]) || !isText(upper))
    );
  const isGrouped = !areDistinct(outer) && areDistinct(filledOnward(outer).map((name, at) => `${name} ${inner[at]}`));
  return isGrouped && (widthOf(below[0]) === 1 || (data.length > 1 && data.every(({ cells }) => isNumeric(cells[0]))));
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Drops a row of units below a header: dashes, words in brackets, or the symbols of common units. */
export function withoutUnitsRow(grid: Grid, { notes }: Reading): Grid {
  const rows = withoutRules(grid).rows.slice(0, TOP_ROWS);
  const at = rows.findIndex((row) => widthOf(row) > 1 && !hasNumber(row));
  const isUnit = (cell: Cell): boolean =>
    /^(?:|-+|[([].*[)\]]|units?|[%\p{Sc}]|°[CF]|[kmcµ]?[gms]|min|h|sec|days?|years?)$/u.test(labelOf(cell));
  const [header, units, below] = rows.slice(at);
  if (at < 0 || !below || !hasNumber(below) || hasNumber(units) || widthOf(units) < 2) return grid;
  const areUnits = units.cells.every(isUnit) && !header.cells.every(isUnit);
  if (!areUnits || header.cells.slice(1, widthOf(units)).some(isBlank)) return grid;
  notes.push(`${capitalised(nameOf(grid, units))} was left out as units.`);
  return { ...grid, rows: grid.rows.filter((row) => row !== units) };
}
