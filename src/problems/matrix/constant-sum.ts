import { extremes } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { complete, type Task } from '../../base/task.js';
import { isArrayLike } from '../../input/array-like.js';
import { describe, quoted } from '../../input/checks.js';
import type { ReadMatrix } from '../../input/copies.js';
import { fromForeign } from '../../input/foreign.js';
import { readMatrix } from '../../input/matrix.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';

/** This relative tolerance allows for the rounding of fractions and decimals, and for no more. */
const ROUNDING = 1e-13;

/** Refuses a second argument of `matrixGame` unless it is the column player's payoffs in a constant-sum game. */
export function checkColumnPayoff({ matrix: mine, offset }: ReadMatrix, second: unknown): void {
  const given = fromForeign('The second argument', second, 2);
  const keys = typeof given === 'object' && given !== null && !isArrayLike(given) ? Object.keys(given) : undefined;
  if (typeof given !== 'object' || (keys && !keys.includes('data') && !keys.includes('diagonal'))) {
    const mend = keys?.some((key: string): boolean => /min|cost/i.test(key))
      ? 'For costs, negate the entries.'
      : 'Options go to solve.';
    throw new InputError(message`matrixGame takes no options, but got ${keys?.length ? quoted(keys) : describe(given)}. ${mend} A second
      argument is the column player's payoffs.`);
  }
  const { matrix: theirs } = readMatrix('columnPayoff', given);
  const { rows, cols } = mine;
  if (theirs.rows !== rows || theirs.cols !== cols) {
    throw new InputError(
      message`payoff is ${rows}×${cols}, but columnPayoff is ${theirs.rows}×${theirs.cols}. Give both a row for each of the row player's strategies.`,
    );
  }
  const sums = complete(
    assemble(rows, cols, function* (visit: Visit): Task<void> {
      yield* forEachNonzero(mine, 0, visit);
      yield* forEachNonzero(theirs, 0, visit);
    }),
  );
  const found = extremes(sums.data);
  const [least, greatest] =
    sums.data.length < rows * cols
      ? [Math.min(found.least, 0), Math.max(found.greatest, 0)]
      : [found.least, found.greatest];
  if (greatest - least <= ROUNDING * (mine.largest + Math.abs(offset) + theirs.largest)) return;
  throw new InputError(message`This is a general-sum game: the two players' payoffs add up to anything from ${least + offset} to
    ${greatest + offset}. Only zero-sum and constant-sum games can be solved; try Gambit or Nashpy.`);
}
