import { extremes } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { randomStream } from '../../base/random.js';
import { complete, type Task } from '../../base/task.js';
import { isArrayLike } from '../../input/array-like.js';
import { describe, quoted } from '../../input/checks.js';
import type { ReadMatrix } from '../../input/copies.js';
import { type EntrySource, entriesOf, readEntries } from '../../input/entries.js';
import { fromForeign } from '../../input/foreign.js';
import { givenBy, readMatrix } from '../../input/matrix.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';

/** This relative tolerance allows for the rounding of fractions and decimals, and for no more. */
const ROUNDING = 1e-13;

/** The constructor tries this many pairs of payoffs that are computed on demand. */
const SAMPLED = 16;

type Shape = Pick<EntrySource, 'rows' | 'cols'>;

/** Refuses a second argument of `matrixGame` unless it is the column player's payoffs in a constant-sum game. */
export function checkColumnPayoff({ matrix: mine, offset }: ReadMatrix, second: unknown): void {
  const { matrix: theirs } = readMatrix('columnPayoff', asMatrix(second));
  const { rows, cols } = mine;
  checkShape(mine, theirs);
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
  throw generalSum(least + offset, greatest + offset);
}

/**
 * The row player's payoffs, each of which is checked against the column player's as it is computed. An equilibrium rests only
 * on the rows and columns that were scanned, so the others need no check.
 */
export function withConstantSum(mine: EntrySource, second: unknown): EntrySource {
  const onDemand = givenBy(second, 'entry');
  const theirs = onDemand
    ? readEntries('columnPayoff', onDemand)
    : entriesOf(readMatrix('columnPayoff', asMatrix(second)));
  checkShape(mine, theirs);
  const { rows, cols } = mine;
  let [least, greatest, size] = [Infinity, -Infinity, 0];
  function read(i: number, j: number): number {
    const own = mine.entry(i, j);
    const other = theirs.entry(i, j);
    least = Math.min(least, own + other);
    greatest = Math.max(greatest, own + other);
    size = Math.max(size, Math.abs(own) + Math.abs(other));
    return own;
  }
  function entry(i: number, j: number): number {
    const own = read(i, j);
    if (greatest - least > ROUNDING * size) throw generalSum(least, greatest);
    return own;
  }
  const random = randomStream(1);
  for (let k = 0; k < SAMPLED; k++) read(Math.floor(random() * rows), Math.floor(random() * cols));
  entry(0, 0);
  return { rows, cols, entry };
}

function asMatrix(second: unknown): unknown {
  if (givenBy(second, 'entry', 'multiplyTransposed')) return second;
  const given = fromForeign('The second argument', second, 2);
  const keys = typeof given === 'object' && given !== null && !isArrayLike(given) ? Object.keys(given) : undefined;
  if (typeof given === 'object' && (!keys || keys.includes('data') || keys.includes('diagonal'))) return given;
  const mend = keys?.some((key: string): boolean => /min|cost/i.test(key))
    ? 'For costs, negate the entries.'
    : 'Options go to solve.';
  throw new InputError(message`matrixGame takes no options, but got ${keys?.length ? quoted(keys) : describe(given)}. ${mend} A second
    argument is the column player's payoffs.`);
}

function checkShape({ rows, cols }: Shape, theirs: Shape): void {
  if (theirs.rows === rows && theirs.cols === cols) return;
  throw new InputError(
    message`payoff is ${rows}×${cols}, but columnPayoff is ${theirs.rows}×${theirs.cols}. Give both a row for each of the row player's strategies.`,
  );
}

function generalSum(least: number, greatest: number): InputError {
  return new InputError(message`This is a general-sum game: the two players' payoffs add up to anything from ${least} to
    ${greatest}. Only zero-sum and constant-sum games can be solved; try Gambit or Nashpy.`);
}
