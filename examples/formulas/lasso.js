// A sparse fit: 40 weights from 25 measurements, by the LASSO.
import assert from 'node:assert/strict';
import { formulaGame, reals, solve } from 'saddlepoint';

const A = Array.from({ length: 25 }, (_, i) =>
  Array.from({ length: 40 }, (_, j) => Math.sin((i + 1) ** 2 * (j + 2) ** 2)),
);
const b = A.map((row) => 2 * row[3] - 1.5 * row[17] + row[31]);
const { x } = await solve(
  formulaGame({ f: 'sumsq(A @ w - b) / 2 + 0.5 * norm(w, 1)', minimize: { w: reals(40) }, data: { A, b } }),
);
console.log([...x.keys()].filter((j) => Math.abs(x[j]) > 1e-8).map((j) => `w[${j}] = ${x[j].toFixed(3)}`));

// At the optimum each column's correlation with the residual is −0.5·sign(wⱼ), or at most 0.5 where wⱼ = 0.
const residual = A.map((row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], -b[i]));
for (const [j, weight] of x.entries()) {
  const correlation = A.reduce((sum, row, i) => sum + row[j] * residual[i], 0);
  assert.ok(
    Math.abs(weight) > 1e-8
      ? Math.abs(correlation + 0.5 * Math.sign(weight)) < 1e-6
      : Math.abs(correlation) < 0.5 + 1e-6,
  );
}
