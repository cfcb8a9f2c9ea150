// On a large game the device estimates the norm and says when a check is due.
import { expect } from 'chai';
import { between, deviceNorm, spectralNorm } from '../../src/constants/spectral-norm.js';
import { quadraticGame, reals, simplex } from '../../src/index.js';
import { readMatrix } from '../../src/input/matrix.js';
import { solve } from '../support/solve.js';
import { range, seeded, uniform } from '../support/twins.js';

/** A diagonal game, which is cheap on a software adapter, with vectors long enough to make its checks dear. */
function diagonalGame(unit, n = 4000) {
  const random = seeded(3);
  const [diagonal, b] = [uniform(n, random).map((a) => unit * (1 + a)), uniform(n, random).map((v) => 1e3 * v)];
  const mu = unit / 20;
  const x = range(n, (i) => (-b[i] * mu) / (mu * mu + diagonal[i] ** 2));
  return { problem: quadraticGame({ A: { diagonal }, P: mu, Q: mu, b }), x, mu };
}

export const checks = {
  async 'the device and the CPU find a known norm, in any units and beside row and column effects'({ open }) {
    const ops = open();
    for (const [unit, effect, set] of [
      [1e-30, 0, reals],
      [1e30, 50, simplex],
    ]) {
      // With its means removed, 3·I plus effects has norm 3.
      const rows = range(40, (i) => range(40, (j) => unit * (3 * Number(i === j) + effect * (i - j / 2) * 0.01)));
      const restricted = between(readMatrix('A', rows).matrix, set(40), set(40));
      expect((await deviceNorm(restricted, ops, () => false)) / unit).closeTo(3.06, 0.01);
      expect(spectralNorm(restricted, false).now() / unit).closeTo(3.06, 0.01);
      expect(await deviceNorm(restricted, ops, () => true)).equal(undefined);
    }
    ops.close();
  },

  async 'a solve whose checks are dear takes few, and repeats exactly'({ options }) {
    for (const [method, unit] of [
      ['pdhg', 1e-6],
      ['minimax-appa', 1e6],
    ]) {
      const { problem, x, mu } = diagonalGame(unit);
      const tolerance = 1e-8 / unit;
      const cpu = await solve(problem, { method, tolerance, backend: 'cpu' });
      const gpu = await solve(problem, { ...options, method, tolerance });
      expect([gpu.status, gpu.backend]).eql(['converged', 'webgpu']);
      expect(Math.hypot(...x.map((entry, i) => entry - gpu.x[i]))).below(Math.sqrt((2 * tolerance) / mu));
      expect(gpu.history.length).below(0.8 * cpu.history.length);
      expect(gpu.gradients).below(1.3 * cpu.gradients);
      if (method === 'pdhg') expect((await solve(problem, { ...options, method, tolerance })).x).eql(gpu.x);
    }
  },

  async 'a budget that ends between two checks still certifies the last iterate'({ options }) {
    const settings = { method: 'minimax-appa', tolerance: 1e-30, maxGradients: 150 };
    const { problem } = diagonalGame(1);
    const [cpu, gpu] = [
      await solve(problem, { ...settings, backend: 'cpu' }),
      await solve(problem, { ...options, ...settings }),
    ];
    expect([gpu.status, gpu.gradients <= 150]).eql(['budget', true]);
    expect(gpu.certificate.value).below(2 * cpu.certificate.value);
  },
};
