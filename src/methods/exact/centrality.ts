import type { Task } from '../../base/task.js';

/** A corrector aims at a step that is this much longer. */
const AIM = 0.3;
/** Correctors go on while each lengthens the step by at least this much. */
const LEAST_GAIN = 0.03;
/** A product counts as centred within this factor of the target. */
const CENTRED = 10;

/** The directions that an interior-point method can take with one factorisation. */
export interface Directions<Step> {
  /** Newton's step that changes each product of a slack and its multiplier by `changes`, to first order. */
  towards(changes: Float64Array): Task<Step>;
  /** The share of a step, at most 1, that stays within the bounds. */
  length(step: Step): number;
  /** The products after a step that goes `extra` further than that, or all the way. */
  productsBeyond(step: Step, extra: number): Float64Array;
}

/**
 * Returns the step towards `changes`, after up to `most` of Gondzio's (1996) centrality correctors. What keeps a step short is a
 * few products that fall far from the target, and another solve costs less than another factorisation.
 */
export function* centredStep<Step>(
  directions: Directions<Step>,
  changes: Float64Array,
  target: number,
  most: number,
): Task<Step> {
  let step = yield* directions.towards(changes);
  for (let round = 0, wanted = changes; round < most; round++) {
    const length = directions.length(step);
    if (length + LEAST_GAIN > 1) break;
    const trial = directions.productsBeyond(step, AIM);
    wanted = wanted.map((change: number, k: number): number => {
      const centred = Math.min(Math.max(trial[k], target / CENTRED), target * CENTRED);
      return change + Math.max(centred - trial[k], -target * CENTRED);
    });
    const corrected = yield* directions.towards(wanted);
    const gain = directions.length(corrected) - length;
    if (gain > 0) step = corrected;
    if (!(gain >= LEAST_GAIN)) break;
  }
  return step;
}
