// Entropic transport: the plan P that moves the masses a to the masses b at least cost, blurred by its entropy.
import assert from 'node:assert/strict';
import { formulaGame, nonnegative, rowwise, solve } from 'saddlepoint';

const a = [0.1, 0.4, 0.2, 0.3];
const b = [0.3, 0.1, 0.15, 0.25, 0.2];
const C = a.map((_, i) => b.map((_, j) => (i / 3 - j / 4) ** 2));
const { variables } = await solve(
  formulaGame({
    f: 'sum(C * P) + 0.01 * sum(P * log(P))',
    minimize: { P: rowwise(4, nonnegative(5)) },
    subjectTo: ['sum(P, axis=1) == a', 'sum(P, axis=0) == b'],
    data: { C, a, b },
  }),
);
console.log(variables.P);

// Sinkhorn's iteration scales the rows and the columns of exp(−C/0.01) in turn.
const K = C.map((row) => row.map((cost) => Math.exp(-cost / 0.01)));
let [u, v] = [a, b];
for (let k = 0; k < 20_000; k++) {
  u = a.map((mass, i) => mass / K[i].reduce((sum, entry, j) => sum + entry * v[j], 0));
  v = b.map((mass, j) => mass / K.reduce((sum, row, i) => sum + row[j] * u[i], 0));
}
for (const [i, row] of K.entries())
  for (const [j, entry] of row.entries()) assert.ok(Math.abs(variables.P[i][j] - u[i] * entry * v[j]) < 1e-7);
