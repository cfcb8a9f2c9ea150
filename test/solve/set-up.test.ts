import { afterEach, describe, expect, it, vi } from 'vitest';
import { certify, InputError, matrixGame, quadraticGame, robustLearning } from '../../src/index.js';
import { DelayedUpdates } from '../../src/linalg/delayed-updates.js';
import { solve, solveBatch } from '../support/solve.js';
import { range, seeded, uniform, uniformRows } from '../support/twins.js';

/** Positive definite, and not diagonally dominant. */
const curved = (n) => range(n, (i) => range(n, (j) => 0.9 ** Math.abs(i - j)));
const gameOf = (n, more) =>
  quadraticGame({ A: uniformRows(n, 3, seeded(n)), b: uniform(n, seeded(1)), P: curved(n), Q: 1, ...more });

/** A clock on which each look takes a millisecond, so that limits fall at the same work on any machine. */
function countLooks() {
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => ++now);
}

afterEach(() => vi.restoreAllMocks());

describe('set-up', () => {
  it('waits for the solve unless a refusal depends on it', async () => {
    const factored = vi.spyOn(DelayedUpdates.prototype, 'apply');
    const problem = gameOf(300);
    expect(factored).not.toHaveBeenCalled();
    expect(certify(problem, new Float64Array(300), [0, 0, 0]).kind).toBe('gap');
    expect(factored).toHaveBeenCalled();
    const indefinite = curved(300).map((row, i) => row.with(i, 0.9));
    expect(() => quadraticGame({ A: uniformRows(3, 300, seeded(1)), Q: indefinite })).toThrow(/negative eigenvalue/);
    expect(() => gameOf(300, { muX: 0.5 })).toThrow(/muX is 0.5/);
  });

  it('is cut short by a limit, claims nothing then, and goes on in the next solve', async () => {
    const problem = gameOf(1500);
    countLooks();
    const cut = await solve(problem, { signal: AbortSignal.abort() });
    expect([cut.status, cut.certificate.kind]).toEqual(['aborted', 'stationarity']);
    expect(cut.warnings.join()).toMatch(/before P and Q were analysed/);
    vi.restoreAllMocks();
    const [resumed, fresh] = [await solve(problem), await solve(gameOf(1500))];
    expect([resumed.status, resumed.certificate.kind, resumed.warnings]).toEqual(['converged', 'gap', []]);
    expect(resumed.x).toEqual(fresh.x);
  });

  it('of a small problem ends in spite of a limit', async () => {
    countLooks();
    expect((await solve(gameOf(5), { maxSeconds: 0 })).certificate.kind).toBe('gap');
  });

  it('of a fit is cut short too', async () => {
    const features = uniformRows(20_000, 60, seeded(2));
    const problem = robustLearning({
      features,
      labels: uniform(20_000, seeded(3)),
      loss: 'squared',
      l2: 1,
      penalty: 10,
    });
    const added = vi.spyOn(DelayedUpdates.prototype, 'update');
    countLooks();
    expect((await solve(problem, { maxSeconds: 0 })).status).toBe('budget');
    expect(added.mock.calls.length).toBeLessThan(10_000);
  });

  it("refuses a batch's method before any problem is solved", async () => {
    const onProgress = vi.fn();
    const nonconvex = quadraticGame({
      A: [[1], [1]],
      P: [
        [1, 2],
        [2, 1],
      ],
    });
    const batch = solveBatch([matrixGame([[1]]), nonconvex], { method: 'pdhg', onProgress });
    await expect(batch).rejects.toThrow(InputError);
    await expect(batch).rejects.toThrow(/problems\[1\].*convex/);
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('projects a long start in a few passes', async () => {
    const { SliceProjector } = await import('../../src/backend/cpu/slice-projector.js');
    const passes = vi.spyOn(SliceProjector.prototype, 'measure');
    for (const n of [1e5, 3e5, 1_000_003]) {
      const { x } = await solve(matrixGame({ diagonal: new Float64Array(n).fill(1) }), { method: 'pdhg' });
      expect(x[n - 1] * n).toBeCloseTo(1, 11);
    }
    expect(passes.mock.calls.length).toBeLessThan(40);
  });
});

it('a fit refuses a method that does not fit, and takes the measure that is asked for', async () => {
  const fit = robustLearning({ features: [[1], [-2], [3]], labels: [1, -1, -1], loss: 'sigmoid', l2: 0.1, penalty: 1 });
  await expect(solve(fit, { method: 'cfr' })).rejects.toThrow('does not fit');
  expect((await solve(fit, { measure: 'moreau', maxGradients: 50 })).certificate.kind).toBe('moreau');
});
