import { expect } from 'chai';
import * as kuhn from '../../examples/trees/kuhn.js';
import { leduc } from '../../examples/trees/leduc.js';
import { liarsDice } from '../../examples/trees/liars-dice.js';
import { matrixGame, treeGame } from '../../src/index.js';
import { solve, solveBatch } from '../support/solve.js';
import { gapOf, randomTree } from '../support/trees.js';
import { range, seeded, uniformRows } from '../support/twins.js';

const game = ({ root, expand }) => treeGame(root, expand);

/** A device must do nearly all of the work, in about the CPU's count of gradients. */
async function expectLikeCpu(problem, options, value, label) {
  const solution = await solve(problem, { ...options, maxGradients: 5e4 });
  const { status, warnings, gradients, gpuGradients, certificate, history } = solution;
  expect([status, warnings, solution.finish], label).eql(['converged', [], undefined]);
  if (value !== undefined) expect(solution.value, label).closeTo(value, certificate.value + 1e-11);
  if (options.backend === 'cpu') return solution;
  const cpu = await solve(problem, { ...options, backend: 'cpu' });
  expect(gradients, label).most(1.5 * cpu.gradients + 150);
  expect(gpuGradients, label).least(0.9 * (gradients - 2 * history.length));
  return solution;
}

export const checks = {
  async 'each method solves Kuhn poker'({ options }) {
    for (const method of ['cfr', 'pdhg', 'minimax-appa'])
      await expectLikeCpu(game(kuhn), { ...options, method }, -1 / 18, method);
  },

  async 'CFR solves Leduc poker and dice in the published counts'({ options }) {
    const cfr = { ...options, method: 'cfr', tolerance: 1e-3 };
    expect((await expectLikeCpu(game(leduc()), cfr, -0.085606424078, 'Leduc')).gradients).below(700);
    expect((await expectLikeCpu(game(liarsDice(4)), cfr, 1 / 16, 'dice')).gradients).below(250);
  },

  async 'random trees in any units get the gap that best responses show'({ options, kind }) {
    for (const seed of range(kind === 'hardware' ? 3 : 9)) {
      const unit = [1, 1e-9, 1e12][Math.floor(seed / 3)];
      const root = randomTree(100 + seed, { unit, offset: seed % 2 ? 50 * unit : 0 });
      const method = ['cfr', 'pdhg', 'minimax-appa'][seed % 3];
      const { strategies, certificate } = await expectLikeCpu(
        treeGame(root),
        { ...options, method, tolerance: 1e-4 * unit },
        undefined,
        `${seed}`,
      );
      expect(certificate.value / unit).closeTo(gapOf(root, strategies) / unit, 1e-11);
    }
  },

  async 'CFR solves a matrix game, and a batch of trees'({ options }) {
    const matrix = matrixGame(uniformRows(30, 70, seeded(1)));
    await expectLikeCpu(matrix, { ...options, method: 'cfr', tolerance: 1e-3 }, (await solve(matrix)).value, 'matrix');
    const stakes = [1, 2, 4];
    const guess = (heads, tails) => ({
      player: 2,
      infoset: '',
      actions: { heads: { payoff: heads }, tails: { payoff: tails } },
    });
    const trees = stakes.map((stake) => ({ player: 1, actions: { heads: guess(stake, -1), tails: guess(-1, 1) } }));
    const solutions = await solveBatch(trees.map(treeGame), { ...options, method: 'cfr', tolerance: 1e-3 });
    for (const [k, { value }] of solutions.entries()) expect(value).closeTo((stakes[k] - 1) / (stakes[k] + 3), 1e-3);
  },

  async 'a level too wide for one workgroup'({ options }) {
    const n = 17_000;
    const deal = (k) => ({ player: 1, infoset: k, actions: { stay: { payoff: k % 3 }, go: { payoff: 1 } } });
    const problem = treeGame({ chance: range(n, (k) => ({ probability: 1 / n, next: deal(k) })) });
    const value = range(n, (k) => Math.max(k % 3, 1)).reduce((a, b) => a + b) / n;
    await expectLikeCpu(problem, { ...options, method: 'cfr', tolerance: 1e-3 }, value, 'wide');
  },
};
