import { quote } from '../../messages.js';
import { type Cell, isBlank, isNumeric, labelOf } from '../cell.js';
import { firstFilled, type Grid, type Reading, type Row, widthOf } from '../grid.js';

const PLUS_MINUS = String.raw`(?:±|\+\/?[-−])`;
const FIGURE = String.raw`[+−-]?[\d.,]*\d(?:e[+-]?\d+)? ?%?`;
/** A number with its error, as in 0.82 ± 0.03 or (82 ± 3)%. */
const WITH_ERROR = new RegExp(String.raw`^\(?(.+?) ?\(?${PLUS_MINUS} ?(${FIGURE})\)?( ?%)?(?: ?\(.*\))?[*†‡]*$`, 'i');
/** A number with a count, an error or an interval in brackets, as in 70% (n=20), 0.82 (0.03) or 0.8 [0.7, 0.9]. */
const WITH_BRACKETS = new RegExp(
  String.raw`^(.+?) ?[([](?:(?:n|sd|se|sem|std|(?:\d+% ?)?ci) ?[=:]? ?)?${FIGURE}(?: ?(?:[,;/–-]|to|of) ?${FIGURE}){0,2}(?: \p{L}+)?[)\]][*†‡]*$`,
  'iu',
);

interface Estimate {
  readonly number: string;
  readonly hasError: boolean;
  /** Whether only the error has a percent sign, which may or may not cover the number too. */
  readonly mayBePercent: boolean;
}

/** Parses a cell that holds a number and its uncertainty. */
export function estimateOf(cell: Cell): Estimate | undefined {
  if (typeof cell !== 'string' || cell.length > 80 || !/[±([]|\+\/?[-−]/.test(cell)) return undefined;
  const text = cell
    .replace(/\*\*|__/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  const [, measured, error = '', unit = ''] = WITH_ERROR.exec(text) ?? WITH_BRACKETS.exec(text) ?? [];
  if (!measured || !isNumeric(measured)) return undefined;
  return {
    number: measured + unit,
    hasError: error !== '',
    mayBePercent: error.endsWith('%') && !measured.includes('%'),
  };
}

/** Leaves each estimate as its number alone. Labels such as "1 (2 cards)" look the same, and stay as they are. */
export function withBareEstimates(grid: Grid, { notes }: Reading): Grid {
  const top = grid.rows.find((row) => widthOf(row) > 1);
  const hasCorner = grid.delimiter !== '|' ? top && isBlank(top.cells[0]) : top && firstFilled(top) > 1;
  const isInner = (row: Row, column: number): boolean => row !== top && column > firstFilled(row);
  const isEstimate = (row: Row, cell: Cell, column: number): boolean => {
    const estimate = estimateOf(cell);
    return estimate !== undefined && (isInner(row, column) || (estimate.hasError && !hasCorner));
  };
  const example = grid.rows.find((row) => row.cells.some((cell, column) => isEstimate(row, cell, column)));
  if (!example) return grid;
  const hasPercents = grid.rows.some(({ cells }) =>
    cells.some((cell) => /\d ?%$/.test(estimateOf(cell)?.number ?? labelOf(cell))),
  );
  const bare = (cell: Cell): Cell => {
    const estimate = estimateOf(cell);
    return estimate ? estimate.number + (estimate.mayBePercent && hasPercents ? '%' : '') : cell;
  };
  const shown = example.cells.find((cell, column) => isEstimate(example, cell, column)) as Cell;
  notes.push(`Each cell such as ${quote(labelOf(shown))} was read as its first number, ${bare(shown)}.`);
  const rows = grid.rows.map((row) => ({
    ...row,
    cells: row.cells.map((cell, column) => (!hasCorner || isInner(row, column) ? bare(cell) : cell)),
  }));
  return { ...grid, rows };
}
