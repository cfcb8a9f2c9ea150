// A quantal-response equilibrium: each player's strategy is the softmax of its payoffs, at a temperature t.
import assert from 'node:assert/strict';
import { formulaGame, simplex, solve } from 'saddlepoint';

const A = Array.from({ length: 6 }, (_, i) => Array.from({ length: 5 }, (_, j) => Math.sin((i + 1) ** 2 * (j + 2))));
const t = 0.01;
const f = 'x @ A @ y + t * x @ log(x) - t * y @ log(y)';
const { x, y } = await solve(formulaGame({ f, X: simplex(6), Y: simplex(5), data: { A, t } }));
console.log(x, y);

const costs = A.map((row) => row.reduce((sum, entry, j) => sum + entry * y[j], 0));
const payoffs = A[0].map((_, j) => A.reduce((sum, row, i) => sum + row[j] * x[i], 0));
for (const [strategy, gains] of [
  [x, costs.map((cost) => -cost)],
  [y, payoffs],
]) {
  const weights = gains.map((gain) => Math.exp(gain / t));
  const total = weights.reduce((sum, weight) => sum + weight);
  for (const [i, weight] of weights.entries()) assert.ok(Math.abs(strategy[i] - weight / total) < 1e-6);
}
