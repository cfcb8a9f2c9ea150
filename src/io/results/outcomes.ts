import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { quote, setting } from '../messages.js';
import { type Cell, nameKey } from '../table/cell.js';
import type { Columns } from './columns.js';
import { wordsIn } from './headings.js';
import { type Omission, omissionIn } from './left-out.js';
import { amountOf, finalScoreOf, isForfeit, plainText } from './notation.js';

// A column can say who won in several codes. The whole column must fit one, and all that fit must agree.

/** The first player's points in one game, a scoreline, or why the row is no game. A blank may be a draw or no game. */
export type Outcome = number | readonly number[] | Omission | 'blank';

/** One cell of the column, and the players of its row. */
export interface Entry {
  readonly cell: Cell;
  readonly first: string;
  readonly second: string;
}

interface Code {
  readonly meaning: string;
  /** Whether the code speaks of "the first player", whoever that is. */
  readonly isPositional?: boolean;
  readonly read: (entry: Entry) => Outcome | undefined;
}

const DRAW =
  /^(?:(?:tie|draw)(?:[ _-]*\(?both[ _]?(?:bad|good)\)?)?|both[ _]?(?:bad|good)|tied|drawn|remis|equal|[dtx=½]|1\/2)$/;
const UNFINISHED = /^(?:[*?]|nr|p ?- ?p|vs\.?|tbd|bye)$/;
const BLANK = /^(?:-*|n\/?a|<na>|nan|null|none)$/;
const WIN = /^(?:w|win|won|victory|true|yes)$/;
const LOSS = /^(?:l|loss|lose|lost|defeat|false|no)$/;

export function isDraw(cell: Cell | undefined): boolean {
  return DRAW.test(plainText(cell));
}

/** Why a cell holds no result, if it holds none. */
export function absenceIn(text: string): Omission | 'blank' | undefined {
  if (BLANK.test(text)) return 'blank';
  if (isForfeit(text)) return 'a forfeit';
  return UNFINISHED.test(text) ? 'no result' : omissionIn(text);
}

/** A long log repeats a few cells, so each is worked out once. */
export function remembering<Value>(work: (cell: Cell) => Value): (cell: Cell) => Value {
  const known = new Map<Cell, Value>();
  return (cell) => {
    const value = known.get(cell);
    if (value !== undefined || known.has(cell)) return value as Value;
    known.set(cell, work(cell));
    return known.get(cell) as Value;
  };
}

function codesFor(columns: Columns, namesWinner: boolean): Code[] {
  const byText = (read: (text: string, cell: Cell) => Outcome | undefined): Code['read'] => {
    const outcomeOf = remembering((cell) => {
      const text = plainText(cell);
      return read(text, cell) ?? (DRAW.test(text) ? 0.5 : absenceIn(text));
    });
    return ({ cell }) => outcomeOf(cell);
  };
  const either = (isFirst: boolean, isSecond: boolean): number | undefined =>
    isFirst === isSecond ? undefined : Number(isFirst);
  const [keyOf, otherwise] = [remembering(nameKey), byText(() => undefined)];
  const names: Code = {
    meaning: "the winner's name",
    read: (entry) => {
      const { cell, first, second } = entry;
      if (cell === first || cell === second) return first === second ? 0.5 : Number(cell === first);
      return either(keyOf(cell) === keyOf(first), keyOf(cell) === keyOf(second)) ?? otherwise(entry);
    },
  };
  const scoreline: Code = {
    meaning: 'a score such as 1-0',
    isPositional: true,
    read: byText(finalScoreOf),
  };

  const [mine, theirs] = [columns.first, columns.second].map((column, player) => {
    const side = columns.sides[player];
    const nouns = side ? [side, side[0], `player ${side}`, `team ${side}`, `model ${side}`, `p ${side}`] : [];
    return [wordsIn(columns.header?.cells[column]), ...nouns].filter(Boolean);
  });
  // Go adds the margin to the side, as in B+3.5.
  const sideIn = (cell: Cell): string =>
    wordsIn(String(cell).replace(/(?<=^\s*[bw])\+.*/i, '')).replace(/ (?:wins?|won)$/, '');
  const sides: Code = {
    meaning: "the winner's side",
    read: byText((text, cell) =>
      /^-\d/.test(text) ? undefined : either(mine.includes(sideIn(cell)), theirs.includes(sideIn(cell))),
    ),
  };
  if (columns.isUnnamed) return [names, sides, scoreline];
  const numbered = (meaning: string, win: number, loss: number, draw?: number): Code => ({
    meaning,
    isPositional: true,
    read: byText((text) => (amountOf(text) === draw ? 0.5 : either(amountOf(text) === win, amountOf(text) === loss))),
  });
  const common = [names, sides, scoreline, numbered('1 or 2 for the winner', 1, 2)];
  if (namesWinner) return common;
  const words: Code = {
    meaning: "the first player's win or loss",
    isPositional: true,
    read: byText((text) => either(WIN.test(text), LOSS.test(text))),
  };
  const points: Code = {
    meaning: "the first player's points, from 0 to 1",
    isPositional: true,
    read: byText((text) => (amountOf(text) >= 0 && amountOf(text) <= 1 ? amountOf(text) : undefined)),
  };
  return [...common, words, points, numbered("1, 0 or -1 for the first player's win, draw or loss", 1, -1, 0)];
}

/**
 * Reads a column that says who won each game.
 * @param placeAt Names the place of an entry.
 */
export function readOutcomes(
  entries: readonly Entry[],
  columns: Columns,
  placeAt: (k: number) => string,
): { outcomes: Outcome[]; code: Code } {
  const namesWinner = columns.winner !== undefined;
  const readings = codesFor(columns, namesWinner).map((code) => {
    const outcomes: Outcome[] = [];
    for (const entry of entries) {
      const outcome = code.read(entry);
      if (outcome === undefined) break;
      outcomes.push(outcome);
    }
    return { code, outcomes };
  });
  const fitting = readings.filter(({ outcomes }) => outcomes.length === entries.length);
  if (fitting.length === 0) {
    const { code, outcomes } = readings.reduce((best, own) =>
      own.outcomes.length > best.outcomes.length ? own : best,
    );
    const { cell, first, second } = entries[outcomes.length];
    const above = outcomes.length > 0 ? ` The rows above it hold ${code.meaning}.` : '';
    throw new InputError(message`The cell at ${placeAt(outcomes.length)} holds ${quote(cell)}, which does not say
      whether ${quote(first)} or ${quote(second)} won.${above} Write a name, a side, "draw" or a score such as 1-0; or name
      a column of the first player's points with ${setting('score')}, or of wins with ${setting('wins')}.`);
  }
  const [chosen, ...others] = fitting;
  // Points of 0 and 1 also fit the code in which 0 is a draw, which needs a -1 to be believed.
  const rival = others.find(
    ({ code, outcomes }) =>
      !(code === readings.at(-1)?.code && !namesWinner && !outcomes.includes(0)) &&
      outcomes.some((outcome, k) => outcome !== chosen.outcomes[k]),
  );
  if (rival)
    throw new InputError(
      `The results, from ${placeAt(0)} on, may be ${chosen.code.meaning} or ${rival.code.meaning}. Write them as 1-0, 0-1 and 1/2-1/2.`,
    );
  if (chosen.code.isPositional && columns.isReversed && !isFirstBySide(columns))
    throw new InputError(message`The results are ${chosen.code.meaning}, but the columns of players are not in their usual
      order. Say whose result it is with ${setting('first')}.`);
  return chosen;
}

/** A result beside a player and an opponent is the player's, wherever the columns stand. */
function isFirstBySide({ sides }: Columns): boolean {
  return sides[0] === 'own';
}
