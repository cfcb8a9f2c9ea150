import type { Constants } from '../../model/game.js';
import { stiffened } from '../../model/wrappers/proximal.js';
import { momentumFor } from './momentum.js';
import type { MaximinPlan, ProximalPlan, Schedule } from './schedule.js';

/** This is σ in the inner loop's relative test. At 0.8 the outer loop's errors begin to grow. */
const SIGMA = 1 / 2;

/** The adaptive schedule uses warm starts, relative stopping tests, and each loop's own constants in place of ℓ. */
export const ADAPTIVE: Schedule = {
  warm: true,
  maximin(game: Constants): MaximinPlan {
    const plan = maximinPlan(game, 0);
    return { ...plan, ascent: { ...plan.ascent, limit: Infinity } };
  },
  appa(game: Constants): ProximalPlan {
    const { stiffness, modulus } = game.x;
    return proximalPlan(game, stiffness, momentumFor(1 + stiffness / modulus));
  },
  ppa(game: Constants): ProximalPlan {
    const { stiffness, modulus } = game.x;
    return proximalPlan(game, stiffness + Math.max(0, -modulus), 0);
  },
};

/** The relative test compares σ²·ρ·‖x − center‖² with the bound that the last two steps give on the inner gap. */
function proximalPlan(game: Constants, weight: number, momentum: number): ProximalPlan {
  const inner = maximinPlan(game, weight);
  const { smoothness, modulus } = stiffened(game.x, weight);
  const gapPerStep = (slope: number, mu: number): number => ((slope / (2 * mu)) * slope) / (SIGMA ** 2 * weight);
  const relativeTest = {
    x: gapPerStep(smoothness - modulus, modulus),
    y: gapPerStep(1 / inner.ascent.step, game.y.modulus),
  };
  return { weight, momentum, inner, relativeTest };
}

/** Plans Maximin-AG2 for the game with a proximal term of this weight on x. */
function maximinPlan({ x, y, coupling }: Constants, weight: number): MaximinPlan {
  const { smoothness, modulus } = stiffened(x, weight);
  const dualSmoothness = y.smoothness + coupling * (coupling / modulus);
  const kappa = smoothness / modulus;
  const steps = stepsToHalve(kappa);
  const dualKappa = dualSmoothness / y.modulus;
  return {
    descent: { step: 1 / smoothness, momentum: steps > 1 ? momentumFor(kappa) : 0, limit: steps },
    ascent: { step: 1 / dualSmoothness, momentum: momentumFor(dualKappa), limit: Math.ceil(10 * Math.sqrt(dualKappa)) },
  };
}

/**
 * The AGD steps that halve the error in the slowest direction, where it falls as (1 + k/√κ)·(1 − 1/√κ)ᵏ. A warm
 * descent that lags by less than that leaves the ascent stable. For κ ≤ 2 it is one step.
 */
function stepsToHalve(kappa: number): number {
  return kappa <= 2 + 1e-9 ? 1 : Math.ceil(1.7 * Math.sqrt(kappa) - 1);
}
