import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../bench/peers.js';
import { faultOf, randomProgram } from '../../bench/programs/random.js';
import { box, matrixGame, quadraticGame } from '../../src/index.js';
import { laplacian } from '../support/laplacian.js';
import { planted } from '../support/problems.js';
import { solve } from '../support/solve.js';
import { farthest, gameGap, range, seeded, sum, toCsr, uniform } from '../support/twins.js';

describe('the interior-point finish', () => {
  it.each(['sparse', 'dense'])('solves a %s diagonal game', async (form) => {
    const diagonal = range(1200, (i) => 1 + i);
    const payoff =
      form === 'sparse' ? { diagonal } : diagonal.map((entry, i) => range(1200, (j) => (i === j ? entry : 0)));
    const solution = await solve(matrixGame(payoff));
    expect(solution).toMatchObject({ status: 'converged', finish: 'interior-point' });
    expect(solution.value).toBeCloseTo(1 / sum(diagonal.map((entry) => 1 / entry)), 10);
    expect(solution.gradients).toBeLessThan(300);
  });

  it('solves a banded game', async () => {
    const random = seeded(1);
    const payoff = range(800, (i) => range(800, (j) => (Math.abs(i - j) <= 2 ? random() : 0)));
    const solution = await solve(matrixGame(toCsr(payoff)));
    expect(solution).toMatchObject({ status: 'converged', finish: 'interior-point' });
    expect(gameGap(payoff, solution)).toBeLessThan(1e-10);
  });

  it.each([
    ['box', 'cappedSimplex'],
    ['nonnegative', 'reals'],
  ])('solves a game over %s and %s', async (X, Y) => {
    const { problem, x, y } = planted(X, Y, { muX: 1e-4, muY: 1e-4 });
    const solution = await solve(problem);
    expect(solution.finish).toBe('interior-point');
    expect(farthest([...solution.x, ...solution.y], [...x, ...y])).toBeLessThan(1e-8);
    expect((await solve(problem, { method: 'lpd' })).finish).toBeUndefined();
  });

  it.each([0, 1e-6, 1e-3])(
    'solves a dense game with curvature %d long before the iterations would',
    async (curvature) => {
      const random = seeded(1);
      const [A, x, y] = [range(200, () => uniform(200, random)), uniform(200, random), uniform(200, random)];
      const b = A.map((row, i) => -curvature * x[i] - sum(row.map((entry, j) => entry * y[j])));
      const c = range(200, (j) => sum(A.map((row, i) => row[j] * x[i])) - curvature * y[j]);
      const solution = await solve(quadraticGame({ A, P: curvature, Q: curvature, b, c }));
      expect(solution).toMatchObject({ status: 'converged', finish: 'interior-point' });
      expect(farthest([...solution.x, ...solution.y], [...x, ...y])).toBeLessThan(1e-8);
      expect(solution.gradients).toBeLessThan(200);
    },
  );

  it('is left for a signal, and for the time limit', async () => {
    const { rows, cols, indptr, indices, data } = laplacian(80);
    const b = uniform(rows, seeded(1));
    const problem = quadraticGame({
      A: { rows, cols, indptr, indices, data },
      b,
      c: b,
      X: box(
        b.map(() => -1),
        1,
      ),
      Y: box(
        b.map(() => -1),
        1,
      ),
    });
    const whole = await solve(problem);
    expect(whole.finish).toBe('interior-point');
    // The last check before the finish is where the finish begins.
    const begins = whole.history.at(-2).gradients;
    const controller = new AbortController();
    const onProgress = ({ gradients }) => gradients >= begins && setTimeout(() => controller.abort());
    const aborted = await solve(problem, { signal: controller.signal, onProgress });
    expect([aborted.status, aborted.finish]).toEqual(['aborted', undefined]);
    expect((await solve(problem, { maxSeconds: 1e-3 })).status).toBe('budget');
  });

  it('agrees with HiGHS on programs in wild units: degenerate, infeasible and unbounded', async () => {
    const highs = await loadHighs();
    const kinds = new Set();
    for (const seed of [...range(400), 1527, 1662, 2559, 2698, 3420, 3873, 4157, 5043, 13950, 16052, 17887]) {
      const program = randomProgram(highs, seed);
      kinds.add(program.expected.status);
      expect
        .soft(faultOf(program, await solve(program.problem, { maxGradients: 2e4 })), `seed ${seed}`)
        .toBeUndefined();
    }
    expect([...kinds]).toEqual(expect.arrayContaining(['solved', 'infeasible', 'unbounded']));
  });
});
