import { InputError } from '../errors.js';
import { message, type Text } from '../message.js';

export type PayoffPair = readonly [row: number, column: number];

/** Allows for the rounding of fractions and decimals, and no more. */
const ROUNDING = 1e-13;

/** The first pair whose sum differs from that of pair 0, or −1. */
export function firstOtherSum(pairs: readonly PayoffPair[]): number {
  const [a, b] = pairs[0];
  return pairs.findIndex(([c, d]) => {
    const size = Math.max(Math.abs(a), Math.abs(b), Math.abs(c), Math.abs(d));
    return !(Math.abs(a + b - (c + d)) <= ROUNDING * size);
  });
}

/** The row player's payoffs, which describe the whole game if it is constant-sum. */
export function rowPayoffs(
  pairs: readonly PayoffPair[],
  placeOf: (at: number) => string,
  notes: Text[],
  whose = "the row player's",
): Float64Array {
  const sumAt = (at: number): number => Number((pairs[at][0] + pairs[at][1]).toPrecision(14));
  const other = firstOtherSum(pairs);
  if (other >= 0) {
    throw new InputError(message`This is a general-sum game: the payoffs add up to ${sumAt(0)} at ${placeOf(0)} but to
      ${sumAt(other)} at ${placeOf(other)}. Only zero-sum and constant-sum games can be solved; try Gambit or Nashpy.`);
  }
  if (sumAt(0) !== 0) notes.push(`The two payoffs always add up to ${sumAt(0)}; ${whose} are used.`);
  return Float64Array.from(pairs, ([row]) => row);
}
