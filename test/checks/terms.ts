import { expect } from 'chai';
import { cpu } from '../../src/backend/cpu/backend.js';
import { upload } from '../../src/backend/types.js';
import { box, formulaGame, nonnegative, product, rowwise, simplex } from '../../src/index.js';
import { noTerm } from '../../src/sets/terms/term.js';
import { solve } from '../support/solve.js';
import { proximalTwin, softmax } from '../support/terms.js';
import { farthest, range, seeded, times, uniform, uniformRows } from '../support/twins.js';

/** Entropies, barriers and weights of 0, mixed or alone, from cold to hot. */
function randomTerm(length, random) {
  const term = noTerm(length);
  const [size, signs] = [10 ** (1 - 5 * random()), [[1], [-1], [1, 0], [1, -1, 0]][Math.floor(4 * random())]];
  for (let i = 0; i < length; i++) {
    term.weights[i] = size * (0.1 + random()) * signs[Math.floor(signs.length * random())];
    term.slopes[i] = term.weights[i] > 0 ? size * (random() - 0.5) : 0;
  }
  return term;
}

async function mapOn(ops, { regions }, term, v, step) {
  ops.recycle();
  const [out, zeros] = [upload(ops, Float64Array.from(v)), upload(ops, new Float64Array(v.length))];
  ops.projectStep(out, ops.domain(regions, term), out, step, zeros);
  return (await ops.read([out]))[0];
}

export const checks = {
  async "random terms have their slow twin's proximal map"({ open }) {
    const [ops, random] = [open(), seeded(1)];
    const capped = simplex(5, { total: 2, cap: 0.6 });
    const set = product(simplex(6), box([0, 0.5, 0], [1, 2, 0.1]), capped, nonnegative(3), simplex(2, { total: 30 }));
    for (const draw of range(12)) {
      const [term, v] = [randomTerm(set.dimension, random), uniform(set.dimension, random, draw % 2 ? 1 : 20)];
      const step = draw === 0 ? 0 : 0.1 + random();
      const error = farthest(await mapOn(ops, set, term, v, step), proximalTwin(set.regions, term, v, step));
      expect(error, `draw ${draw}`).below(Math.max(200 * ops.epsilon, 1e-11));
    }
    ops.close();
  },

  async "a long simplex and thousands of small ones have the CPU's map, with a masked entry too"({ open }) {
    const [ops, random] = [open(), seeded(2)];
    for (const set of [simplex(20_000), rowwise(2000, simplex(3))]) {
      const [term, v] = [randomTerm(set.dimension, random), uniform(set.dimension, random)];
      v[1] = -1e30;
      const found = await mapOn(ops, set, term, v, 0.01);
      expect(farthest(found, await mapOn(cpu, set, term, v, 0.01))).below(1e-5);
      expect(found.reduce((total, entry) => total + entry) / set.regions.length).closeTo(1, 1e-5);
    }
    ops.close();
  },

  async "a cold quantal-response game is solved by PDHG and by the paper's method"({ options }) {
    const [A, t] = [uniformRows(12, 9, seeded(3)), 0.01];
    const f = 'x @ A @ y + t * x @ log(x) - t * y @ log(y)';
    const problem = formulaGame({ f, data: { A, t }, X: simplex(12), Y: simplex(9) });
    for (const method of ['pdhg', 'minimax-appa']) {
      const { status, warnings, x, y, gpuGradients } = await solve(problem, { ...options, method, maxGradients: 5000 });
      expect([status, warnings], method).eql(['converged', []]);
      expect(farthest(x, softmax(times(A, y).map((cost) => -cost / t)))).below(1e-6);
      expect(gpuGradients > 20).equal(options.backend === 'webgpu');
    }
  },

  async 'a transport plan in a box meets its closed form'({ options }) {
    const [a, b] = [
      [0.2, 0.8],
      [0.5, 0.3, 0.2],
    ];
    const { status, warnings, x } = await solve(
      formulaGame({
        f: 'sum(C * P) + 0.01 * sum(P * (log(P) - 1))',
        minimize: { P: rowwise(2, nonnegative(3)) },
        subjectTo: ['sum(P, axis=1) == a', 'sum(P, axis=0) == b'],
        // Costs that are row plus column effects leave the plan a·bᵀ.
        data: {
          C: [
            [0, 1, 2],
            [1, 2, 3],
          ],
          a,
          b,
        },
      }),
      { ...options, maxGradients: 5000 },
    );
    expect([status, warnings]).eql(['converged', []]);
    expect(
      farthest(
        x,
        a.flatMap((mass) => b.map((share) => mass * share)),
      ),
    ).below(1e-7);
  },
};
