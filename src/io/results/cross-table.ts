import { InputError } from '../../base/errors.js';
import { message, type Text } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';
import { quote, setting } from '../messages.js';
import { type Grid, sequence } from '../table/grid.js';
import type { ResultsReading } from './columns.js';
import { LeftOut } from './left-out.js';
import { amountOf, isWholeOrHalf, pointsOf, scorelineOf } from './notation.js';
import { findSquare, type Square } from './square.js';

const NO_GAME = /^(?:[-x×*#\\/•·■.? ]*|n\/?a|nan)$/;
/** Matches a result for each game, as in "1 ½" or "0=". The signs are forfeits. */
const GAME_BY_GAME = /^[01½=+ -]+$/;
const FOR_RATES = 'For a chart of win rates or payoffs, use saddlepoint solve --equilibrium max-entropy.';

/** The two cells of a pair of players. A cell with no game is empty. */
interface Meeting {
  readonly first: string;
  readonly second: string;
  readonly own: string;
  readonly opposite: string;
  readonly place: string;
}

type Tally = readonly [score: number, games: number];

/** Reads a tournament's cross-table, in which each cell is the row's result against the column, if the grid is one. */
export function crossTableResults(grid: Grid, reading: ResultsReading): MatchResult[] | undefined {
  const square = reading.options.header === false ? undefined : findSquare(grid);
  if (!square) return undefined;
  const meetings = meetingsOf(square);
  const cells = meetings.flatMap(({ own, opposite }) => [own, opposite]).filter(Boolean);
  const leftOut = new LeftOut();
  let talliesOf: (meeting: Meeting) => Tally[];
  if (cells.some(scorelineOf)) talliesOf = scorelineReader(meetings, reading);
  // A cell such as 10 or 1½ is also a number of points, so some other cell must be none.
  else if (cells.every((cell) => GAME_BY_GAME.test(cell)) && cells.some((cell) => /^[0½].|.[=+ -]|[=+-]./.test(cell)))
    talliesOf = (meeting) => gameByGame(meeting, leftOut);
  else talliesOf = pointsReader(meetings, leftOut, reading.notes);
  const results = meetings.flatMap((meeting) =>
    talliesOf(meeting)
      .filter(([, games]) => games > 0)
      .map(([score, games]) => ({ first: meeting.first, second: meeting.second, score, games })),
  );
  leftOut.report(reading.notes);
  return results;
}

function meetingsOf({ names, textAt, placeAt }: Square): Meeting[] {
  const played = (i: number, j: number): string => {
    const text = textAt(i, j);
    if (NO_GAME.test(text)) return '';
    return text.includes(' ') ? text.replace(/(?<!\S)(?:1\/2|0[.,]5)(?!\S)/g, '½') : text;
  };
  return names.flatMap((second, j) => {
    if (!/^(?:0(?:[.,]0*)?(?:[-:]0){0,2})?$/.test(played(j, j)))
      throw new InputError(
        message`The cell at ${placeAt(j, j)} holds ${quote(textAt(j, j))}, where ${quote(second)} would play itself, so this is no
          cross-table of games. For a list of games, name the players' columns with ${setting('first')} and ${setting('second')}. ${FOR_RATES}`,
      );
    return sequence(0, j).map((i) => ({
      first: names[i],
      second,
      own: played(i, j),
      opposite: played(j, i),
      place: placeAt(i, j),
    }));
  });
}

function mismatch({ first, second, own, opposite, place }: Meeting, fault: string): InputError {
  return new InputError(
    `${quote(first)} has ${quote(own)} against ${quote(second)} (${place}), who has ${quote(opposite)} in return. ${fault}`,
  );
}

function gameByGame(meeting: Meeting, leftOut: LeftOut): Tally[] {
  const [own, opposite] = [meeting.own, meeting.opposite].map((cell) =>
    [...cell.replace(/[ +-]/g, '')].map((mark) => (mark === '½' || mark === '=' ? 0.5 : Number(mark))),
  );
  if (/[+-]/.test(meeting.own + meeting.opposite)) leftOut.add('a forfeit', meeting.place);
  const isOneSided = meeting.own === '' || meeting.opposite === '';
  const mirrored = opposite.map((score) => 1 - score);
  // Some tables give the loser of a forfeit a 0.
  if (meeting.own === '+' || meeting.opposite === '+') return [];
  if (!isOneSided && String(own.toSorted()) !== String(mirrored.toSorted()))
    throw mismatch(meeting, 'These are not two sides of the same games.');
  return (meeting.own === '' ? mirrored : own).map((score) => [score, 1]);
}

/** The two players' points add up to the number of their games. */
function pointsReader(meetings: readonly Meeting[], leftOut: LeftOut, notes: Text[]): (meeting: Meeting) => Tally[] {
  const pointsIn = (cell: string): number => (cell === '=' ? 0.5 : amountOf(cell));
  const pairs = new Set(meetings.map(({ own, opposite }) => String([pointsIn(own), pointsIn(opposite)].sort())));
  if (pairs.has('0,3') && pairs.has('1,1') && [...pairs].every((pair) => /^(?:0,3|1,1|NaN,NaN)$/.test(pair)))
    throw new InputError(
      'The cross-table seems to give 3 points for a win and 1 for a draw. Write 1, ½ and 0 instead.',
    );
  const doubled = meetings.filter(({ own, opposite }) => pointsIn(own) === 1 && pointsIn(opposite) === 1);
  const single = meetings.filter(({ own, opposite }) => pointsIn(own) + pointsIn(opposite) === 1);
  if (doubled.length === 1 && single.length > 1 && single.length + 1 === meetings.length)
    throw mismatch(doubled[0], 'All other pairs played one game, so one of these cells is probably wrong.');
  const isTriangle = meetings.every(({ own }) => !own) || meetings.every(({ opposite }) => !opposite);
  const areSingle = isTriangle && meetings.every(({ own, opposite }) => !(pointsIn(own || opposite) > 1));
  notes.push(
    areSingle
      ? "The cross-table has one triangle, and each cell was read as the row's points in one game."
      : "Each cell of the cross-table was read as the row's points against the column, at one point a game.",
  );
  return (meeting) => {
    if (!meeting.own && !meeting.opposite) return [];
    if (meeting.own === '+' || meeting.opposite === '+') {
      leftOut.add('a forfeit', meeting.place);
      return [];
    }
    const [own, opposite] = [meeting.own, meeting.opposite].map(pointsIn);
    if (areSingle && isWholeOrHalf(meeting.own ? own : opposite)) return [[meeting.own ? own : 1 - opposite, 1]];
    if (isWholeOrHalf(own) && isWholeOrHalf(opposite) && Number.isInteger(own + opposite))
      return [[own, own + opposite]];
    throw mismatch(meeting, `These are not the points of a whole number of games. ${FOR_RATES}`);
  };
}

/** Cells that mirror each other describe the same games. Otherwise each cell has its own, as at home and away. */
function scorelineReader(
  meetings: readonly Meeting[],
  { options, notes }: ResultsReading,
): (meeting: Meeting) => Tally[] {
  const linesOf = (meeting: Meeting): (number[] | undefined)[] =>
    [meeting.own, meeting.opposite].map((cell) => {
      if (cell && !scorelineOf(cell))
        throw mismatch(meeting, 'Other cells hold scores such as 6-4. Write all cells alike.');
      return scorelineOf(cell);
    });
  const lines = meetings.flatMap(linesOf).filter((line) => line !== undefined);
  const both = meetings.map(linesOf).filter((pair): pair is number[][] => pair.every(Boolean));
  const mirrorsWith = (lossAt: number): boolean =>
    both.every(
      ([own, opposite]) => String(own) === String(opposite.with(0, opposite[lossAt]).with(lossAt, opposite[0])),
    );
  const hasDraws = lines.some((line) => line.length === 3);
  const lossAt = hasDraws && !mirrorsWith(1) ? 2 : 1;
  const isMirrored = mirrorsWith(lossAt);
  if (hasDraws && (!isMirrored || both.length === 0 || lines.some((line) => line.length === 2)))
    throw new InputError(
      'Records such as 6-3-1 need both triangles to mirror each other, which shows where the draws stand.',
    );
  const sums = new Set(lines.map(([own, other]) => own + other).filter(Boolean));
  const scores = hasDraws ? 'wins' : (options.scores ?? (sums.size === 1 ? 'wins' : undefined));
  if (!scores)
    throw new InputError(message`A cell such as ${lines[0].join('-')} may count games won and lost, or be the score of one
      game. Use ${setting('scores', 'wins')} or ${setting('scores', 'goals')}.`);
  const meaning = scores === 'wins' ? "the row's wins and losses" : "the score of one game, the row's first";
  notes.push(
    `Each cell of the cross-table was read as ${meaning}. ${isMirrored ? 'Opposite cells are the same games.' : 'Opposite cells are different games.'}`,
  );
  const tallyOf = (line: number[]): Tally => {
    const games = line.reduce((sum, part) => sum + part);
    return scores === 'goals'
      ? [pointsOf(line[0], line[1]), 1]
      : [line[0] + (games - line[0] - line[lossAt]) / 2, games];
  };
  return (meeting) => {
    const [own, opposite] = linesOf(meeting).map((line) => line && tallyOf(line));
    const turned: Tally[] = opposite && !(own && isMirrored) ? [[opposite[1] - opposite[0], opposite[1]]] : [];
    return own ? [own, ...turned] : turned;
  };
}
