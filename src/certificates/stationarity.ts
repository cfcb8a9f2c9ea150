import { distance, extremes, norm } from '../backend/cpu/vectors.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Evaluation, Pair, Side } from '../model/point.js';
import { REACHABLE } from '../model/thresholds.js';
import { mappingNoise, type Reading } from './rounding.js';

/**
 * The paper's Definition 5: with y⁺ = Π(y + ∇ᵧf/ℓ), the larger of ℓ‖y⁺ − y‖ and ℓ‖Π(x − ∇ₓf(x, y⁺)/ℓ) − x‖.
 * For a problem in other units than the user's, `posed` measures the same two steps as gradients in the user's units.
 */
export function stationarity(evaluator: Evaluator, at: Evaluation, ell: number, noise: Pair<number>): Reading {
  const nextY = evaluator.proximalStep('y', at.y, 1 / ell, at.field.y);
  const nextX = evaluator.proximalStep('x', at.x, 1 / ell, evaluator.gradient('x', at.x, nextY));
  const error = mappingNoise(at, ell, noise);
  const value = ell * Math.max(distance(nextX, at.x), distance(nextY, at.y)) + error;
  const units = evaluator.model.source.posed?.units;
  const asPosed = (side: Side, next: Float64Array, unit: Float64Array): number =>
    ell * norm(next.map((entry: number, i: number): number => (entry - at[side][i]) / unit[i])) +
    error / extremes(unit).least;
  const posed = units && Math.max(asPosed('x', nextX, units.x), asPosed('y', nextY, units.y));
  return { value, floor: REACHABLE * error, posed };
}
