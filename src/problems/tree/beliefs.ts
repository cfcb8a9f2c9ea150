// A player at a set that the opponent's strategy avoids believes that the opponent slipped, and as seldom as will explain it.
import { multiply } from '../../backend/cpu/products.js';
import { levelsOf } from '../../backend/treeplex.js';
import { OTHER, type Point, type Side } from '../../model/point.js';
import { hasPerfectInformation, induct } from './induction.js';
import type { Worth } from './playable.js';
import { planOf } from './strategies.js';
import type { SequenceGame } from './walk.js';

/** A slip has this probability, unless the game is so deep that a run of slips would then underflow. */
const SLIP = 1e-12;
const LEAST_REACH = 1e-250;

/** What a player faces, weighted by chance and by the opponent's plan. */
export interface Prospects {
  /** For each coordinate, the player's winnings from the leaves that follow it with no further choice of its own. */
  readonly winnings: Float64Array;
  /** For each simplex, the total weight of its nodes. */
  readonly arrivals: Float64Array;
}

export function prospects(form: SequenceGame, side: Side, otherPlan: Float64Array): Prospects {
  const { starts, parents } = form.decisions[side];
  const [winnings, arrivals] = [new Float64Array(starts[parents.length]), new Float64Array(parents.length)];
  multiply(winnings, side === 'y' ? 1 : -1, form.matrix, side === 'x', otherPlan);
  const [{ simplices, others, chances }, mover] = [form.turns, side === 'x' ? 1 : 0];
  for (let turn = 0; turn < simplices.length; turn++)
    if ((simplices[turn] & 1) === mover) arrivals[simplices[turn] >> 1] += chances[turn] * otherPlan[others[turn]];
  return { winnings, arrivals };
}

/** Returns the plan of a player who now and then slips into the actions whose probability is at most `cutoff`. */
export function slipping(form: SequenceGame, side: Side, cutoff: number): (behaviour: Float64Array) => Float64Array {
  const decisions = form.decisions[side];
  const slip = Math.max(SLIP, LEAST_REACH ** (1 / (levelsOf(decisions).at(-1) || 1)));
  return (behaviour: Float64Array): Float64Array =>
    planOf(decisions, behaviour, (probability: number): number => (probability > cutoff ? probability : slip));
}

/** Fills the open sets of a behaviour with a best response, and adds to each action's winnings all that follows it. */
export function respond(form: SequenceGame, side: Side, given: Float64Array, { winnings }: Prospects): Float64Array {
  const { starts, parents } = form.decisions[side];
  const behaviour = given.slice();
  for (let k = parents.length - 1; k > 0; k--) {
    let best = starts[k];
    for (let i = starts[k]; i < starts[k + 1]; i++) if (winnings[i] > winnings[best]) best = i;
    if (Number.isNaN(behaviour[best])) behaviour.fill(0, starts[k], starts[k + 1])[best] = 1;
    for (let i = starts[k]; i < starts[k + 1]; i++) winnings[parents[k]] += behaviour[i] * winnings[i];
  }
  return behaviour;
}

/** `locks` is the part of the player's own behaviour that it cannot change. */
export function worthIn(form: SequenceGame, side: Side, locks: Float64Array, behaviours: Point): Worth {
  const [decisions, other] = [form.decisions[side], OTHER[side]];
  const { starts, parents } = decisions;
  const exact = prospects(form, side, planOf(form.decisions[other], behaviours[other]));
  const plan = planOf(decisions, behaviours[side]);
  const reach = exact.arrivals.map((arrival: number, k: number): number => (k === 0 ? 1 : arrival * plan[parents[k]]));
  if (hasPerfectInformation(form)) {
    const found = induct(form, { ...behaviours, [side]: locks });
    return { values: found.values[side], best: found.behaviours[side], reach };
  }
  const believed = prospects(form, side, slipping(form, other, 0)(behaviours[other]));
  const [best, afterSlips] = [respond(form, side, locks, exact), respond(form, side, locks, believed)];
  const values = new Float64Array(best.length);
  for (let k = 1; k < parents.length; k++) {
    const { winnings, arrivals } = exact.arrivals[k] > 0 ? exact : believed;
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      values[i] = winnings[i] / arrivals[k] + (side === 'y' ? form.shared : -form.shared);
      if (!(exact.arrivals[k] > 0)) best[i] = afterSlips[i];
    }
  }
  return { values, best, reach };
}
