import { expect } from 'chai';
import { ball, nonnegative, polyhedron, product, quadraticGame, reals, simplex, smoothGame } from '../../src/index.js';
import { solve } from '../support/solve.js';
import { farthest, range, toCsr } from '../support/twins.js';

const METHODS = ['minimax-appa', 'minimax-ppa', 'maximin-ag2', 'extragradient', 'ogda', 'gda'];
const identity = (n) => range(n, (i) => range(n, (j) => Number(i === j)));

/**
 * f = ½‖x‖² − 4x₀ − 3x₁ + x·y − ½‖y‖² + 2y₀, with x₀ + x₁ ≤ 1, x₀ ≥ −5 and y₀ = y₁. At x = (1, 0) and y = (1.5, 1.5),
 * ∇ₓf = (−1.5, −1.5) and ∇ᵧf = (1.5, −1.5): each row's price is 1.5, and f is −1.25.
 */
const SETS = {
  X: polyhedron({
    A: [
      [1, 1],
      [1, 0],
    ],
    lower: [-Infinity, -5],
    upper: [1, Infinity],
  }),
  Y: polyhedron({ A: toCsr([[1, -1]]), lower: 0, upper: 0, within: nonnegative(2) }),
};

function expectKnownSaddle(solution, { backend }, name) {
  expect([solution.status, solution.backend], name).eql(['converged', backend]);
  expect(farthest([...solution.x, ...solution.y], [1, 0, 1.5, 1.5]), name).below(1e-3);
  expect(farthest([...solution.multipliers.x, ...solution.multipliers.y], [1.5, 0, 1.5]), name).below(1e-3);
  expect(solution.value, name).closeTo(-1.25, 1e-6);
  expect(solution.violation, name).most(1e-8);
  if (backend !== 'cpu') expect(solution.gpuGradients, name).above(0);
}

export const checks = {
  async 'every method solves a quadratic game with rows for both players'({ options }) {
    const problem = quadraticGame({ A: identity(2), P: 1, Q: 1, b: [-4, -3], c: [-2, 0], ...SETS });
    for (const method of [...METHODS, 'pdhg', 'lpd']) {
      expectKnownSaddle(await solve(problem, { ...options, method }), options, method);
    }
  },

  async "every method solves a user's own objective with rows"({ options }) {
    const problem = smoothGame({
      ...SETS,
      muX: 1,
      muY: 1,
      value: ([a, b], [c, d]) => (a * a + b * b - c * c - d * d) / 2 - 4 * a - 3 * b + a * c + b * d + 2 * c,
      gradX: (x, y, out) => out.set([x[0] - 4 + y[0], x[1] - 3 + y[1]]),
      gradY: (x, y, out) => out.set([x[0] - y[0] + 2, x[1] - y[1]]),
      wgsl: {
        code: `fn gradX(i: u32) -> f32 { return x[i] - 4.0 + f32(i) + y[i]; }
          fn gradY(j: u32) -> f32 { return x[j] - y[j] + 2.0 - 2.0 * f32(j); }`,
      },
    });
    for (const method of ['auto', ...METHODS]) {
      expectKnownSaddle(await solve(problem, { ...options, method }), options, method);
    }
  },

  async 'a game with a budget'({ options }) {
    // Hide-and-seek in three places, where the first two together get at most 0.4.
    const X = polyhedron({ A: [[1e6, 1e6, 0]], upper: 4e5, within: simplex(3) });
    for (const method of ['auto', 'pdhg', 'minimax-appa']) {
      const solution = await solve(quadraticGame({ A: identity(3), X, Y: simplex(3) }), { ...options, method });
      expect([solution.status, solution.certificate.kind], method).eql(['converged', 'gap']);
      expect(solution.value, method).closeTo(0.6, 1e-7);
      expect(1e6 * solution.multipliers.x[0], method).closeTo(1, 1e-5);
    }
  },

  async 'a polyhedron may lie within a ball, and be part of a product'({ options }) {
    const X = product(reals(1), polyhedron({ A: [[1, 0]], lower: -0.6, within: ball(2) }));
    const problem = quadraticGame({ A: [[0], [0], [0]], P: { diagonal: [1, 0, 0] }, Q: 1, b: [-1, 1, 1], X });
    const { status, x, multipliers } = await solve(problem, options);
    expect(status).equal('converged');
    expect(farthest(x, [1, -0.6, -0.8])).below(1e-5);
    expect(multipliers.x[0]).closeTo(-0.25, 1e-5);
  },
};
