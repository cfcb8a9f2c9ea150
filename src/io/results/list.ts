import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';
import { quote, quoteAll, setting } from '../messages.js';
import { type Cell, labelOf } from '../table/cell.js';
import { type Grid, nameOf, placeOf, type Row, sequence, widthOf } from '../table/grid.js';
import type { Columns, ResultsReading } from './columns.js';
import { type Heading, headingOf } from './headings.js';
import { LeftOut, type Omission, omissionIn } from './left-out.js';
import { withoutMirrorImages } from './mirrored.js';
import { isBye, withOneSpelling } from './names.js';
import { amountOf, finalScoreOf, isWholeOrHalf, plainText, pointsOf } from './notation.js';
import { absenceIn, type Entry, isDraw, type Outcome, readOutcomes, remembering } from './outcomes.js';

/** The first player's points and the number of games in one row, or why it has none. */
type Tally = readonly [score: number, games: number] | Omission;

/** The rows that have two players, and the means to read their cells. */
interface List extends ResultsReading {
  readonly grid: Grid;
  readonly columns: Columns;
  readonly rows: readonly Row[];
  readonly playerIn: (row: Row, column: number) => string;
  /** The number in a cell, or undefined if the cell says that there is none. */
  readonly numberIn: (row: Row, column: number) => number | undefined;
  readonly titleOf: (column: number) => string;
}

/** Reads a list with a row for each game, or for each pair with its counts. */
export function listResults(grid: Grid, columns: Columns, reading: ResultsReading): MatchResult[] {
  const leftOut = new LeftOut();
  const list = listOf(grid, columns, reading, leftOut);
  const results: MatchResult[] = [];
  const tallies = talliesOf(list);
  const dating = columnsOfKind(columns, 'occasion');
  const occasions: string[] | undefined = dating.length > 0 ? [] : undefined;
  for (let k = 0; k < tallies.length; k++) {
    const [row, tally] = [list.rows[k], tallies[k]];
    if (typeof tally === 'string' || tally[1] === 0) {
      leftOut.add(typeof tally === 'string' ? tally : 'no result', rowName(grid, row));
      continue;
    }
    const [first, second] = [list.playerIn(row, columns.first), list.playerIn(row, columns.second)];
    results.push({ first, second, score: tally[0], games: tally[1] });
    occasions?.push(dating.map((at) => labelOf(row.cells[at])).join('\0'));
  }
  leftOut.report(reading.notes);
  const hasPlaces = columns.sides.some((side) => side === 'white' || side === 'home');
  const mayBeMirrored = !hasPlaces && (columns.sides[1] === 'opponent' || results.some(({ games }) => games > 1));
  if (!mayBeMirrored) return results;
  // The two rows of one game may spell a name differently.
  return withoutMirrorImages(withOneSpelling(results, reading.notes), reading.notes, occasions);
}

/** The columns with such a heading that belong to neither side. */
function columnsOfKind({ header, ignored }: Columns, ...kinds: Heading['kind'][]): number[] {
  const headings = header?.cells.map(headingOf) ?? [];
  return sequence(0, headings.length).filter(
    (at) => kinds.includes(headings[at].kind) && !headings[at].side && !ignored?.includes(at),
  );
}

/** Returns a test of whether a row's other columns, such as a status or a comment, say that it is no game. */
function omissionTest(columns: Columns, width: number): (row: Row) => Omission | undefined {
  const { first, second, winner, score, ignored = [] } = columns;
  // A column of results may name a player, and says for itself where there was no game.
  const taken = [first, second, winner, columns.loser === undefined ? score : undefined, ...ignored];
  const others = sequence(0, width).filter((at) => !taken.includes(at));
  const flags = columnsOfKind(columns, 'finished');
  return ({ cells }) => {
    for (const at of others) {
      const cell = cells[at];
      const omission = typeof cell === 'string' && omissionIn(cell);
      if (omission) return omission;
    }
    return flags.some((at) => /^(?:false|no|0)$/.test(plainText(cells[at]))) ? 'no result' : undefined;
  };
}

function rowName(grid: Grid, row: Row): string {
  return grid.placeOf ? `record ${row.line}` : nameOf(grid, row);
}

function listOf(grid: Grid, columns: Columns, reading: ResultsReading, leftOut: LeftOut): List {
  const { header, first, second } = columns;
  const label = remembering(labelOf);
  const playerIn = ({ cells }: Row, column: number): string => label(cells[column] ?? '');
  const isAbsent = remembering((cell) => isBye(labelOf(cell)));
  const body = grid.rows.slice(header ? grid.rows.indexOf(header) + 1 : 0);
  const width = (header ?? body.find((row) => widthOf(row) > 1))?.cells.length ?? 0;
  const omissionOf = omissionTest(columns, width);
  const rows = body.filter((row) => {
    const { cells } = row;
    if (header?.cells.every((cell, at) => cell === cells[at])) return false;
    const lacksPlayer = isAbsent(cells[first] ?? '') || isAbsent(cells[second] ?? '');
    // A sheet's cells cannot slip into other columns, but a text's do where a name holds the delimiter.
    if (
      grid.delimiter &&
      cells.length !== width &&
      (widthOf(row) > width || (grid.delimiter === 'space' && !lacksPlayer))
    )
      throw new InputError(
        `There are ${cells.length} cells on ${nameOf(grid, row)}, but ${width} columns. Put quotes around any name with the delimiter in it.`,
      );
    const omission = lacksPlayer ? 'a bye or a missing player' : omissionOf(row);
    if (omission) leftOut.add(omission, rowName(grid, row));
    return !omission;
  });
  const parsed = remembering((cell: Cell) => {
    if (typeof cell === 'number') return cell;
    return absenceIn(plainText(cell))
      ? undefined
      : amountOf(
          plainText(cell)
            .replace(/^true$/, '1')
            .replace(/^false$/, '0'),
          reading.options.decimal,
        );
  });
  const numberIn = (row: Row, column: number): number | undefined => {
    const value = parsed(row.cells[column] ?? '');
    if (!Number.isNaN(value)) return value;
    const hint = /^[\d.,\s]+$/.test(String(row.cells[column])) ? message` Set ${setting('decimal')}.` : '';
    throw new InputError(
      message`The cell at ${placeOf(grid, row, column)} holds ${quote(row.cells[column])}, which is not a plain number.${hint}`,
    );
  };
  const titleOf = (column: number): string =>
    labelOf(header?.cells[column]) ? quote(labelOf(header?.cells[column])) : `column ${column + 1}`;
  return { ...reading, grid, columns, rows, playerIn, numberIn, titleOf };
}

function talliesOf(list: List): Tally[] {
  const { columns, rows, numberIn } = list;
  const { wins, winner, loser, score, firstScore, games, draws } = columns;
  if (wins !== undefined) return countedTallies(list, wins);
  if (loser !== undefined) return repeated(list, winnersTallies(list));
  if (
    score !== undefined &&
    games !== undefined &&
    rows.every((row) => !Number.isNaN(amountOf(plainText(row.cells[score]))))
  )
    return pointTallies(list, score, games);
  const column = winner ?? score;
  if (column === undefined && firstScore === undefined)
    throw new InputError(message`No column of results was found among ${quoteAll(columns.header?.cells ?? [])}. Name it with
      ${setting('winner')} or ${setting('score')}; two with ${setting('firstScore')} and ${setting('secondScore')}; or
      counts with ${setting('wins')} and ${setting('losses')}. For win rates, use saddlepoint solve --equilibrium max-entropy.`);
  const stated = column === undefined ? undefined : statedOutcomes(list, column);
  if (stated) noteContradiction(list, stated);
  const outcomes = rows.map((row, k): Outcome => {
    if (draws !== undefined && numberIn(row, draws)) return 0.5;
    if (stated && (stated[k] !== 'blank' || firstScore === undefined)) return stated[k];
    return twoScores(list, row) ?? 'no result';
  });
  return repeated(list, settled(list, outcomes));
}

function twoScores({ columns: { firstScore, secondScore }, numberIn, grid }: List, row: Row): number[] | undefined {
  if (firstScore === undefined) return undefined;
  if (secondScore === undefined)
    throw new InputError(message`${setting('firstScore')} needs ${setting('secondScore')}.`);
  const [own, other] = [numberIn(row, firstScore), numberIn(row, secondScore)];
  if (own !== undefined && other !== undefined) return [own, other];
  if (own === other) return undefined;
  throw new InputError(`Only one side has a score at ${rowName(grid, row)}.`);
}

function noteContradiction(
  { columns: { firstScore, secondScore }, rows, grid, notes }: List,
  stated: readonly Outcome[],
): void {
  if (firstScore === undefined || secondScore === undefined) return;
  const odd = rows.find(({ cells }, k) => {
    const points = pointsOf(amountOf(plainText(cells[firstScore])), amountOf(plainText(cells[secondScore])));
    return points !== 0.5 && 1 - points === stated[k];
  });
  if (odd) notes.push(`The winner at ${rowName(grid, odd)} has the lower score. The named winners were used.`);
}

/** A list of winners and losers marks a draw in a column of its own, or by equal scores. */
function winnersTallies({ columns, rows, numberIn, notes }: List): Tally[] {
  const { draws, score, firstScore, secondScore } = columns;
  const stating = score === undefined ? columnsOfKind(columns, 'score') : [score, ...columnsOfKind(columns, 'score')];
  const saysDraw = remembering((cell) => isDraw(cell) || finalScoreOf(plainText(cell))?.reduce((a, b) => a - b) === 0);
  const isDrawn = (row: Row): boolean => {
    if (stating.some((at) => saysDraw(row.cells[at] ?? ''))) return true;
    if (draws !== undefined) return Boolean(numberIn(row, draws));
    if (firstScore === undefined || secondScore === undefined) return false;
    return amountOf(plainText(row.cells[firstScore])) === amountOf(plainText(row.cells[secondScore]));
  };
  const drawn = rows.map(isDrawn);
  if (drawn.includes(true))
    notes.push('Rows with equal scores or a mark of a draw were read as draws, though they name a winner.');
  return drawn.map((isTie) => [isTie ? 0.5 : 1, 1]);
}

function statedOutcomes({ grid, columns, rows, playerIn, titleOf, notes }: List, column: number): Outcome[] {
  const entries = rows.map(
    (row): Entry => ({
      cell: row.cells[column] ?? '',
      first: playerIn(row, columns.first),
      second: playerIn(row, columns.second),
    }),
  );
  const { outcomes, code } = readOutcomes(entries, columns, (k) => placeOf(grid, rows[k], column));
  if (code.isPositional)
    notes.push(
      `The results in ${titleOf(column)} were read as ${code.meaning}, with the first player in ${titleOf(columns.first)}.`,
    );
  return outcomes;
}

/** Decides what the blanks and the scorelines of a log mean. */
function settled(list: List, given: readonly Outcome[]): Tally[] {
  const { options, columns, notes, grid, rows } = list;
  // Where no other score is negative, two of −1 stand for a game that is still to be played.
  const isPlaceholder = (outcome: Outcome): boolean =>
    typeof outcome === 'object' && outcome.every((part) => part === -1);
  const hasNegatives = given.some((line) => typeof line === 'object' && Math.min(...line) < 0 && !isPlaceholder(line));
  const outcomes = hasNegatives ? given : given.map((outcome) => (isPlaceholder(outcome) ? 'no result' : outcome));
  const lines = outcomes.filter((outcome) => typeof outcome === 'object');
  const played = lines.filter(([own, other]) => own + other > 0);
  const sumTo = (sum: number): boolean => played.every(([own, other]) => Math.abs(own + other - sum) < 1e-9);
  const hasColours = columns.sides.includes('white') || played.some(([own]) => own === 0.5);
  // In chess 0-0 is a double forfeit, and in football a draw.
  const arePoints = sumTo(1) && (hasColours || played.length === lines.length) && options.scores === undefined;
  if (!arePoints && played.length > 0 && options.scores === undefined) {
    const sum = played[0][0] + played[0][1];
    if (played.length > 2 && played.length === lines.length && sumTo(sum))
      throw new InputError(message`Each row's two scores add up to ${sum}, so they may count games. If they do, use
        ${setting('scores', 'wins')}; if each row is one game, use ${setting('scores', 'goals')}.`);
    notes.push(message`Each row was read as one game, which the higher score won. If the scores count games that were won,
      use ${setting('scores', 'wins')}.`);
  }
  const blankAt = outcomes.indexOf('blank');
  const couldBeDraw = columns.winner !== undefined && lines.length === 0 && !outcomes.includes(0.5);
  if (blankAt >= 0 && couldBeDraw && options.blank === undefined)
    throw new InputError(message`No winner is named at ${rowName(grid, rows[blankAt])}. If that means a draw, use
      ${setting('blank', 'draw')}; if there was no game, use ${setting('blank', 'unplayed')}.`);
  return outcomes.map((outcome, k): Tally => {
    if (outcome === 'blank') return options.blank === 'draw' ? [0.5, 1] : 'no result';
    if (typeof outcome !== 'object') return typeof outcome === 'number' ? [outcome, 1] : outcome;
    const [own, other] = outcome;
    if (arePoints && own >= 0 && other >= 0) return own + other === 0 ? 'a forfeit' : [own, 1];
    if (options.scores !== 'wins') return [pointsOf(own, other), 1];
    if (isWholeOrHalf(own) && isWholeOrHalf(other) && Number.isInteger(own + other)) return [own, own + other];
    throw new InputError(`The scores at ${rowName(grid, rows[k])} are no counts of games.`);
  });
}

/** Counts each row of a log as often as its column of games says. */
function repeated(list: List, tallies: Tally[]): Tally[] {
  const { columns, options, rows, notes, titleOf } = list;
  const { games, header } = columns;
  if (games === undefined) return tallies;
  const counts = rows.map((row, k) => (typeof tallies[k] === 'string' ? 1 : countIn(list, row, games)));
  if (tallies.every((tally, k) => typeof tally === 'string' || tally[1] === counts[k])) return tallies;
  const isPlainCount = headingOf(header?.cells[games]).kind === 'games' && columns.firstScore === undefined;
  if (options.games === undefined && !isPlainCount)
    throw new InputError(message`If ${titleOf(games)} says how often each row's result occurred, name it with
      ${setting('games')}. If not, leave it out with ${setting('ignore')}.`);
  notes.push(`Each row's result was counted as often as ${titleOf(games)} says.`);
  return tallies.map((tally, k) => (typeof tally === 'string' ? tally : [tally[0] * counts[k], tally[1] * counts[k]]));
}

function countIn({ numberIn, grid }: List, row: Row, column: number, mayBeHalf = false): number {
  const value = numberIn(row, column) ?? Number.NaN;
  if (isWholeOrHalf(value) && (mayBeHalf || Number.isInteger(value))) return value;
  throw new InputError(
    `The cell at ${placeOf(grid, row, column)} holds ${quote(row.cells[column] ?? '')}, which is no count of games. For win rates, use saddlepoint solve --equilibrium max-entropy.`,
  );
}

/** Reads the first player's points out of a number of games. */
function pointTallies(list: List, score: number, games: number): Tally[] {
  const { rows, grid, titleOf, options } = list;
  const tallies = rows.map((row): [number, number] => {
    const played = countIn(list, row, games);
    const points = played === 1 ? (list.numberIn(row, score) ?? 0) : countIn(list, row, score, true);
    if (points >= 0 && points <= played) return [points, played];
    throw new InputError(`The score at ${rowName(grid, row)} is ${points}, out of ${played} games.`);
  });
  const mayBeShares = tallies.every(([points]) => points <= 1) && tallies.some(([, played]) => played > 2);
  if (mayBeShares && options.score === undefined)
    throw new InputError(message`${titleOf(score)} is never above 1, so it may be a share of ${titleOf(games)} or the points
      won in them. If it is the points, name it with ${setting('score')}.`);
  return tallies;
}

/** Reads counts of wins, beside losses or games, and perhaps draws. */
function countedTallies(list: List, wins: number): Tally[] {
  const { columns, rows, grid, notes, titleOf } = list;
  const { losses, draws, games, header, first, second } = columns;
  if (losses === undefined && games === undefined)
    throw new InputError(message`${titleOf(wins)} counts wins, but out of how many games? Name a column with
      ${setting('losses')} or ${setting('games')}.`);
  let impliedDraws = 0;
  const tallies = rows.map((row): Tally => {
    const isFilled = (column?: number): column is number =>
      column !== undefined && list.numberIn(row, column) !== undefined;
    if (![wins, losses, draws].some(isFilled)) return 'no result';
    // People leave the draws empty where there were none, but a missing count of wins may be any number.
    const [won, lost] = [wins, losses].map((column) => (column === undefined ? 0 : countIn(list, row, column, true)));
    const drawn = isFilled(draws) ? countIn(list, row, draws) : 0;
    const listed = won + lost + drawn;
    const played = games === undefined ? listed : countIn(list, row, games);
    if (
      listed > played ||
      !Number.isInteger(played) ||
      (listed < played && losses !== undefined && draws !== undefined)
    )
      throw new InputError(
        `The counts at ${rowName(grid, row)} add up to ${listed}, which is not the number of games.`,
      );
    const rest = losses === undefined ? 0 : played - listed;
    impliedDraws += rest;
    return [won + (drawn + rest) / 2, played];
  });
  if (impliedDraws > 0) notes.push(`The ${impliedDraws} games that neither side won were read as draws.`);
  const unused =
    header?.cells.filter((cell, at) => labelOf(cell) && ![first, second, wins, losses, draws, games].includes(at)) ??
    [];
  if (unused.length > 0 && draws === undefined)
    notes.push(
      message`The columns ${quoteAll(unused)} were not used. If one counts draws, name it with ${setting('draws')}.`,
    );
  return tallies;
}
