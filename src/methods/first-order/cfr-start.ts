import { dot } from '../../backend/cpu/vectors.js';
import type { Treeplex } from '../../backend/treeplex.js';
import { absoluteField } from '../../model/affine-game.js';
import type { Oracle } from '../../model/model.js';
import { bothOf, type Evaluation, type Side } from '../../model/point.js';
import type { RegretStart } from './cfr.js';

/** This factor in both rules of `regretsAt` was tuned on poker and dice. Larger regrets make the steps too short. */
const SHARE = 0.1;
const MOST_STEPS = 1e6;

/**
 * Estimates the regrets that would have led to a point. After t steps CFR's gap is about 1/t of the payoffs, and its
 * regrets in a simplex about √t times the costs at stake there.
 */
export function regretsAt(model: Oracle, at: Evaluation): RegretStart {
  const { sets, sequenceForm } = model as Required<Oracle>;
  const { game, treeplexes } = sequenceForm;
  const stakes = absoluteField(game, at);
  const gap = sets.x.descent(at.x, at.field.x) + sets.y.descent(at.y, at.field.y);
  const steps = Math.min(Math.floor((SHARE * dot(stakes.x, at.x)) / gap) || 0, MOST_STEPS);
  const size = (SHARE * Math.sqrt(steps)) / (game.coupling.largest || 1);
  return {
    steps,
    regrets: bothOf((side: Side): Float64Array => spread(treeplexes[side], at[side], stakes[side], size)),
  };
}

/** Shares each simplex's largest stake to go, times `size`, among its choices as the plan does. */
function spread({ starts, parents }: Treeplex, plan: Float64Array, stakes: Float64Array, size: number): Float64Array {
  const [regrets, toGo] = [new Float64Array(plan.length), stakes.slice()];
  for (let k = parents.length - 1; k >= 0; k--) {
    let [most, total] = [0, 0];
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      most = Math.max(most, toGo[i]);
      total += plan[i];
    }
    if (total > 0) for (let i = starts[k]; i < starts[k + 1]; i++) regrets[i] = size * most * (plan[i] / total);
    if (parents[k] >= 0) toGo[parents[k]] += most;
  }
  return regrets;
}
