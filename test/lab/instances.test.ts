import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/index.js';
import { gradient, lowerBoundGame, randomMatrixGame, randomQuadraticGame } from '../../src/lab/index.js';
import { solve } from '../support/solve.js';
import { farthest, range } from '../support/twins.js';

/** How the gradient of `of` changes with the coordinates of `along`. */
function block(problem, of, along) {
  const origin = { x: range(problem.X.dimension, () => 0), y: range(problem.Y.dimension, () => 0) };
  const base = gradient(problem, origin)[of];
  const moved = (k) => gradient(problem, { ...origin, [along]: origin[along].with(k, 1) })[of];
  return new Matrix(range(origin[along].length, (k) => Array.from(moved(k), (entry, i) => entry - base[i])));
}

function ends(matrix) {
  const values = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.map(Math.abs);
  return [Math.min(...values), Math.max(...values)];
}

function expectSaddle(problem) {
  const { x, y } = gradient(problem, problem.solution);
  expect(Math.hypot(...x, ...y)).toBeLessThan(1e-12);
}

describe('randomQuadraticGame', () => {
  const shapes = [
    [2, 2],
    [3, 8],
    [13, 6],
    [20, 20],
  ];
  it.each(
    shapes.flatMap((shape) => [
      [...shape, false],
      [...shape, true],
    ]),
  )('%d×%d, sparse %s, has the stated spectra and saddle point, and resists scaling', (n, m, sparse) => {
    const problem = randomQuadraticGame({ n, m, kappaX: 1000, kappaY: 20, coupling: 3, sparse, seed: n });
    const P = block(problem, 'x', 'x');
    const found = [...ends(P), ...ends(block(problem, 'y', 'y'))];
    expect(found).toEqual([1e-3, 1, 0.05, 1].map((value) => expect.closeTo(value, 12)));
    expect(new SingularValueDecomposition(block(problem, 'x', 'y'), { autoTranspose: true }).norm2).toBeCloseTo(3, 12);
    expectSaddle(problem);
    const jacobi = Matrix.diag(P.diag().map((entry) => entry ** -0.5));
    const [least, most] = ends(jacobi.mmul(P).mmul(jacobi));
    expect(most / least).toBeGreaterThan(999.999);
  });

  it.each(['none', 'auto'])('shows √κ against κ under scaling %s', async (scaling) => {
    const growth = async (method) => {
      const counts = [];
      for (const kappaX of [30, 3000]) {
        const problem = randomQuadraticGame({ n: 16, kappaX, kappaY: 10 });
        const { x, gradients } = await solve(problem, { method, scaling, tolerance: 1e-8 });
        expect(farthest(x, problem.solution.x)).toBeLessThan(Math.sqrt(2e-8 * kappaX));
        counts.push(gradients);
      }
      return counts[1] / counts[0];
    };
    expect(await growth('minimax-appa')).toBeLessThan(20);
    expect(await growth('extragradient')).toBeGreaterThan(50);
  });

  it('follows its seed, and takes the edge cases', () => {
    const drawn = (seed) => randomQuadraticGame({ n: 5, kappaX: 9, kappaY: 9, seed }).solution;
    expect(drawn(1)).toEqual(drawn(1));
    expect(drawn(1)).not.toEqual(drawn(2));
    expectSaddle(randomQuadraticGame({ n: 1, kappaX: 1, kappaY: 1 }));
    expectSaddle(randomQuadraticGame({ n: 9, m: 1, kappaX: 50, kappaY: 1, coupling: 0 }));
    expect(randomQuadraticGame({ n: 40, kappaX: 1e12, kappaY: 1 }).X.dimension).toBe(40);
  });

  it.each([{ kappaX: 0.5 }, { kappaY: undefined }, { n: 1 }, { n: 1e5 }, { seed: 0.5 }, { sparse: 0.1 }, { kappa: 2 }])(
    'refuses %o',
    (fault) => expect(() => randomQuadraticGame({ n: 4, kappaX: 2, kappaY: 2, ...fault })).toThrow(InputError),
  );
});

it("lowerBoundGame has its saddle point, which decays at the chain's rate", () => {
  for (const n of [1, 2, 7]) expectSaddle(lowerBoundGame({ n, kappaX: 100, kappaY: 4 }));
  const long = lowerBoundGame({ n: 400, kappaX: 100, kappaY: 4 });
  expectSaddle(long);
  // The ratio q solves q + 1/q = 2 + 4/(κx·κy).
  const q = long.solution.y[5] / long.solution.y[4];
  expect(q + 1 / q).toBeCloseTo(2.01, 12);
});

it('randomMatrixGame has uniform payoffs that follow its seed', () => {
  const payoffs = (seed) => block(randomMatrixGame({ rows: 30, cols: 40, seed }), 'y', 'x');
  const A = payoffs(1);
  expect([A.columns, A.rows]).toEqual([30, 40]);
  expect([A.min(), A.mean(), A.max(), A.variance()]).toEqual(
    [-1, 0, 1, 1 / 3].map((value) => expect.closeTo(value, 1)),
  );
  expect(payoffs(1)).toEqual(A);
  expect(payoffs(2)).not.toEqual(A);
});
