// The controls for experiments, and methods of a user's own, against plain loops and closed forms.
import { expect } from 'chai';
import { ownExtragradient } from '../../bench/own-extragradient.js';
import * as library from '../../src/index.js';
import { defineMethod } from '../../src/lab/index.js';
import { solve, solveBatch } from '../support/solve.js';
import { farthest, gameGap, range, seeded, uniformRows } from '../support/twins.js';

const { ball, formulaGame, InputError, matrixGame, quadraticGame, robustLearning, simplex, treeGame } = library;

/** f = ½·p·x² + a·x·y − ½·q·y², in units that scaling would change. */
const [p, a, q] = [400, 30, 0.5];
const uneven = () => quadraticGame({ A: [[a]], P: p, Q: q });
const field = ([x, y]) => [p * x + a * y, q * y - a * x];
const START = { x0: [1], y0: [2] };

const adaptiveExtragradient = defineMethod('adaptive', ({ z, copy, field, combine, project, smoothness }) => {
  const [half, g] = [copy(z), copy(z)];
  return () => {
    for (const [out, at] of [
      [half, z],
      [z, half],
    ]) {
      field(g, at);
      combine(out, 1, z, -0.8 / smoothness, g);
      project(out);
    }
  };
});

async function iterates(problem, options) {
  const seen = [];
  const onProgress = ({ x, y }) => seen.push([...x, ...y]);
  const solution = await solve(problem, { checkEvery: 1, tolerance: 1e-300, maxGradients: 40, onProgress, ...options });
  expect(solution.gradients).at.most(options.maxGradients ?? 40);
  expect(solution.gpuGradients > 0).equal(options.backend === 'webgpu');
  return { seen, solution };
}

const accuracyOf = ({ backend }) => (backend === 'cpu' ? 1e-13 : 2e-5);

export const checks = {
  async 'a fixed step gives the textbook iterates, and each is reported'({ options }) {
    const eta = [1e-3, 0.02];
    const move = (z, g) => range(2, (i) => z[i] - eta[i] * g[i]);
    const steps = {
      gda: (z) => move(z, field(z)),
      extragradient: (z) => move(z, field(move(z, field(z)))),
      ogda: (z, before = z) =>
        move(
          z,
          range(2, (i) => 2 * field(z)[i] - field(before)[i]),
        ),
    };
    for (const [method, step] of Object.entries(steps)) {
      const stepSize = { x: eta[0], y: eta[1] };
      const { seen, solution } = await iterates(uneven(), { ...options, ...START, method, stepSize });
      const wanted = [[1, 2]];
      while (wanted.length < seen.length) wanted.push(step(wanted.at(-1), wanted.at(-2)));
      expect(seen.length).above(9);
      expect(farthest(seen.flat(), wanted.flat())).below(accuracyOf(options));
      expect(solution.scaled).equal(false);
    }
  },

  async 'checkEvery reports every so many steps'({ options }) {
    const settings = { ...options, ...START, method: 'gda', stepSize: 1e-3 };
    const [all, some] = [await iterates(uneven(), settings), await iterates(uneven(), { ...settings, checkEvery: 3 })];
    expect(
      farthest(
        some.seen.slice(0, 4).flat(),
        [0, 3, 6, 9].flatMap((k) => all.seen[k]),
      ),
    ).below(accuracyOf(options));
  },

  async 'GDA spirals away in the latest certificate, with no restart'({ options }) {
    const spiral = quadraticGame({ A: [[1]], P: 0.01, Q: 0.01 });
    const { status, history, warnings } = await solve(spiral, { ...options, ...START, method: 'gda', stepSize: 0.5 });
    expect([status, warnings.length]).eql(['diverged', 1]);
    expect(warnings[0]).contain('stepSize');
    const latest = history.map((entry) => entry.latest.value);
    expect(latest).eql([...latest].sort((a, b) => a - b));
    expect(latest.at(-1)).above(1e15 * latest[0]);
    expect(new Set(history.map(({ certificate }) => certificate.value)).size).equal(1);
  },

  async "a user's extragradient gives the built-in one's iterates"({ options }) {
    const A = uniformRows(7, 5, seeded(1));
    const problem = quadraticGame({ A, P: 0.1, b: range(7, (i) => i - 3), X: ball(7), Y: simplex(5) });
    const builtIn = await iterates(problem, { ...options, method: 'extragradient', stepSize: 0.2 });
    const own = await iterates(problem, { ...options, method: ownExtragradient(0.2), scaling: 'none' });
    expect([own.solution.method, own.seen.length]).eql(['mine', builtIn.seen.length]);
    expect(farthest(own.seen.flat(), builtIn.seen.flat())).below(accuracyOf(options));
  },

  async 'a step may depend on its number, branch on it, and treat the players differently'({ options }) {
    const method = defineMethod('uneven', ({ z, copy, field, combine }) => {
      const [anchor, g] = [copy(z), copy(z)];
      field(g, z);
      return (k) => {
        if (k % 3 === 2) for (let round = 0; round < 5; round++) field(g, z);
        combine(z, 1 - 1 / (k + 2), z, 1 / (k + 2), anchor, { x: -1e-3, y: -0.02 / (k + 1) }, g);
      };
    });
    const { seen } = await iterates(uneven(), {
      ...options,
      ...START,
      method,
      scaling: 'none',
      checkEvery: 4,
      maxGradients: 70,
    });
    const wanted = [[1, 2]];
    for (let [k, g] = [0, field([1, 2])]; k < 16; k++) {
      const z = wanted[k];
      if (k % 3 === 2) g = field(z);
      wanted.push(range(2, (i) => z[i] + (wanted[0][i] - z[i]) / (k + 2) - [1e-3, 0.02 / (k + 1)][i] * g[i]));
    }
    expect(
      farthest(
        seen.slice(0, 5).flat(),
        [0, 4, 8, 12, 16].flatMap((k) => wanted[k]),
      ),
    ).below(accuracyOf(options));
  },

  async "a user's method solves every convex family"({ options }) {
    const settings = { ...options, method: adaptiveExtragradient, maxGradients: 2e4 };
    const pennies = (sign) => ({
      player: 2,
      infoset: 'guess',
      actions: { heads: { payoff: 3 * sign }, tails: { payoff: -sign } },
    });
    const features = [[1e3], [2e3], [3e3]];
    for (const [problem, value] of [
      [
        matrixGame([
          [3e25, -1e25],
          [-2e25, 4e25],
        ]),
        1e25,
      ],
      [quadraticGame({ A: [[1]], P: 1, Q: 1, b: [-2e4] }), -1e8],
      [treeGame({ player: 1, infoset: 'hide', actions: { heads: pennies(1), tails: pennies(-1) } }), 0],
      [robustLearning({ features, labels: [2, 4, 6], loss: 'squared', l2: 1e-3, penalty: 3 }), 2e-9],
      [formulaGame({ f: 'sum(exp(x) + exp(-x) + x * y - y^2)', X: ball(1), Y: ball(1, { center: [0.5] }) }), 2],
    ]) {
      const solution = await solve(problem, settings);
      expect(solution.status, String(problem)).equal('converged');
      expect(solution.value).closeTo(value, 1e-4 * Math.abs(value) || 1e-4);
    }
  },

  async "a batch runs a user's method on each problem"({ options }) {
    const payoffs = range(3, (k) => uniformRows(4, 4, seeded(k + 1)));
    const solutions = await solveBatch(payoffs.map(matrixGame), {
      ...options,
      method: adaptiveExtragradient,
      tolerance: 1e-4,
    });
    for (const [k, solution] of solutions.entries()) expect(gameGap(payoffs[k], solution)).below(1e-4);
  },

  async 'an error in a step reaches the caller, and leaves no buffer'({ options }) {
    const { device } = options;
    const live = new Set();
    if (device) {
      device.createBuffer = (descriptor) => {
        const buffer = GPUDevice.prototype.createBuffer.call(device, descriptor);
        buffer.destroy = () => live.delete(buffer) && GPUBuffer.prototype.destroy.call(buffer);
        live.add(buffer);
        return buffer;
      };
    }
    const own = new RangeError('mine');
    const method = defineMethod('failing', ({ z, copy, field, combine }) => {
      const g = copy(z);
      return (k) => {
        if (k === 60) throw own;
        field(g, z);
        combine(z, 1, z, -1e-4, g);
      };
    });
    const thrown = await solve(uneven(), { ...options, ...START, method }).catch((error) => error);
    if (device) delete device.createBuffer;
    expect([thrown, thrown instanceof InputError, live.size]).eql([own, false, 0]);
  },
};
