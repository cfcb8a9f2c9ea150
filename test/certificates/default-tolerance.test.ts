import { describe, expect, it } from 'vitest';
import { box, certify, matrixGame, quadraticGame, robustLearning } from '../../src/index.js';
import { solve } from '../support/solve.js';
import { range, seeded, uniformRows } from '../support/twins.js';

describe('the default tolerance', () => {
  it.each([1e-3, 1e-9])('finds the slow direction under a modulus of %d', async (mu) => {
    // The start's gradient lies almost wholly along the stiff coordinate.
    const P = { diagonal: [1, 1e-5, mu] };
    const problem = quadraticGame({ A: [[0], [0], [0]], P, b: [-1, -1e-5, 0], Q: 1 });
    const { status, value, tolerance } = await solve(problem);
    expect(status).toBe('converged');
    expect(tolerance).toBeLessThan(1e-7);
    expect(value).toBeCloseTo(-0.5 - 0.5e-5, 6);
  });

  it('gives the same classifier whatever the units of a feature', async () => {
    const rows = [
      [25, 3],
      [35, 8],
      [45, 4],
      [50, 9],
      [60, 5],
      [70, 6],
      [40, 7],
      [55, 2],
    ];
    const labels = [-1, -1, -1, 1, 1, 1, 1, -1];
    const values = [];
    for (const unit of [1, 1e4]) {
      const features = rows.map(([age, income]) => [age, income * unit, 1]);
      const problem = robustLearning({ features, labels, loss: 'logistic', l2: 1e-6, worst: 4 });
      const { status, x, y, certificate } = await solve(problem, { x0: [0.01, 0.1 / unit, -1] });
      expect(status).toBe('converged');
      expect(certify(problem, x, y).value).toBeCloseTo(certificate.value, 9);
      values.push(x[1] * unit);
    }
    expect(values[1] / values[0]).toBeCloseTo(1, 2);
  });

  it.each([0, 60])('does not let one forbidden move hide the game, beside %d poor strategies', async (poor) => {
    const noise = uniformRows(2 + poor, 2 + poor, seeded(1));
    const core = [
      [1, 2],
      [3, -1e8],
    ];
    const payoff = range(2 + poor, (i) => range(2 + poor, (j) => core[i]?.[j] ?? noise[i][j] + (i < 2 ? 9 : -9)));
    expect((await solve(matrixGame(payoff))).value).toBeCloseTo((6 + 1e8) / (4 + 1e8), 6);
  });

  it.each([1e8, 1e17])('finds the game beside a payoff of %d', async (huge) => {
    const { status, value, column } = await solve(
      matrixGame([
        [huge, 0, 0],
        [0, 3, -1],
        [0, -2, 4],
      ]),
    );
    expect([status, value, column[1]]).toEqual(['converged', expect.closeTo(1, 6), expect.closeTo(0.5, 6)]);
  });

  it('rises to the rounding level of a solution far from the start', async () => {
    const problem = quadraticGame({ A: [[1]], P: 1e-3, b: [2], Y: box([-1], 1) });
    const { status, x } = await solve(problem, { measure: 'moreau' });
    expect([status, x[0]]).toEqual(['converged', expect.closeTo(-1000, 6)]);
  });

  it('can be passed back, even for a constant game', async () => {
    const game = matrixGame({ diagonal: [3] });
    const { tolerance } = await solve(game);
    expect(await solve(game, { tolerance })).toMatchObject({ status: 'converged', value: 3 });
  });

  it('is met by a sparse game with a large offset', async () => {
    const data = [3, -1, -2, 4].map((entry) => entry + 1e9);
    const solution = await solve(matrixGame({ rows: 2, cols: 2, indptr: [0, 2, 4], indices: [0, 1, 0, 1], data }));
    expect([solution.status, solution.value]).toEqual(['converged', 1e9 + 1]);
  });
});
