import { expect } from 'chai';
import { certify, robustLearning } from '../../src/index.js';
import { plainFit } from '../support/fits.js';
import { solve } from '../support/solve.js';
import { dot, range, seeded, uniform } from '../support/twins.js';
import { inWildUnits } from '../support/units.js';

function correlated(count, width) {
  const random = seeded(4);
  const truth = uniform(width, random);
  const features = range(count, () => {
    let entry = uniform(1, random, 2)[0];
    return uniform(width, random, 2).map((noise) => {
      entry = 0.9 * entry + Math.sqrt(0.19) * noise;
      return entry;
    });
  });
  return { features, labels: features.map((row) => Math.sign(dot(row, truth) + uniform(1, random, 3)[0])) };
}

export const checks = {
  async 'every method solves a game in wild units, and answers in those units'({ options }) {
    const methods = ['minimax-appa', 'minimax-ppa', 'maximin-ag2', 'pdhg', 'lpd', 'extragradient', 'ogda', 'gda'];
    for (const [seed, method] of methods.entries()) {
      const { problem, value, scale } = inWildUnits(seed + 1, { mu: 0.5 });
      const solution = await solve(problem, { ...options, method, maxGradients: 2e4 });
      expect([solution.status, solution.finish], method).eql(['converged', undefined]);
      expect(solution.value / scale, method).closeTo(value, 1e-6);
      if (options.backend !== 'cpu') expect(solution.gpuGradients / solution.gradients, method).above(0.7);
      if (solution.certificate.kind !== 'gap') continue;
      expect(certify(problem, solution.x, solution.y).value, method).most(solution.tolerance);
    }
  },

  async 'a fit on offset features and targets in large units iterates where it is asked to'({ options }) {
    const plain = plainFit(2, { loss: 'squared', rows: 150, cols: 3, worst: 1, penalty: 150 });
    const features = plain.features.map((row) => row.map((entry, j) => (j < 3 ? 1e12 * (entry + 1e6) : entry)));
    const labels = plain.labels.map((label) => 1e12 * (label + 1e6));
    const first = await solve(robustLearning(plain), { backend: 'cpu' });
    const twin = robustLearning({ ...plain, features, labels, penalty: 150e24 });
    const { status, x, gradients, gpuGradients } = await solve(twin, { ...options, method: 'minimax-appa' });
    expect(status).equal('converged');
    for (const j of range(3)) expect(x[j]).closeTo(first.x[j], 1e-4);
    if (options.backend !== 'cpu') expect(gpuGradients / gradients).above(0.3);
  },

  async "a fit to the worst sample ends by Newton's method"({ options }) {
    const parts = { ...correlated(150, 6), labels: uniform(150, seeded(5)), loss: 'squared', l2: 1e-4 };
    const { status, finish, gradients } = await solve(robustLearning(parts), { ...options, maxGradients: 2e4 });
    expect([status, finish]).eql(['converged', 'interior-point']);
    expect(gradients).below(2000);
  },

  async 'correlated features cost few gradients'({ options }) {
    const samples = { ...correlated(1000, 30), loss: 'logistic', l2: 1e-3 };
    for (const adversary of [{ penalty: 1000 }, { worst: 1000 }]) {
      const problem = robustLearning({ ...samples, ...adversary });
      const { status, gradients, finish, x, y, tolerance } = await solve(problem, {
        ...options,
        method: 'minimax-appa',
      });
      expect([status, finish]).eql(['converged', undefined]);
      expect(gradients).below(200);
      expect(certify(problem, x, y).value).most(tolerance);
    }
  },
};
