import { complete } from '../../base/task.js';
import { forEachNonzero } from '../../linalg/assemble.js';
import { bothOf, copyPoint, OTHER, type Point, type Side } from '../../model/point.js';
import { sideOfTurn } from './turns.js';
import type { SequenceGame } from './walk.js';

/** Whether every information set has one node. */
export function hasPerfectInformation({ turns, decisions }: SequenceGame): boolean {
  return turns.simplices.length === decisions.x.names.length + decisions.y.names.length;
}

/**
 * Backward induction on a game of perfect information: each open set takes its best action, from the last turn to the first.
 * `values` has, for each action, what its player then wins.
 */
export function induct(form: SequenceGame, given: Point): { readonly behaviours: Point; readonly values: Point } {
  const { turns, decisions, matrix, shared } = form;
  const behaviours = copyPoint(given);
  const values = bothOf((side: Side): Float64Array => new Float64Array(given[side].length));
  const turnOf = bothOf((side: Side): Int32Array => new Int32Array(given[side].length).fill(-1));
  for (let turn = 0; turn < turns.simplices.length; turn++) {
    const [side, k] = [sideOfTurn(turns, turn), turns.simplices[turn] >> 1];
    turnOf[side].fill(turn, decisions[side].starts[k], decisions[side].starts[k + 1]);
  }
  /** What follows a pair of sequences belongs to the later of their last actions. */
  const credit = (side: Side, own: number, other: number, winnings: number): void => {
    if (turnOf[side][own] > turnOf[OTHER[side]][other]) values[side][own] += winnings;
    else values[OTHER[side]][other] -= winnings;
  };
  complete(forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => credit('y', i, j, value)));
  for (let turn = turns.simplices.length - 1; turn >= 0; turn--) {
    const [side, k] = [sideOfTurn(turns, turn), turns.simplices[turn] >> 1];
    const [{ starts, parents }, behaviour, own] = [decisions[side], behaviours[side], values[side]];
    let [best, expected] = [starts[k], 0];
    for (let i = starts[k]; i < starts[k + 1]; i++) if (own[i] > own[best]) best = i;
    if (Number.isNaN(behaviour[best])) behaviour.fill(0, starts[k], starts[k + 1])[best] = 1;
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      expected += behaviour[i] * own[i];
      own[i] = own[i] / turns.chances[turn] + (side === 'y' ? shared : -shared);
    }
    credit(side, parents[k], turns.others[turn], expected);
  }
  return { behaviours, values };
}
