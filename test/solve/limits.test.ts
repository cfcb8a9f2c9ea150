import { describe, expect, it, vi } from 'vitest';
import { createHeap } from '../../src/backend/cpu/heap.js';
import { box, matrixGame, quadraticGame } from '../../src/index.js';
import { modes } from '../support/problems.js';
import { solve, solveBatch } from '../support/solve.js';
import { gameGap, range, seeded, uniformRows } from '../support/twins.js';

const payoff = uniformRows(200, 200, seeded(1));
const endless = { method: 'ogda', tolerance: 1e-14 };

describe('limits', () => {
  it.each([
    ['a timer that aborts', () => ({ signal: AbortSignal.timeout(20) }), 'aborted', /signal/],
    ['a signal that is already aborted', () => ({ signal: AbortSignal.abort() }), 'aborted', /signal/],
    ['maxSeconds', () => ({ maxSeconds: 0.02 }), 'budget', /maxSeconds/],
    ['maxGradients', () => ({ maxGradients: 50 }), 'budget', /maxGradients/],
  ])('%s gives the best point with its true certificate', async (_, limit, status, cause) => {
    const seen = [];
    const onProgress = ({ certificate }) => seen.push(certificate.value);
    const solution = await solve(matrixGame(payoff), { ...endless, ...limit(), onProgress });
    expect(solution.status).toBe(status);
    expect(solution.warnings.join()).toMatch(cause);
    expect(solution.certificate.value).toBe(Math.min(...seen));
    expect(solution.certificate.value).toBeCloseTo(gameGap(payoff, solution), 13);
    expect(solution.history.at(-1).certificate).toEqual(solution.certificate);
  });

  it('maxGradients is never passed, by any method or schedule', async () => {
    const { problem } = modes(1e-3, 1e-2);
    const nonconvex = quadraticGame({ A: [[1]], P: -0.5, c: [0.2], X: box([-1], 1), Y: box([-1], 1) });
    const runs = [
      ...['minimax-appa', 'maximin-ag2', 'extragradient'].map((method) => [problem, { method }]),
      [problem, { schedule: 'paper' }],
      [nonconvex, {}],
      [matrixGame(payoff), {}],
    ];
    for (const [which, options] of runs) {
      for (const maxGradients of range(60, (k) => k + 2)) {
        expect((await solve(which, { ...options, maxGradients })).gradients).toBeLessThanOrEqual(maxGradients);
      }
    }
  });

  it('a signal ends a whole batch, and every problem keeps a certificate', async () => {
    const solutions = await solveBatch(
      range(5, () => matrixGame(payoff)),
      { ...endless, signal: AbortSignal.timeout(20) },
    );
    for (const solution of solutions) {
      expect(solution.status).toBe('aborted');
      expect(solution.certificate.value).toBeCloseTo(gameGap(payoff, solution), 13);
    }
  });

  it('a batch of games that need no iterations still lets timers fire', async () => {
    const games = range(5000, () =>
      matrixGame([
        [3, -1],
        [-2, 4],
      ]),
    );
    const controller = new AbortController();
    const onProgress = ({ index }) => index === 0 && setTimeout(() => controller.abort());
    expect((await solveBatch(games, { signal: controller.signal, onProgress })).at(-1).status).toBe('aborted');
  });

  it('a warm start whose sum overflows is still projected', async () => {
    const { x } = await solve(matrixGame([[1, 2, 3]]), { x0: [1.7e308, 1.7e308, -1.7e308], maxGradients: 1 });
    expect([...x]).toEqual([0.5, 0.5, 0]);
  });

  it('a converged result resumes as converged', async () => {
    const { problem } = modes(0.1, 0.1);
    let solution = await solve(problem);
    for (let again = 0; again < 5; again++) {
      solution = await solve(problem, { x0: solution.x, y0: solution.y });
      expect(solution.status).toBe('converged');
    }
  });

  it('plain descent-ascent on a matrix game ends', async () => {
    expect(
      (
        await solve(
          matrixGame([
            [3, -1],
            [-2, 4],
          ]),
          { method: 'gda' },
        )
      ).status,
    ).toBe('stalled');
  });
});

describe('WebAssembly', () => {
  it('memory does not grow over 1,000 solves', async () => {
    const random = seeded(2);
    await solve(matrixGame(uniformRows(30, 30, random)));
    const spies = [vi.spyOn(WebAssembly.Memory.prototype, 'grow'), vi.spyOn(WebAssembly, 'Memory')];
    for (let k = 0; k < 1000; k++)
      expect((await solve(matrixGame(uniformRows(30, 30, random)))).status).toBe('converged');
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0]);
    vi.restoreAllMocks();
  });

  it('memories are pooled: many games and their exact finishes need a few', async () => {
    const random = seeded(4);
    const { Memory } = WebAssembly;
    const spy = vi.spyOn(WebAssembly, 'Memory').mockImplementation(
      class {
        constructor(descriptor) {
          // biome-ignore lint/correctness/noConstructorReturn: a real memory must come of it.
          return new Memory(descriptor);
        }
      },
    );
    const payoffs = range(60, () => uniformRows(370, 440, random));
    const games = payoffs.map((rows) => matrixGame(rows));
    for (const k of range(30, (k) => 2 * k)) expect(gameGap(payoffs[k], await solve(games[k]))).toBeLessThan(2e-8);
    expect(spy.mock.calls.length).toBeLessThan(15);
    vi.restoreAllMocks();
  });

  it('a device with no room for a matrix says so', () => {
    expect(() => createHeap(2 ** 50)).toThrow(/no room for \d+ MB/);
  });

  it('runs the products where it is allowed, and JavaScript gives the same answer where it is not', async () => {
    const large = uniformRows(401, 399, seeded(3));
    const values = [];
    for (const allowed of [true, false]) {
      vi.resetModules();
      if (!allowed) vi.stubGlobal('WebAssembly', undefined);
      const fresh = await import('../../src/index.js');
      const game = fresh.matrixGame(large);
      const solution = await fresh.solve(game);
      vi.unstubAllGlobals();
      expect(String(game.model.matrices[0].heap.kernels.multiply64).includes('[native code]')).toBe(allowed);
      expect(gameGap(large, solution)).toBeLessThan(2e-8);
      expect(solution.warnings).toEqual(allowed ? [] : [expect.stringContaining("'wasm-unsafe-eval'")]);
      values.push(solution.value);
    }
    expect(values[0]).toBeCloseTo(values[1], 7);
  });
});
