import { expect } from 'chai';
import { certify, matrixGame, quadraticGame, simplex } from '../../src/index.js';
import cases from '../fixtures/matrix-games.json';
import { planted } from '../support/problems.js';
import { SETS } from '../support/sets.js';
import { solve, solveBatch } from '../support/solve.js';
import { farthest, gameGap, least, most, range, seeded, sum, toCsr, uniform, uniformRows } from '../support/twins.js';

function expectSolved(payoff, solution, tolerance) {
  expect(solution.status).equal('converged');
  for (const strategy of [solution.row, solution.column]) {
    expect(least(strategy)).least(0);
    expect(sum(strategy)).closeTo(1, 1e-12);
  }
  expect(solution.certificate.kind).equal('gap');
  expect(solution.certificate.value).most(tolerance);
  // The twin's own rounding grows with the size of the entries.
  expect(gameGap(payoff, solution)).most(
    solution.certificate.value + 4 * Number.EPSILON * most(payoff.flat().map(Math.abs)),
  );
}

function expectGpuShare(solution, { backend }) {
  expect(solution.backend).equal(backend);
  if (backend === 'cpu') expect(solution.gpuGradients).equal(0);
  else expect(solution.gpuGradients / solution.gradients).within(0.9, 1);
}

const PLAIN = cases.find(({ name }) => name === 'plain');

export const checks = {
  async 'every awkward small game is solved on default options'({ options }) {
    for (const { name, payoff, value } of cases) {
      const spread = most(payoff.flat()) - least(payoff.flat());
      const solution = await solve(matrixGame(payoff), options);
      expectSolved(payoff, solution, 1e-8 * spread);
      expect(solution.value, name).closeTo(value, 1e-8 * spread);
      expect(solution.gradients, name).below(100);
    }
  },

  async 'Minimax-APPA gets every awkward small game to 1e-6 of its range'({ options }) {
    for (const { name, payoff, value } of cases) {
      const tolerance = 1e-6 * (most(payoff.flat()) - least(payoff.flat()) || 1);
      const solution = await solve(matrixGame(payoff), { ...options, method: 'minimax-appa', tolerance });
      expectSolved(payoff, solution, tolerance);
      expect(solution.value, name).closeTo(value, tolerance);
    }
  },

  async 'matrix games reach Float64 accuracy, on the GPU if there is one'({ options }) {
    const payoff = uniformRows(14, 19, seeded(2));
    for (const method of ['pdhg', 'minimax-appa', 'lpd']) {
      const solution = await solve(matrixGame(payoff), { ...options, method, tolerance: 1e-13 });
      expectSolved(payoff, solution, 1e-13);
      expectGpuShare(solution, options);
    }
  },

  async 'entries beyond the range of f32 and a large offset do no harm'({ options }) {
    for (const [scale, offset] of [
      [1e200, 0],
      [1e-200, 0],
      [1, 1e12],
    ]) {
      const payoff = PLAIN.payoff.map((row) => row.map((entry) => scale * entry + offset));
      const solution = await solve(matrixGame(payoff), { ...options, method: 'pdhg' });
      expectSolved(payoff, solution, 6e-8 * scale);
      expectGpuShare(solution, options);
      expect(farthest(solution.row, [9 / 22, 7 / 22, 6 / 22])).below(1e-6);
    }
  },

  async 'every method finds a planted saddle point'({ options }) {
    const { problem, x, y, value } = planted('box', 'simplex', { muX: 0.5, muY: 0.5 });
    for (const method of [
      'minimax-appa',
      'minimax-ppa',
      'maximin-ag2',
      'pdhg',
      'lpd',
      'extragradient',
      'ogda',
      'gda',
    ]) {
      const solution = await solve(problem, { ...options, method, tolerance: 1e-12 });
      expect([solution.status, solution.method]).eql(['converged', method]);
      expect(Math.max(farthest(solution.x, x), farthest(solution.y, y)), method).below(1e-5);
      expect(solution.value).closeTo(value, 1e-10);
      expectGpuShare(solution, options);
    }
  },

  async 'sparse and diagonal matrices give what dense ones do'({ options }) {
    const { parts, x } = planted('nonnegative', 'reals');
    const sparse = quadraticGame({ ...parts, A: toCsr(parts.A), P: toCsr(parts.P), Q: toCsr(parts.Q) });
    expect(farthest((await solve(sparse, { ...options, tolerance: 1e-13 })).x, x)).below(1e-5);
    const { value, row } = await solve(matrixGame({ diagonal: [1, 2, 4] }), options);
    expect(value).closeTo(4 / 7, 1e-7);
    expect(farthest(row, [4 / 7, 2 / 7, 1 / 7])).below(1e-7);
  },

  async 'a run repeats exactly, and resumes from its result'({ options }) {
    const game = matrixGame(uniformRows(20, 20, seeded(4)));
    const settings = { ...options, method: 'minimax-appa', maxGradients: 300 };
    const [first, second] = [await solve(game, settings), await solve(game, settings)];
    expect([second.x, second.y, second.gradients]).eql([first.x, first.y, first.gradients]);
    expect(first.status).equal('budget');
    expect(first.gradients).within(290, 300);
    expect(certify(game, first.x, first.y).value).closeTo(first.certificate.value, 1e-15);
    const resumed = await solve(game, { ...settings, x0: first.x, y0: first.y });
    expect(resumed.history[0].certificate.value).closeTo(first.certificate.value, 1e-15);
    expect(resumed.certificate.value).below(first.certificate.value);
  },

  async 'a tolerance below rounding level stalls near that level'({ options }) {
    for (const problem of [matrixGame(PLAIN.payoff), planted('reals', 'ball').problem]) {
      const solution = await solve(problem, { ...options, tolerance: 1e-40 });
      expect(solution.status).equal('stalled');
      expect(solution.certificate.value).within(1e-40, 1e-13);
      expect(solution.warnings.join()).contain('rounding');
    }
  },

  async 'a batch of mixed shapes and kinds gives each problem its own answer'({ options }) {
    const random = seeded(6);
    const payoffs = range(24, (k) => uniformRows(k % 2 ? 5 : 8, 6, random));
    const other = planted('ball', 'simplex');
    const problems = [other.problem, matrixGame([[2, 2]]), ...payoffs.map((payoff) => matrixGame(payoff))];
    const [first, trivial, ...rest] = await solveBatch(problems, { ...options, method: 'pdhg', tolerance: 1e-10 });
    expect(first.value).closeTo(other.value, 1e-9);
    expect([trivial.value, trivial.gradients]).eql([2, 1]);
    for (const [k, solution] of rest.entries()) expectSolved(payoffs[k], solution, 1e-10);
    expect(new Set(rest.map((solution) => solution.gradients)).size).above(2);
    expect(rest[5].x).eql((await solve(problems[7], { ...options, method: 'pdhg', tolerance: 1e-10 })).x);
    expect(await solveBatch([], options)).eql([]);
  },

  async 'a player with one choice is handled'({ options }) {
    const c = uniform(4, seeded(1));
    const problem = quadraticGame({ A: [[1, 2, 3, 4]], c, X: simplex(1), Y: simplex(4) });
    for (const schedule of ['adaptive', 'paper']) {
      const solution = await solve(problem, { ...options, method: 'minimax-appa', schedule, tolerance: 0.1 });
      expect(solution.value).closeTo(most(c.map((cost, j) => j + 1 - cost)), 0.1);
    }
  },
};

for (const [k, kind] of Object.keys(SETS).entries()) {
  checks[`on ${kind}, the reported gap is never below the true one`] = async ({ options }) => {
    const other = Object.keys(SETS)[(k + 3) % 8];
    const { problem, value, trueGap } = planted(kind, other, { seed: k + 1 });
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    const solution = await solve(problem, { ...options, method: 'minimax-appa', tolerance: 1e-12, onProgress });
    expect([solution.status, solution.certificate.kind]).eql(['converged', 'gap']);
    expect(solution.value).closeTo(value, 1e-11);
    expectGpuShare(solution, options);
    for (const { x, y, certificate } of [seen[0], seen[1], seen[seen.length >> 1], solution]) {
      expect(certificate.value).least(trueGap(x, y) - 2e-14);
    }
  };
}
