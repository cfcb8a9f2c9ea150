import { InputError } from '../base/errors.js';
import { message, type Text } from '../base/message.js';

/** `terms` is the size of what the payoffs were added up from, if that is larger than they are. */
export type PayoffPair = readonly [row: number, column: number, terms?: number];

/** Sums may differ by this share, which allows for the rounding of fractions and decimals and no more. */
const ROUNDING = 1e-13;

export const sizeOf = ([row, column, terms = 0]: PayoffPair): number =>
  Math.max(Math.abs(row), Math.abs(column), terms);

/** Finds two pairs whose sums differ. All are compared with the smallest too, whose sum has the least rounding. */
export function differingSums(pairs: readonly PayoffPair[]): [number, number] | undefined {
  const smallest = pairs.reduce((least, pair, at) => (sizeOf(pair) < sizeOf(pairs[least]) ? at : least), 0);
  for (const first of [0, smallest]) {
    const [sum, size] = [pairs[first][0] + pairs[first][1], sizeOf(pairs[first])];
    const other = pairs.findIndex(
      (pair) => !(Math.abs(pair[0] + pair[1] - sum) <= ROUNDING * Math.max(size, sizeOf(pair))),
    );
    if (other >= 0) return [first, other];
  }
  return undefined;
}

/** The row player's payoffs, which describe the whole game if it is constant-sum. */
export function rowPayoffs(
  pairs: readonly PayoffPair[],
  placeOf: (at: number) => string,
  notes: Text[],
  whose = "the row player's",
): Float64Array {
  const sumAt = (at: number): number => {
    const sum = pairs[at][0] + pairs[at][1];
    return Math.abs(sum) <= ROUNDING * (pairs[at][2] ?? 0) ? 0 : Number(sum.toPrecision(14));
  };
  const [first, other] = differingSums(pairs) ?? [];
  if (first !== undefined && other !== undefined) {
    throw new InputError(message`This is a general-sum game: the payoffs add up to ${sumAt(first)} at ${placeOf(first)} but to
      ${sumAt(other)} at ${placeOf(other)}. Only zero-sum and constant-sum games can be solved; try Gambit or Nashpy.`);
  }
  if (sumAt(0) !== 0) notes.push(`The two payoffs always add up to ${sumAt(0)}; ${whose} are used.`);
  return Float64Array.from(pairs, ([row]) => row);
}
