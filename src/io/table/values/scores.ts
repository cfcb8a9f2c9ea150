import { InputError } from '../../../base/errors.js';
import { quote } from '../../messages.js';
import { labelOf, Result } from '../cell.js';
import { type Reading, sequence } from '../grid.js';
import type { Values } from './notation.js';

/**
 * Writes each score as a payoff: its first number if all add up alike, as 6-4 and 7-3 do, and else the share of wins.
 * @returns What opposite results then add up to, if there are scores.
 */
export function convertScores(values: Values, data: Float64Array, { notes }: Reading): number | undefined {
  const results = sequence(0, values.length).filter((at) => values.cellAt(at) instanceof Result);
  const partsAt = (at: number): readonly number[] => (values.cellAt(at) as Result).parts;
  const gamesAt = (at: number): number => partsAt(at).reduce((sum, part) => sum + part, 0);
  const scores = results.filter((at) => gamesAt(at) > 0);
  if (scores.length === 0) return undefined;
  const games = gamesAt(scores[0]);
  const areAlike = scores.every((at) => partsAt(at).length === 2 && Math.abs(gamesAt(at) - games) < 1e-9 * games);
  const sum = areAlike ? games : 1;
  const stray = data.findIndex(
    (entry, at) => !Number.isNaN(entry) && entry !== sum / 2 && !(values.cellAt(at) instanceof Result),
  );
  if (stray >= 0)
    throw new InputError(
      `The cell at ${values.placeOf(stray)} holds ${quote(labelOf(values.cellAt(stray)))}, among scores. Write all cells alike.`,
    );
  for (const at of scores) {
    const [wins, , draws = 0] = partsAt(at);
    data[at] = areAlike ? wins : (wins + draws / 2) / gamesAt(at);
  }
  const reading = areAlike
    ? `its first number, out of ${games}`
    : 'wins, losses and any draws, and as the share of wins, a draw counting half';
  notes.push(`Each score, such as ${quote(labelOf(values.cellAt(scores[0])))}, was read as ${reading}.`);
  return sum;
}
