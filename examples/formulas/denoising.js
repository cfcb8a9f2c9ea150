// Total-variation denoising of an image: a dark and a bright half under a checkerboard of noise.
import assert from 'node:assert/strict';
import { formulaGame, reals, rowwise, solve } from 'saddlepoint';

const n = 32;
const noisy = Array.from({ length: n }, (_, i) =>
  Array.from({ length: n }, (_, j) => Number(j >= n / 2) + 0.1 * (-1) ** (i + j)),
);
const f = 'sumsq(U - noisy) / 2 + 0.4 * (sum(abs(diff(U, axis=0))) + sum(abs(diff(U, axis=1))))';
const { variables } = await solve(formulaGame({ f, minimize: { U: rowwise(n, reals(n)) }, data: { noisy } }));
console.log(variables.U[0]);

// The noise goes, and the edge of length n pulls each half of n²/2 pixels towards the other.
const pull = (0.4 * n) / (n ** 2 / 2);
assert.ok(variables.U.every((row) => row.every((pixel, j) => Math.abs(pixel - (j >= n / 2 ? 1 - pull : pull)) < 1e-6)));
