// A multinomial fit to three classes that minimises the loss of the worse of two groups.
import assert from 'node:assert/strict';
import { formulaGame, reals, rowwise, simplex, solve } from 'saddlepoint';

const classes = [0, 0, 1, 2, 1, 2, 2, 0];
const F = [
  [2, 0],
  [1, -1],
  [0, 2],
  [-2, -1],
  [1, 1],
  [-1, 1],
  [0.5, -1],
  [0, 0.5],
];
const T = classes.map((k) => [0, 1, 2].map((j) => Number(j === k)));
const G = [0, 1].map((group) => F.map((_, i) => (Math.floor(i / 4) === group ? 1 / 4 : 0)));
const { variables, value } = await solve(
  formulaGame({
    f: 'q @ G @ (logsumexp(F @ W, axis=1) - sum(T * (F @ W), axis=1)) + 0.05 * sumsq(W)',
    minimize: { W: rowwise(2, reals(3)) },
    maximize: { q: simplex(2) },
    data: { F, T, G },
  }),
);
console.log(variables, value);

// SciPy's SLSQP finds this value, with the worse loss as a variable.
assert.ok(Math.abs(value - 0.900927497) < 1e-6);
