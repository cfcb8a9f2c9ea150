// Fits t ≈ a·tanh(b·s), which is not convex in x = (a, b), against an adversary y who weights the samples.
import assert from 'node:assert/strict';
import { formulaGame, reals, simplex, solve } from 'saddlepoint';

const s = [-2, -1, -0.5, 0.5, 1, 2];
const t = [-1.9, -1.6, -0.8, 1, 1.4, 2];
const f = 'y @ (x[0] * tanh(x[1] * s) - t)^2 - 0.5 * sumsq(y - 1/6)';
const { x, value, certificate, warnings } = await solve(
  formulaGame({ f, data: { s, t }, X: reals(2), Y: simplex(6) }),
  {
    x0: [1, 1],
  },
);
console.log('a and b', x, 'worst loss', value, certificate, warnings[0]);

// While no weight is 0, the adversary's best is the mean loss plus half the losses' squared spread. A grid finds its least.
function worst(a, b) {
  const losses = s.map((input, i) => (a * Math.tanh(b * input) - t[i]) ** 2);
  const mean = losses.reduce((sum, loss) => sum + loss) / 6;
  return losses.reduce((sum, loss) => sum + (loss - mean) ** 2 / 2, mean);
}
let least = Infinity;
for (let a = 1.5; a < 2.5; a += 0.002) for (let b = 0.5; b < 1.5; b += 0.002) least = Math.min(least, worst(a, b));
assert.equal(certificate.kind, 'stationarity');
assert.ok(value <= least + 1e-9 && value > least - 1e-5);
