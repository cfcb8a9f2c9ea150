// A support vector machine with an intercept.
import assert from 'node:assert/strict';
import { formulaGame, reals, solve } from 'saddlepoint';

const data = {
  F: [
    [3, 3],
    [4, 6],
    [1, 1],
    [0, -1],
    [1, 0],
  ],
  t: [1, 1, -1, -1, -1],
};
const f = 'sumsq(w) / 2 + 10 * sum(maximum(0, 1 - t * (F @ w + b)))';
const { variables, value } = await solve(formulaGame({ f, minimize: { w: reals(2), b: reals(1) }, data }));
console.log(variables, value);

// The classes are separable, so the boundary bisects their nearest points, (3, 3) and (1, 1).
assert.ok(Math.hypot(variables.w[0] - 0.5, variables.w[1] - 0.5, variables.b[0] + 2) < 1e-6);
