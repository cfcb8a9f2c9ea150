import { distance } from '../backend/cpu/vectors.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Evaluation, Pair } from '../model/point.js';
import { REACHABLE } from '../model/thresholds.js';
import { type Measurement, mappingNoise } from './rounding.js';

/** The paper's Definition 5: with y⁺ = Π(y + ∇ᵧf/ℓ), the larger of ℓ‖y⁺ − y‖ and ℓ‖Π(x − ∇ₓf(x, y⁺)/ℓ) − x‖. */
export function stationarity(evaluator: Evaluator, at: Evaluation, ell: number, noise: Pair<number>): Measurement {
  const nextY = evaluator.step('y', at.y, 1 / ell, at.field.y);
  const nextX = evaluator.step('x', at.x, 1 / ell, evaluator.gradient('x', at.x, nextY));
  const error = mappingNoise(at, ell, noise);
  return { value: ell * Math.max(distance(nextX, at.x), distance(nextY, at.y)) + error, floor: REACHABLE * error };
}
