// Total-variation denoising with no matrix stored: min ½‖x − noisy‖² + weight·Σ |difference between neighbours|.
// Each |d| is the largest y·d over −1 ≤ y ≤ 1, which makes it a game. For a full image run: node examples/denoise.js 1024
import assert from 'node:assert/strict';
import { box, quadraticGame, solve } from 'saddlepoint';
import { differences, testImage } from './images/total-variation.js';

const side = Number(process.argv[2] ?? 64);
const weight = 0.1;
const { clean, noisy } = testImage(side);
const A = differences(side);
const problem = quadraticGame({
  A,
  P: 1,
  b: noisy.map((level) => -level),
  Y: box(new Float64Array(A.cols).fill(-weight), weight),
});

// A gap of g puts x within √(2g) of the best image, so this one leaves a root-mean-square error below one grey level in 255.
const { x, status, certificate, gradients, seconds } = await solve(problem, { tolerance: (side / 255) ** 2 / 2 });

const error = (image) => Math.sqrt(image.reduce((sum, level, pixel) => sum + (level - clean[pixel]) ** 2, 0)) / side;
console.log(status, certificate, `after ${gradients} gradients and ${seconds.toFixed(1)} s`);
console.log('root-mean-square error: noisy', error(noisy), 'denoised', error(x));
assert.equal(status, 'converged');
assert.ok(error(x) < error(noisy) / 3);
