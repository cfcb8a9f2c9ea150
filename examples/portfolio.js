// A portfolio x of most expected return less risk, when each expected return may be off by y, within a ball.
import assert from 'node:assert/strict';
import { ball, formulaGame, simplex, solve } from 'saddlepoint';

const data = {
  mean: [0.1, 0.06],
  S: [
    [0.09, 0.01],
    [0.01, 0.02],
  ],
};
const { x, value, certificate } = await solve(
  formulaGame({ f: 'x @ S @ x - (mean + y) @ x', data, X: simplex(2), Y: ball(2, { radius: 0.03 }) }),
);
console.log('weights', x, 'return less risk, at worst', -value, certificate);

// The worst y costs the radius times the length of x, which leaves one number to search for.
const cost = (a, b = 1 - a) =>
  0.09 * a * a + 0.02 * a * b + 0.02 * b * b - 0.1 * a - 0.06 * b + 0.03 * Math.hypot(a, b);
assert.ok(Math.abs(value - Math.min(...Array.from({ length: 10_001 }, (_, k) => cost(k / 10_000)))) < 1e-8);
