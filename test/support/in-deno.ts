// Bundled and run by Deno, whose wgpu and naga are Firefox's too. It prints each check's error, or null, as JSON.
import { expect } from 'chai';
import { checks as formulas } from '../checks/formulas.js';
import { checks as kernels } from '../checks/kernels.js';
import { checks as trees } from '../checks/trees.js';
import { runOnDevice } from './in-page.js';
import { FAMILIES } from './random-problems.js';
import { solve } from './solve.js';

const PARTS = { seed: 1, n: 70, m: 9, unit: 1, kappaX: 100, kappaY: 10, X: 'ball', Y: 'simplex', loss: 'logistic' };

async function expectSolved(family, options) {
  const problem = FAMILIES[family](PARTS);
  const solution = await solve(problem, { ...options, method: 'minimax-appa' });
  const onCpu = await solve(problem, { backend: 'cpu', method: 'minimax-appa' });
  expect([solution.status, solution.backend, solution.warnings]).eql(['converged', 'webgpu', []]);
  // An f that is not quadratic gets its last digits on the CPU, and the default tolerance asks for many.
  expect(solution.gpuGradients).above(solution.gradients / (family === 'smooth' ? 3 : 2));
  expect(solution.x[0]).closeTo(onCpu.x[0], 1e-3);
}

const [kind, extent] = Deno.args;
const isThorough = extent === 'thorough';
const checks = {
  ...Object.fromEntries(Object.entries(kernels).filter(([name]) => isThorough || !/ onto |products match/.test(name))),
  'a formula': formulas['forms are stable far from 0, on long vectors too'],
  'a tree': trees[isThorough ? 'a level too wide for one workgroup' : 'CFR solves a matrix game, and a batch of trees'],
};
for (const family of Object.keys(FAMILIES))
  checks[`a ${family} problem is solved`] = ({ options }) => expectSolved(family, options);
checks["the library's own device outlives a garbage collection"] = async () => {
  await expectSolved('matrix', { backend: 'webgpu' });
  globalThis.gc();
  await expectSolved('matrix', { backend: 'webgpu' });
};

const errors = {};
for (const [name, check] of Object.entries(checks)) {
  errors[name] = await runOnDevice(check, kind).then(
    () => null,
    (error) => error.stack,
  );
}
console.log(JSON.stringify(errors));
Deno.exit();
