import { InputError } from '../../base/errors.js';
import type { Result } from '../../model/model.js';
import type { Pair, Point } from '../../model/point.js';

export const AS_STRATEGIES: Partial<Result> = {
  fields: ({ x, y }: Point): object => ({ row: y, column: x }),
  pointFromFields: ({ row, column }: Readonly<Record<string, unknown>>): Pair<unknown> | undefined =>
    row === undefined && column === undefined ? undefined : { x: column, y: row },
};

/** The default gap of a matrix game, as a share of the stake. */
export const GAME_ACCURACY: number = 1e-8;

/** With this factor the stake of an ordinary game, in which likely payoffs are not the extreme ones, is its whole range. */
export const STAKE_PER_DISTANCE: number = 16;

/** Refuses payoffs whose sums or differences Float64 cannot hold. */
export function checkMagnitude(largest: number, least: number, greatest: number): void {
  if (largest > 1e300 || (largest > 0 && largest < 1e-290))
    throw new InputError(`payoff has entries from ${least} to ${greatest}, at the edge of Float64. Rescale it.`);
}
