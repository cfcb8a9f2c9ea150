import { InputError } from '../../../base/errors.js';
import { message } from '../../../base/message.js';
import { type Cell, countsFrom, isBlank, isGap, isNumeric, labelOf, nameKey, wordsOf } from '../cell.js';
import { columnLabelsOf, type GameTable, type Grid, hasNumber, sequence, TOP_ROWS, widthOf } from '../grid.js';
import { IF_PAYOFFS, matchResultsError } from './match-results.js';
import { withoutRules } from './ruled-lines.js';
import { roughNumber } from './summaries.js';

/** No round robin has more players than this, nor more columns beside its results. */
const MOST_PLAYERS = 200;
const MOST_EXTRA_COLUMNS = 16;

/** A table that has a column for each pattern of one list is a league table. */
const LEAGUE_COLUMNS: readonly (readonly RegExp[])[] = [
  [/\b(?:wins|won)$/, /^(?:losses|lost|draws|ties)$/],
  [/^w$/, /^l$/, /^(?:d|t|p|gp|mp|pld|pts|points|pct)$/],
  [/^(?:pts|points)$/, /^(?:rating|rtg|elo|played|games|pld)$/],
];

/** Refuses a tournament's table if ratings, points or counts of games would be solved as payoffs. */
export function refuseTournament(grid: Grid, table: GameTable): void {
  const players = crossTablePlayers(grid);
  if (players !== undefined && table.columns.length > players)
    throw matchResultsError("a tournament's cross table, with ratings or points beside the games", IF_PAYOFFS);
  const names = columnLabelsOf(table)?.map(wordsOf) ?? [];
  const isChart = table.body.some((row) => names.includes(wordsOf(row.cells[table.left])));
  const isLeague = LEAGUE_COLUMNS.some((all) => all.every((name) => names.some((own) => name.test(own))));
  if (table.labelled && !isChart && isLeague)
    throw new InputError(message`This is a table of standings: it sums up match results, and is no payoff matrix. To rank the
      players, give their games to saddlepoint rank.${IF_PAYOFFS}`);
}

/** The number of players, if the grid has a square of results and beside it numbers that are larger than any result. */
function crossTablePlayers(grid: Grid): number | undefined {
  if (grid.rows.length > MOST_PLAYERS) return undefined;
  const { rows } = withoutRules(grid);
  for (const [at, header] of rows.slice(0, TOP_ROWS).entries()) {
    const body = rows
      .slice(at + 1)
      .filter(hasNumber)
      .map(({ cells }) => cells);
    const [n, width] = [body.length, widthOf(header)];
    if (n < 3 || width < n + 2 || width > n + MOST_EXTRA_COLUMNS) continue;
    const names = new Set(body.flatMap((cells) => cells.filter((cell) => !isNumeric(cell)).map(nameKey)));
    const isSquareAt = (first: number): boolean => {
      const headings = header.cells.slice(first, first + n);
      const results = body.map((cells) => sequence(first, first + n).map((column) => cells[column] ?? ''));
      const numbers = headings.map((cell) => labelOf(cell).replace(/^[#0]|\.$/g, ''));
      const namesPlayers =
        countsFrom(1, numbers) || headings.every((cell) => !isBlank(cell) && names.has(nameKey(cell)));
      if (!hasOpenDiagonal(results) && !(namesPlayers && haveConstantSum(results))) return false;
      const best = Math.max(...results.map((cells) => Math.max(...cells.map(roughNumber).filter(Number.isFinite))));
      return body.some((cells) => cells.toSpliced(first, n).some((cell) => roughNumber(cell) > best));
    };
    if (sequence(1, width - n + 1).some(isSquareAt)) return n;
  }
  return undefined;
}

/** Whether the diagonal has one mark throughout that is no number, and most other cells have something else. */
function hasOpenDiagonal(results: readonly Cell[][]): boolean {
  const mark = labelOf(results[0][0]);
  const others = results.flat().filter((cell) => labelOf(cell) !== mark && !isGap(cell));
  return (
    !isNumeric(mark) &&
    results.every((cells, k) => labelOf(cells[k]) === mark) &&
    2 * others.length >= results.length * (results.length - 1)
  );
}

/** Whether each pair shares the same positive number of points, and each player has the same against itself. */
function haveConstantSum(results: readonly Cell[][]): boolean {
  const points = results.map((cells) => cells.map(roughNumber));
  const sum = points[0][1] + points[1][0];
  const fits = (own: number, i: number, j: number): boolean =>
    i === j ? own === points[0][0] : own >= 0 && Math.abs(own + points[j][i] - sum) <= 1e-9 * sum;
  return sum > 0 && points.every((row, i) => row.every((own, j) => fits(own, i, j)));
}
