import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { differingSums, type PayoffPair, rowPayoffs } from '../constant-sum.js';
import { quote, setting } from '../messages.js';
import { checkSize } from '../sizes.js';
import type { MatrixContents } from '../types.js';
import { isBlank, isDigits, wordsOf } from './cell.js';
import { withBareEstimates } from './cells/estimates.js';
import { withinRange } from './cells/range.js';
import { withChartGaps, withScores } from './cells/results.js';
import {
  columnLabelsOf,
  columnName,
  type GameTable,
  type Grid,
  nameOf,
  type Reading,
  rowLabelsOf,
  type Table,
} from './grid.js';
import { withoutSummary } from './shape/blocks.js';
import { withOneLabelColumn, withoutTrailingText } from './shape/columns.js';
import { refuseTournament } from './shape/cross-table.js';
import { findLabels } from './shape/labels.js';
import { withOneHeaderRow, withoutUnitsRow } from './shape/levels.js';
import { locateTable } from './shape/locate.js';
import { findLongForm, type LongForm } from './shape/long-form.js';
import { withoutMargins, withWholeMargins } from './shape/margins.js';
import { IF_PAYOFFS, matchListKind, matchResultsError, USE_RANK } from './shape/match-results.js';
import { roughNumber } from './shape/summaries.js';
import { withoutGaps } from './values/charts.js';
import { describeFault, readNumbers } from './values/numbers.js';

// A game is read in three stages. Each rule returns its input as it is unless it applies, and notes what it assumed.

/** These rules settle which cells count, and which are scores. */
const CELL_RULES = [withinRange, withoutUnitsRow, withBareEstimates, withScores];
/** These rules bring the layouts that people use to one: a row of labels above, and a column of labels before. */
const LAYOUT_RULES = [withWholeMargins, withOneLabelColumn, withOneHeaderRow, withChartGaps, withoutTrailingText];

/** These rules act only on cells that are not plain numbers, and look at every cell to find those. */
const TEXT_RULES = [withBareEstimates, withScores, withChartGaps];

/** Reads a grid as a payoff matrix with whatever labels it has. */
export function tablePayoffs(given: Grid, { options: asked, notes }: Reading): MatrixContents {
  const options = given.isBare
    ? { ...asked, header: asked.header ?? false, rowLabels: asked.rowLabels ?? false }
    : asked;
  const reading = { options, notes };
  const applying = (grid: Grid, rule: (grid: Grid, reading: Reading) => Grid): Grid =>
    grid.isPresumedPlain && TEXT_RULES.includes(rule) ? grid : rule(grid, reading);
  const grid = CELL_RULES.reduce(applying, given);
  const list = options.long === undefined ? matchListKind(grid) : undefined;
  if (list === 'log') throw matchResultsError('a log of games and their winners');
  const long = findLongForm(grid, reading);
  if (long) return longPayoffs(long, reading);
  if (list) throw matchResultsError('a list of pairs of players with their wins or scores', IF_PAYOFFS);
  const located = withoutSummary(locateTable(LAYOUT_RULES.reduce(applying, grid), options, notes), notes);
  const table = withoutMargins(findLabels(located, options, notes), reading);
  if (options.long === undefined) refuseTournament(grid, table);
  return widePayoffs(table, reading);
}

export function widePayoffs(table: GameTable, reading: Reading): MatrixContents {
  const { body, columns } = table;
  const apart = columns.find(
    (column) =>
      isBlank(table.header?.cells[column]) && body.length > 1 && body.every((row) => isBlank(row.cells[column] ?? 0)),
  );
  if (apart !== undefined)
    throw new InputError(
      message`${describeFault(table, 0, apart)} If the table ends before this column, say where it is with ${setting('range')}, as in A1:C3.`,
    );
  const { data, sum } = readNumbers(table, columns, reading, true);
  const chart = {
    matrix: { rows: body.length, cols: columns.length, data },
    rowLabels: rowLabelsOf(table),
    columnLabels: columnLabelsOf(table),
  };
  return withoutGaps(chart, reading, (i, j) => describeFault(table, i, columns[j]), sum);
}

function longPayoffs({ table, keys, payoffs }: LongForm, reading: Reading): MatrixContents {
  const { grid, body } = table;
  const { data: read, sum } = readNumbers(table, payoffs, reading, true);
  if (payoffs.length === 1) refusePointsOfGames(table, payoffs[0], read);
  const values = payoffs.length === 1 ? read : pairedPayoffs(table, payoffs, read, reading);
  const [rowLabels, columnLabels] = keys.map((side) => {
    const names = [...new Set(side)];
    return names.every(isDigits) ? names.sort((a, b) => Number(a) - Number(b)) : names;
  });
  const [rowOf, columnOf] = [rowLabels, columnLabels].map((names) => new Map(names.map((name, at) => [name, at])));
  const [rows, cols] = [rowLabels.length, columnLabels.length];
  checkSize(rows, cols);
  const data = new Float64Array(rows * cols).fill(NaN);
  const pairName = (row: string, column: string): string => `${quote(row)} against ${quote(column)}`;
  for (const [k, value] of values.entries()) {
    const at = (rowOf.get(keys[0][k]) as number) * cols + (columnOf.get(keys[1][k]) as number);
    if (!Number.isNaN(data[at]) && data[at] !== value)
      throw new InputError(
        `${pairName(keys[0][k], keys[1][k])} gets a second payoff on ${nameOf(grid, body[k])}. Give each pair one row, unless these are match results. ${USE_RANK}`,
      );
    data[at] = value;
  }
  const describeGap = (i: number, j: number): string =>
    `${pairName(rowLabels[i], columnLabels[j])} has no payoff${rowLabels[i] === columnLabels[j] ? `, as in a list of match results. ${USE_RANK}` : '.'}`;
  return withoutGaps({ matrix: { rows, cols, data }, rowLabels, columnLabels }, reading, describeGap, sum);
}

/** A score beside a count of games that it never exceeds is a number of wins, which is no payoff until it is divided. */
function refusePointsOfGames(table: Table, payoff: number, scores: Float64Array): void {
  const games = table.header?.cells.findIndex((name) => /^(?:games|played|matches)$/.test(wordsOf(name))) ?? -1;
  if (games < 0 || !/^(?:score|result)$/.test(wordsOf(columnName(table, payoff)))) return;
  const counts = table.body.map(({ cells }) => roughNumber(cells[games]));
  if (
    new Set(counts).size > 1 &&
    scores.some((score) => score > 1) &&
    scores.every((score, k) => score >= 0 && score <= counts[k])
  )
    throw matchResultsError('a list of pairs with their scores and games');
}

/** Reads the payoffs from two columns: wins beside losses or games, or each player's payoff. */
function pairedPayoffs(table: Table, [first, second]: number[], read: Float64Array, { notes }: Reading): Float64Array {
  const pairs = table.body.map((_, k): PayoffPair => [read[2 * k], read[2 * k + 1]]);
  const [mine, theirs] = [columnName(table, first), columnName(table, second)];
  if (!/^w[io]/i.test(mine) || !/^(?:w[io]|lo|games|played|matches|total|n$)/i.test(theirs)) {
    if (/score|win|won/i.test(mine) && differingSums(pairs))
      throw matchResultsError("a list of pairs with each side's score, or a general-sum game");
    return rowPayoffs(pairs, (k) => nameOf(table.grid, table.body[k]), notes);
  }
  const isCount = !/^(?:w|lo)/i.test(theirs);
  if (isCount && holdsShares(pairs, mine, theirs)) {
    notes.push(`The payoff is ${quote(mine)}, which was read as a share of wins. ${quote(theirs)} was left out.`);
    return Float64Array.from(pairs, ([share]) => share);
  }
  notes.push(`The payoff is the share of wins, from ${quote(mine)} and ${quote(theirs)}.`);
  return Float64Array.from(pairs, ([wins, other]) => wins / (isCount ? other : wins + other));
}

/** Whether the column beside a count of games holds shares of wins, not counts. A count may include draws as halves. */
function holdsShares(pairs: readonly PayoffPair[], mine: string, theirs: string): boolean {
  const played = pairs.filter(([wins, games]) => !Number.isNaN(wins + games));
  const mayBeCounts = played.every(([wins, games]) => Number.isInteger(2 * wins) && wins <= games);
  const mayBeShares =
    played.every(([wins]) => wins >= 0 && wins <= 1) && played.some(([wins, games]) => wins % 1 > 0 && games !== 1);
  if (mayBeCounts !== mayBeShares || played.every(([, games]) => games === 1)) return mayBeShares;
  throw new InputError(
    `It is unclear whether ${quote(mine)} is a share of ${quote(theirs)} or a count. Give each pair's win rate, in a column named "win rate".`,
  );
}
