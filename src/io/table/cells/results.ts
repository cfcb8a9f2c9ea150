import { asAscii } from '../../numbers.js';
import { type Cell, isBlank, isGap, isNumeric, labelOf, nameKey, Result } from '../cell.js';
import { firstFilled, type Grid, leftEdge, type Reading, type Row, TOP_ROWS, widthOf } from '../grid.js';
import { withoutRules } from '../shape/ruled-lines.js';

// These rules mark the scores of matches and the gaps between them, so that later stages take them for numbers.

/** Matches 6-4, 6:4 or wins-losses-draws, perhaps with a remark in brackets. */
const SCORE = /^(\d{1,6}(?:\.\d+)?) ?[-:] ?(\d{1,6}(?:\.\d+)?)(?: ?[-:] ?(\d{1,6}))?(?: ?\(.*\))?$/;

export function resultOf(cell: Cell): Result | undefined {
  if (typeof cell !== 'string' || !/\d ?[-‐-—−:]/.test(cell) || /^\s*\d{4}-\d\d-\d\d/.test(cell)) return undefined;
  const parts = SCORE.exec(asAscii(cell))?.slice(1).filter(Boolean).map(Number);
  return parts && new Result(cell, parts);
}

/** Marks the scores, if they fill two rows or more. In one row alone they are labels, such as 10-20. */
export function withScores(grid: Grid): Grid {
  const isScored = (row: Row): boolean => {
    const cells = row.cells.slice(firstFilled(row) + 1);
    return cells.some(resultOf) && 2 * cells.filter(resultOf).length > cells.filter(isNumeric).length;
  };
  if (grid.rows.slice(0, 2 * TOP_ROWS).filter(isScored).length < 2) return grid;
  const top = grid.rows.find((row) => widthOf(row) > 1) as Row;
  const labelColumn = isBlank(top.cells[0]) ? 0 : -1;
  const marked = (cell: Cell, column: number): Cell => (column > labelColumn && resultOf(cell)) || cell;
  const isHeader = (row: Row): boolean => row === top && labelColumn === 0;
  return { ...grid, rows: grid.rows.map((row) => (isHeader(row) ? row : { ...row, cells: row.cells.map(marked) })) };
}

/** Marks the gaps of a match-up chart: one with the same names along both sides, or with nothing on its diagonal. */
export function withChartGaps(grid: Grid, { options }: Reading): Grid {
  const { rows } = withoutRules(grid);
  for (const [at, header] of rows.slice(0, TOP_ROWS).entries()) {
    const below = rows.slice(at + 1);
    const left = leftEdge(below);
    const names = header.cells.slice(0, widthOf(header)).map(nameKey);
    const labels = new Set(below.map(({ cells }) => nameKey(cells[left])));
    const shared = names.filter((name) => name && labels.has(name)).length;
    const isText = !header.cells.some(isNumeric) && !below.some(({ cells }) => isNumeric(cells[left] ?? ''));
    const isChart = shared >= 2 && 2 * shared >= labels.size && (isText || isBlank(header.cells[left]));
    if (!isChart && !(options.fill !== undefined && isText && header.cells.filter((cell) => !isBlank(cell)).length > 1))
      continue;
    const hasCorner = grid.delimiter !== 'space' || !labels.has(names[0]);
    const right =
      names.length +
      Number(!hasCorner || below.some(({ cells }) => cells.length > header.cells.length && labels.has(names[left])));
    const body = below.filter((row) => widthOf(row) > left + 1 || names.includes(nameKey(row.cells[left])));
    return withGaps(grid, body, left + 1, right);
  }
  const isOpenAt = ({ cells }: Row, at: number): boolean =>
    isGap(cells[at]) && cells.length === rows.length && cells.every((cell) => isGap(cell) || isNumeric(cell));
  return rows.length > 2 && rows.every(isOpenAt) ? withGaps(grid, rows, 0, rows.length) : grid;
}

/** Marks the gaps of these rows from column `first` up to `right`. */
function withGaps(grid: Grid, body: readonly Row[], first: number, right: number): Grid {
  // Between spaces a gap leaves no cell, so the counts must tell where it is.
  const lacks = body.map(({ cells }) => Math.max(right - cells.length, 0));
  const isUpperTriangle = lacks.every((count, at) => count === lacks[0] + at);
  const isLowerTriangle = lacks.every((count, at) => count === lacks[0] - at);
  const lacksDiagonal = lacks.every((count) => count === 1) && body.length === right - first;
  const isSpaced = grid.delimiter === 'space';
  if (isSpaced && !isUpperTriangle && !isLowerTriangle && !lacksDiagonal && lacks.some(Boolean)) return grid;
  const marked = new Map(
    body.map((row, at) => {
      const place = isSpaced && isUpperTriangle ? first : isSpaced && lacksDiagonal ? first + at : row.cells.length;
      const cells = row.cells.toSpliced(place, 0, ...Array<Cell>(lacks[at]).fill(''));
      const mark = (cell: Cell, column: number): Cell =>
        column >= first && column < right && isGap(cell) ? new Result(labelOf(cell), []) : cell;
      return [row, { ...row, cells: cells.map(mark) }];
    }),
  );
  return { ...grid, rows: grid.rows.map((row) => marked.get(row) ?? row) };
}
