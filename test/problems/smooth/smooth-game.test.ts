import { describe, expect, it } from 'vitest';
import { box, certify, InputError, reals, simplex, smoothGame, solve as solveWithRescues } from '../../../src/index.js';
import { EXPONENTIAL, modes } from '../../support/problems.js';
import { solve } from '../../support/solve.js';
import { least, range, seeded, sum, uniform } from '../../support/twins.js';

/** f = Σ pᵢ/2·xᵢ² − xᵢ + xᵢyᵢ/10 − qᵢ/2·yᵢ² + yᵢ. */
function diagonal(claims, p = [0.05, 1, 4], q = [2, 0.05, 1]) {
  return smoothGame({
    X: reals(3),
    Y: reals(3),
    gradX: (x, y, out) => out.set(range(3, (i) => p[i] * x[i] - 1 + y[i] / 10)),
    gradY: (x, y, out) => out.set(range(3, (i) => x[i] / 10 - q[i] * y[i] + 1)),
    muX: 0.05,
    muY: 0.05,
    ...claims,
  });
}

describe('Minimax-APPA', () => {
  it.each([
    [10, 10],
    [100, 100],
    [1e3, 1e3],
    [1e3, 10],
    [10, 1e3],
    [1e5, 10],
    [10, 1e5],
    [1e5, 1e3],
  ])('cuts the gap by 1e10 within 25·√(κx·κy) gradients, at κx = %d and κy = %d', async (kappaX, kappaY) => {
    const { problem, calls } = modes(1.63 / kappaX, 1.63 / kappaY);
    const start = certify(problem, new Float64Array(216), new Float64Array(216)).value;
    calls.count = 0;
    const solution = await solve(problem, { tolerance: 1e-10 * start });
    expect([solution.status, solution.method]).toEqual(['converged', 'minimax-appa']);
    expect(solution.gradients).toBe(calls.count / 2);
    expect(solution.gradients).toBeLessThanOrEqual(25 * Math.sqrt(kappaX * kappaY));
    expect(solution.history.length).toBeLessThanOrEqual(257);
  });
});

describe('constants that the iterates contradict', () => {
  it.each([
    [diagonal({ muX: 0.5 }), /muX is 0.5, which is too large/],
    [diagonal({ muY: 0.2, smoothness: 5 }), /muY is 0.2, which is too large/],
    [diagonal({ muY: 0, Y: box([-9, -9, -9], 9) }, undefined, [1, -0.5, 1]), /not concave in y/],
    [diagonal({ muX: 0, X: box([-9, -9, -9], 9) }, [1, -0.5, 1]), /not convex in x/],
  ])('%# are named in an error', async (problem, message) => {
    const error = await solve(problem).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it.each([1, undefined])('are found at a start whose gradient is 0, with smoothness %s', async (smoothness) => {
    const [X, Y] = [box([-1], 1), box([-1], 1)];
    const convexInY = smoothGame({
      X,
      Y,
      muX: 1,
      smoothness,
      gradX: (x, _, out) => out.set(x),
      gradY: (_, y, out) => out.set(y),
    });
    await expect(solve(convexInY)).rejects.toThrow(/not concave in y/);
  });

  it.each([
    [
      'f32',
      (slope) =>
        (...point) =>
          Math.fround(slope(...point.map(Math.fround))),
    ],
    ['finite differences', (_, along) => (x, y) => (along(x, y, 1e-6) - along(x, y, -1e-6)) / 2e-6],
  ])('are not seen in the noise of %s', async (_, inexact) => {
    const random = seeded(1);
    for (let trial = 0; trial < 40; trial++) {
      const [a, b] = uniform(2, random);
      const f = (x, y) => (x * x) / 2 + x * y - (y * y) / 2 + a * x + b * y + 10;
      const inX = inexact(
        (x, y) => x + y + a,
        (x, y, h) => f(x + h, y),
      );
      const inY = inexact(
        (x, y) => x - y + b,
        (x, y, h) => f(x, y + h),
      );
      const problem = smoothGame({
        X: reals(1),
        Y: reals(1),
        muX: 1,
        muY: 1,
        smoothness: trial % 2 ? Math.SQRT2 : undefined,
        gradX: (x, y, out) => out.set([inX(x[0], y[0])]),
        gradY: (x, y, out) => out.set([inY(x[0], y[0])]),
      });
      const { status, x, warnings } = await solve(problem, { tolerance: 1e-11 });
      expect(status).toBe('converged');
      expect(x[0]).toBeCloseTo(-(a + b) / 2, 4);
      expect(warnings.join()).not.toContain('too small');
    }
  });

  it('are told from noise when the curvature is narrow and far from the origin', async () => {
    const far = (center, slope) =>
      smoothGame({
        X: reals(1),
        Y: reals(1),
        muX: 1,
        muY: 1,
        gradX: (x, _, out) => out.set([slope(x[0] - center)]),
        gradY: (_, y, out) => out.set([-y[0]]),
      });
    await expect(
      solve(
        far(1e6, (t) => t + 10 * Math.sin(t)),
        { x0: [1e6 + 2] },
      ),
    ).rejects.toThrow(/muX/);
    const steep = await solve(
      far(1e3, (t) => t + Math.tanh(1e4 * t) - 0.5),
      { tolerance: 1e-8, maxGradients: 1e4 },
    );
    expect([steep.status, steep.warnings]).toEqual(['converged', []]);
  });

  it.each([3, 0.06])('a smoothness of %d is named in a warning and mended', async (smoothness) => {
    const solution = await solve(diagonal({ smoothness }), { tolerance: 1e-12 });
    expect(solution.status).toBe('converged');
    expect(solution.warnings.join()).toContain(`smoothness is ${smoothness}, which is too small`);
    expect(solution.x[0]).toBeCloseTo((2 - 0.1) / (0.1 + 0.01), 4);
  });

  it('exact constants raise no alarm, down to rounding level', async () => {
    const solution = await solve(diagonal({ smoothness: 4.01 }), { tolerance: 1e-40 });
    expect(solution.status).toBe('stalled');
    expect(solution.warnings).toEqual([expect.stringContaining('rounding')]);
  });
});

describe("a user's gradient", () => {
  it.each(['minimax-appa', 'minimax-ppa', 'maximin-ag2', 'extragradient', 'ogda', 'gda'])(
    'sees only feasible points under %s',
    async (method) => {
      let worst = 0;
      const inspect = (x, y) => {
        worst = Math.max(worst, -least(x), -least(y), x[0] - 1, x[1] - 1, Math.abs(sum(y) - 1) - 1e-12);
      };
      const problem = smoothGame({
        X: box([0, 0], 1),
        Y: simplex(3),
        muX: 0.1,
        muY: 0.1,
        gradX(x, y, out) {
          inspect(x, y);
          out.set([0.1 * x[0] + y[0] - y[1], 0.1 * x[1] + x[1] ** 1.5 + y[2] + 0.1]);
        },
        gradY(x, y, out) {
          inspect(x, y);
          out.set([x[0] - 0.1 * y[0], 0.4 - x[0] - 0.1 * y[1], x[1] - 0.1 * y[2] - y[2] ** 1.5]);
        },
      });
      expect((await solve(problem, { method, x0: [5, 5] })).status).toBe('converged');
      expect(worst).toBeLessThanOrEqual(0);
    },
  );

  it.each([[30], [-30], [-300], [0]])(
    'is followed through curvature that changes by many decades, from %d',
    async (start) => {
      const problem = smoothGame(EXPONENTIAL);
      const { status, x, gradients, warnings } = await solveWithRescues(problem, { x0: [start], tolerance: 1e-10 });
      // From far out on the flat side, the first step lands where exp overflows.
      expect(warnings).toEqual(start === -300 ? [expect.stringMatching(/not finite.*restarted/)] : []);
      expect(status).toBe('converged');
      expect(Math.exp(x[0]) + 1.01 * x[0]).toBeCloseTo(1000, 4);
      expect(gradients).toBeLessThan(10_000);
    },
  );

  it.each([0, 30])('that turns to NaN after %d calls ends the solve with its name', async (good) => {
    let calls = 0;
    const gradX = (x, _, out) =>
      out.set(
        range(3, (i) => (calls >= good && i === 1 ? NaN : x[i] * (i + 0.1) - 1)),
        0,
        calls++,
      );
    const solution = await solveWithRescues(diagonal({ gradX, smoothness: 5 }));
    expect(solution.status).toBe('diverged');
    expect(solution.warnings.join()).toContain('gradX wrote NaN into out[1]');
    expect([...solution.x, ...solution.y].every(Number.isFinite)).toBe(true);
  });

  it('that returns its result, or a promise, is refused', async () => {
    await expect(solve(diagonal({ gradX: () => [1, 2, 3] }))).rejects.toThrow(/returned its result.*out.set/);
    await expect(solve(diagonal({ gradX: async () => {} }))).rejects.toThrow(/synchronous/);
  });

  it('is not audited once the solve is aborted', async () => {
    expect((await solve(diagonal({}), { signal: AbortSignal.abort() })).gradients).toBe(1);
  });

  it('that throws reaches the caller', async () => {
    const mine = new Error('mine');
    const gradY = () => {
      throw mine;
    };
    await expect(solve(diagonal({ gradY }))).rejects.toBe(mine);
  });
});
