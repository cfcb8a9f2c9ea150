import { describe, expect, it } from 'vitest';
import { box, matrixGame, quadraticGame } from '../../src/index.js';
import { paperSchedule } from '../../src/methods/paper/printed-schedule.js';
import { solve } from '../support/solve.js';

const interval = box([-1], 1);
const paper = { schedule: 'paper' };

describe("the paper's schedule", () => {
  it('has the printed constants', () => {
    const game = { smoothness: 2, x: { modulus: 0.5 }, y: { modulus: 0.125, diameter: 3 } };
    const near = (value) => expect.toSatisfy((actual) => Math.abs(actual / value - 1) < 1e-12);
    const schedule = paperSchedule(0.1, 2 ** -52, Math.random);
    const delta = 0.1 / 640 ** 4;
    // Algorithm 3 is called with 3ℓ, 2ℓ and μy, so its κx is 1.5 and its κy is 48.
    expect(schedule.appa(game)).toMatchObject({
      weight: 4,
      momentum: near(3 / 5),
      inner: {
        descent: { step: 1 / 6, threshold: near(delta / 720 ** 7 / (2 * 1.5 ** 2 * 2)) },
        ascent: {
          step: 1 / 18,
          momentum: near((4 * 72 ** 0.5 - 1) / (4 * 72 ** 0.5 + 1)),
          threshold: near(delta / 720 ** 4 / 6),
        },
        finalStep: 1 / 576,
      },
      response: { ascent: { step: 1 / 2, momentum: near(3 / 5) }, finalStep: 1 / 16 },
    });
    const ppaDelta = (0.01 / (160 ** 4 * 2)) * (0.1 / 6) ** 2;
    expect(schedule.ppa(game)).toMatchObject({
      weight: 4,
      momentum: 0,
      inner: { ascent: { threshold: near(ppaDelta / 1440 ** 4 / 6) } },
    });
  });

  it('solves a matrix game through the convex-concave reduction', async () => {
    const solution = await solve(
      matrixGame([
        [3, -1],
        [-2, 4],
      ]),
      { ...paper, tolerance: 0.05 },
    );
    expect([solution.status, solution.method]).toEqual(['converged', 'minimax-appa']);
    expect(Math.abs(solution.value - 1)).toBeLessThan(0.05);
  });

  it('solves a strongly-convex-concave game through its reduction', async () => {
    const solution = await solve(quadraticGame({ A: [[1]], P: 1, c: [0.3], Y: interval }), {
      ...paper,
      tolerance: 1e-3,
    });
    expect(solution.status).toBe('converged');
    expect(solution.x[0]).toBeCloseTo(0.3, 2);
  });

  it.each([
    ['stationarity', 0.02],
    ['moreau', 0.5],
  ])('solves a nonconvex-concave game in %s', async (measure, tolerance) => {
    const problem = quadraticGame({ A: [[1]], P: -0.5, c: [0.2], X: interval, Y: interval });
    const solution = await solve(problem, { ...paper, measure, tolerance });
    expect([solution.status, solution.certificate.kind]).toEqual(['converged', measure]);
    expect(Math.abs(solution.x[0] - 0.2)).toBeLessThan(tolerance);
  });

  it('ends when ℓ equals μ, and when the tolerance is out of reach', async () => {
    const problem = quadraticGame({ A: [[0]], P: 1, Q: 1, b: [1], c: [1] });
    for (const method of ['minimax-appa', 'maximin-ag2', 'minimax-ppa']) {
      expect((await solve(problem, { ...paper, method })).status).toBe('converged');
      // From the origin, Minimax-PPA takes millions of gradients just to get down to rounding level.
      const start = method === 'minimax-ppa' ? { x0: [-1 + 1e-13], y0: [-1] } : {};
      expect((await solve(problem, { ...paper, ...start, method, tolerance: 1e-300 })).status).toBe('stalled');
    }
  });

  it("draws Minimax-PPA's output from the seed", async () => {
    const problem = quadraticGame({ A: [[1]], P: -0.5, Q: 1, b: [1] });
    const outputs = [];
    for (const seed of [1, 1, 2, 3, 4]) outputs.push((await solve(problem, { ...paper, seed, tolerance: 1e-2 })).x[0]);
    expect(outputs[0]).toBe(outputs[1]);
    expect(new Set(outputs).size).toBeGreaterThan(2);
    for (const x of outputs) expect(x).toBeCloseTo(-2, 1);
  });
});
