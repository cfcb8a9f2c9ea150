import { minus, negative, over, plus, type Scalar, sqrt, times } from '../../backend/scalar.js';
import { upload, type Vec } from '../../backend/types.js';
import type { TreeplexGame } from '../../model/game.js';
import { bothOf, OTHER, type Point, type Side } from '../../model/point.js';
import type { Method } from '../method.js';

/** Regret minimisation starts from these regrets, as if it had already taken this many steps. */
export interface RegretStart {
  readonly regrets: Point;
  readonly steps: number;
}

/**
 * Discounted counterfactual regret minimisation (Brown and Sandholm, 2019), with (α, β, γ) = (3/2, −∞, 2). The players
 * take turns. Each plays in proportion to its regrets R, and at step t
 *
 *     R ← max(R·tᵅ/(tᵅ + 1) + the regrets against the other's plan, 0)
 *
 * The answer is the mean of the plans, weighted by about t². Only the ratios in R count, so in place of discounting
 * it, later regrets are multiplied by a gain. That stays below 10.
 */
export function cfr({ ops, treeplexes, field }: TreeplexGame, start: RegretStart): Method {
  const [t, gain] = [ops.variable(0), ops.variable(1)];
  const players = bothOf((side: Side) => {
    const { length } = start.regrets[side];
    const passes = ops.treeplex(treeplexes[side]);
    const regrets = upload(ops, start.regrets[side]);
    const [plan, mean, latest] = [ops.vector(length), ops.vector(length), ops.vector(length)];
    passes.realize(plan, regrets);
    ops.combine(mean, 1, plan);
    const orthant = ops.domain([{ kind: 'box', start: 0, length, lower: 0, upper: Infinity }]);
    return { passes, regrets, plan, mean, latest, orthant };
  });

  function play(side: Side, weight: Scalar): void {
    const { passes, regrets, plan, mean, latest, orthant } = players[side];
    field[side](latest, plan, players[OTHER[side]].plan);
    passes.regrets(latest, regrets);
    ops.projectStep(regrets, orthant, regrets, negative(gain.value), latest);
    passes.realize(plan, regrets);
    ops.combine(mean, minus(1, weight), mean, weight, plan);
  }

  return {
    ...bothOf((side: Side): Vec => players[side].mean),
    step(): boolean {
      const weight = over(3, plus(t.value, 3));
      play('y', weight);
      play('x', weight);
      t.value = plus(t.value, 1);
      const age = plus(t.value, start.steps);
      gain.value = plus(gain.value, over(gain.value, times(age, sqrt(age))));
      return true;
    },
  };
}
