import { allocateDense } from '../../backend/cpu/placement.js';
import { largest } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import { solveDefinite } from '../../linalg/cholesky.js';
import type { Pairing, Tournament } from './tournament.js';

/** Newton's method ends when no pair's log odds move by more than `settled`, and never moves them by more than `most`. */
const STEP = { settled: 1e-7, most: 1 };
const MOST_STEPS = 200;

/**
 * Predicts the share of wins of each pair that never met, by the model of Bradley and Terry: i beats j with probability
 * 1 / (1 + exp(θⱼ − θᵢ)). Each pair that met gets one more draw, which keeps an unbeaten agent's strength θ finite.
 */
export function* predictUnmet({ names, met, unmet }: Tournament): Task<number[]> {
  if (unmet.length === 0) return [];
  const n = names.length;
  const strengths = new Float64Array(n);
  const predicted = ({ i, j }: Pairing): number => 1 / (1 + Math.exp(strengths[j] - strengths[i]));
  const { data: hessian, heap } = allocateDense(n, n);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const gradient = new Float64Array(n);
    hessian.fill(0);
    for (const pairing of met) {
      const { i, j, score, games } = pairing;
      const rate = predicted(pairing);
      const [surprise, curvature] = [score + 0.5 - (games + 1) * rate, (games + 1) * rate * (1 - rate)];
      gradient[i] += surprise;
      gradient[j] -= surprise;
      hessian[i * n + i] += curvature;
      hessian[j * n + j] += curvature;
      hessian[i * n + j] = hessian[j * n + i] = -curvature;
    }
    // Only differences of strength count. The gradient sums to 0, so this just holds the first strength in place.
    hessian[0] *= 2;
    const matrix = { kind: 'dense', rows: n, cols: n, largest: largest(hessian), data: hessian, heap } as const;
    const step = yield* solveDefinite(matrix, gradient);
    if (!step) break;
    const size = met.reduce(
      (most: number, { i, j }: Pairing): number => Math.max(most, Math.abs(step[i] - step[j])),
      0,
    );
    if (size <= STEP.settled) return unmet.map(predicted);
    for (let i = 0; i < n; i++) strengths[i] += step[i] * Math.min(1, STEP.most / size);
  }
  throw new Error('The Bradley–Terry fit for the pairs that never met did not converge.');
}
