import { distance } from '../backend/cpu/vectors.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Smoothness } from '../model/model.js';
import type { Evaluation, Pair } from '../model/point.js';
import { REACHABLE } from '../model/thresholds.js';
import { dualityGap } from './duality-gap.js';
import { type Measurement, mappingNoise } from './rounding.js';

/**
 * A bound on ‖∇Φ(x)‖, or on its gradient mapping if X constrains. ∇Φ(x) = ∇ₓf(x, y*), and a projected gradient step
 * contracts towards y* by 1 − μ/L, so ‖y − y*‖ ≤ (L/μ)·‖y⁺ − y‖.
 */
export function maxFunctionGradient(
  evaluator: Evaluator,
  at: Evaluation,
  bounds: Smoothness,
  noise: Pair<number>,
): Measurement {
  const { muY } = evaluator.model;
  const ell = bounds.joint;
  const inY = Math.max(bounds.y, muY);
  const amplification = bounds.coupling / muY;
  const residualX = ell * distance(evaluator.step('x', at.x, 1 / ell, at.field.x), at.x);
  const residualY = inY * distance(evaluator.step('y', at.y, 1 / inY, at.field.y), at.y);
  const error = mappingNoise(at, ell, noise) + amplification * noise.y;
  return { value: residualX + amplification * residualY + error, floor: REACHABLE * error };
}

/**
 * A bound on ‖∇Φ₁/₂ℓ(x)‖ = 2ℓ·‖x − prox(x)‖. The game f(w, y) + ℓ‖w − x‖² is ℓ-strongly convex in w and has f's
 * gradients at (x, y), so its gap G there is known, and (ℓ/2)·‖x − prox(x)‖² ≤ G.
 */
export function envelopeGradient(
  evaluator: Evaluator,
  at: Evaluation,
  ell: number,
  muY: number,
  noise: Pair<number>,
): Measurement {
  const gap = dualityGap(evaluator.model.sets, at, { x: ell, y: muY }, noise);
  return { value: Math.sqrt(8 * ell * gap.value), floor: Math.sqrt(8 * ell * gap.floor) };
}
