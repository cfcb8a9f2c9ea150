// An equilibrium may play anything where play never goes. This file chooses what is best there, if it ever does.
import type { Task } from '../../base/task.js';
import { bothOf, copyPoint, OTHER, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { prospects, respond, slipping } from './beliefs.js';
import { planOf } from './strategies.js';
import type { SequenceGame } from './walk.js';

/** A set whose best action has changed more often than this is in a cycle, so from then on it averages its replies. */
const PURE_CHANGES = 4;
/** A mix stays unless an action beats it by this share of their size. */
const NEGLIGIBLE = 1e-7;
/** After this many best responses have each been held off, all changes that the opponent could exploit are undone. */
const MOST_REPLIES = 16;

/**
 * Lets both players reply to each other in turn at the marked simplices, from the last to the first. An action whose
 * probability is at most `cutoff` is believed to be a slip.
 */
export function* bestContinuations(
  form: SequenceGame,
  start: Point,
  isMarked: Pair<Uint8Array>,
  cutoff: number,
  rounds: number,
): Task<Point> {
  const behaviours = copyPoint(start);
  const planWithSlips = bothOf((side: Side) => slipping(form, side, cutoff));
  const [changes, replies] = [0, 1].map(() =>
    bothOf((side: Side): Uint32Array => new Uint32Array(isMarked[side].length)),
  );

  function improve(side: Side): boolean {
    const [{ starts, parents }, behaviour] = [form.decisions[side], behaviours[side]];
    const { winnings } = prospects(form, side, planWithSlips[OTHER[side]](behaviours[OTHER[side]]));
    let hasChanged = false;
    for (let k = parents.length - 1; k > 0; k--) {
      let best = starts[k];
      let expected = 0;
      for (let i = starts[k]; i < starts[k + 1]; i++) {
        if (winnings[i] > winnings[best]) best = i;
        expected += behaviour[i] * winnings[i];
      }
      const gain = winnings[best] - expected;
      if (isMarked[side][k] && gain > NEGLIGIBLE * Math.abs(expected)) {
        if (replies[side][k] !== best) changes[side][k]++;
        replies[side][k] = best;
        const step = 1 / Math.max(changes[side][k] - PURE_CHANGES + 1, 1);
        for (let i = starts[k]; i < starts[k + 1]; i++)
          behaviour[i] = (1 - step) * behaviour[i] + (i === best ? step : 0);
        expected += step * gain;
        hasChanged = true;
      }
      winnings[parents[k]] += expected;
    }
    return hasChanged;
  }

  const movers = SIDES.filter((side: Side): boolean => isMarked[side].includes(1));
  for (let round = 0; round < rounds && movers.map(improve).includes(true); round++) yield;
  return behaviours;
}

/** Marks the free simplices that play reaches only through an action whose probability is at most `cutoff`. */
export function offPath(form: SequenceGame, locks: Point, behaviours: Point, cutoff: number): Pair<Uint8Array> {
  const plans = bothOf(
    (side: Side): Float64Array =>
      planOf(form.decisions[side], behaviours[side], (probability: number): number => Number(probability > cutoff)),
  );
  return bothOf((side: Side): Uint8Array => {
    const { starts, parents } = form.decisions[side];
    const { arrivals } = prospects(form, side, plans[OTHER[side]]);
    return new Uint8Array(parents.length).map((_: number, k: number): number =>
      Number(k > 0 && Number.isNaN(locks[side][starts[k]]) && arrivals[k] * plans[side][parents[k]] === 0),
    );
  });
}

/**
 * A choice that play never reaches may be just what keeps the opponent away. So the changes that the opponent's best response
 * exploits are undone, until that response gains at most `room` more than it did against the old behaviour.
 */
export function* withoutLeaks(
  form: SequenceGame,
  side: Side,
  otherLocks: Float64Array,
  [old, changed]: readonly Float64Array[],
  room: number,
): Task<Float64Array> {
  const [decisions, other] = [form.decisions[side], OTHER[side]];
  const { starts, parents } = decisions;
  const bestAgainst = (behaviour: Float64Array): { readonly value: number; readonly reply: Float64Array } => {
    const facing = prospects(form, other, planOf(decisions, behaviour));
    const reply = respond(form, other, otherLocks, facing);
    return { value: facing.winnings[0], reply };
  };
  const [most, behaviour] = [bestAgainst(old).value + room, changed.slice()];
  for (let round = 0; round < MOST_REPLIES; round++) {
    const { value, reply } = bestAgainst(behaviour);
    if (value <= most) return behaviour;
    const { winnings } = prospects(form, side, planOf(form.decisions[other], reply));
    for (let k = parents.length - 1; k > 0; k--) {
      let [before, now] = [0, 0];
      for (let i = starts[k]; i < starts[k + 1]; i++) {
        before += old[i] * winnings[i];
        now += behaviour[i] * winnings[i];
      }
      if (now < before) behaviour.set(old.subarray(starts[k], starts[k + 1]), starts[k]);
      winnings[parents[k]] += Math.max(before, now);
    }
    yield;
  }
  return old;
}
