import { multiply } from '../../backend/cpu/products.js';
import { combine, dot, extremes, largest, sum } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { solveDefinite } from '../../linalg/cholesky.js';
import { gram } from '../../linalg/gram.js';

const MOST_STEPS = 600;
const FIRST_BARRIER = 0.1;
/** If rounding stops the central path at a μ below this, the path's last point serves as the answer. */
const GOOD_ENOUGH = 1e-9;
const BARRIER_FALL = 0.1;
/** The share of the way to 0 that a step may take a multiplier. */
const DAMPING = 0.99;
/** Keeps the Newton system definite in spite of rounding, relative to its diagonal. */
const REGULARISATION = 1e-13;

/**
 * The distribution p of greatest entropy with Bᵀp ≥ −3·slack/2, for a B of entries up to about 1 that some p meets exactly.
 * The result is undefined if rounding keeps it far from there.
 *
 * p ∝ exp(B·λ) for the λ ≥ 0 that minimises log Σ exp(B·λ). Those constraints leave no interior, so λ has no bound. A
 * primal-dual Newton method follows the minimisers with the barrier μ·Σ(λ − log λ) as μ falls to `slack`: they stay
 * small, and have Bᵀp = μ/λ − μ.
 */
export function* maximiseEntropy(B: StoredMatrix, slack: number): Task<Float64Array | undefined> {
  const { rows, cols } = B;
  const [p, margins] = [new Float64Array(rows), new Float64Array(cols)];
  let multipliers: Float64Array = new Float64Array(cols).fill(1);
  let barrier = FIRST_BARRIER;
  /** Estimates of μ/λ. */
  let slacks: Float64Array = multipliers.map((): number => barrier);

  let centred: Float64Array | undefined;

  /** This also stores the distribution in p. */
  function objective(lambda: Float64Array): number {
    multiply(p, 1, B, false, lambda);
    const { greatest } = extremes(p);
    for (let i = 0; i < rows; i++) p[i] = Math.exp(p[i] - greatest);
    const total = sum(p);
    combine(p, 1 / total, p, 0, p);
    return (
      greatest +
      Math.log(total) +
      barrier * sum(lambda.map((multiplier: number): number => multiplier - Math.log(multiplier)))
    );
  }

  for (let step = 0; step < MOST_STEPS; step++) {
    const value = objective(multipliers);
    multiply(margins, 1, B, true, p);
    const descent = margins.map((margin: number, j: number): number => barrier / multipliers[j] - barrier - margin);
    const isCentred = descent.every(
      (entry: number, j: number): boolean => Math.abs(entry) <= (barrier / multipliers[j] + barrier) / 2,
    );
    if (isCentred && barrier <= GOOD_ENOUGH) centred = p.slice();
    if (isCentred && barrier === slack) break;
    if (isCentred) {
      barrier = Math.max(BARRIER_FALL * barrier, slack);
      continue;
    }
    // The covariance of B's columns under p, plus the barrier's part.
    const hessian = yield* gram(B, (i: number): number => p[i]);
    for (let j = 0; j < cols; j++) {
      hessian[j * cols + j] += REGULARISATION * hessian[j * cols + j] + slacks[j] / multipliers[j];
      for (let k = 0; k < cols; k++) hessian[j * cols + k] -= margins[j] * margins[k];
    }
    const move = yield* solveDefinite(
      { kind: 'dense', rows: cols, cols, largest: 1, data: hessian, heap: undefined },
      descent,
    );
    if (!move) break;
    const from = multipliers;
    const noise = 8 * Number.EPSILON * (1 + sum(from));
    for (let length = reach(from, move); ; length /= 2) {
      multipliers = combine(from.slice(), 1, from, length, move);
      if (!(objective(multipliers) > value - (length * dot(descent, move)) / 100 + noise)) break;
    }
    const change = slacks.map((own: number, j: number): number => (barrier - own * move[j]) / from[j] - own);
    slacks = combine(slacks, 1, slacks, reach(slacks, change), change);
    yield;
  }
  return centred;
}

function reach(from: Float64Array, move: Float64Array): number {
  return Math.min(DAMPING / largest(move.map((entry: number, j: number): number => Math.min(entry, 0) / from[j])), 1);
}
