import { describe, expect, it } from 'vitest';
import { box, formulaGame, nonnegative, reals, rowwise } from '../../../src/index.js';
import { solve } from '../../support/solve.js';
import { range } from '../../support/twins.js';

const LIMITED = { maxGradients: 1500 };

describe('a formula with no gap', () => {
  const z = range(20, (i) => i);
  const data = { b: z.map((i) => i / 2 + (i % 3) - 1), t: z.map((i) => (i > 9 !== (i % 7 === 0) ? 1 : -1)) };

  it.each([
    'sum(huber(A @ w - b))',
    'sum(softplus(-t * (A @ w)))',
    'max((A @ w - b)^2)',
    'sum(sqrt(1 + (time * w[0] + w[1] - b)^2))',
  ])('does not converge early with timestamps beside an intercept: %s', async (f) => {
    const fit = (time) =>
      formulaGame({ f, minimize: { w: reals(2) }, data: { ...data, time, A: time.map((entry) => [entry, 1]) } });
    const centred = await solve(fit(z.map((i) => i - 9.5)));
    expect(centred.status).toBe('converged');
    const { status, value } = await solve(fit(z.map((i) => 1.7e9 + 60 * i)), LIMITED);
    expect(status !== 'converged' || Math.abs(value / centred.value - 1) < 1e-4).toBe(true);
  });

  it.each([0, 1e3, 1e7])('converges at a corner only with the right value, at a shift of %d', async (shift) => {
    const a = [1, 2, 4, 8, 20].map((entry) => entry + shift);
    const f = 'sum(sqrt(1 + (v - a)^2)) + norm(v - a, 1)';
    const { status, value } = await solve(formulaGame({ f, minimize: { v: reals(5) }, data: { a } }), LIMITED);
    if (shift <= 1e3) expect(status).toBe('converged');
    expect(status !== 'converged' || Math.abs(value - 5) < 1e-3).toBe(true);
  });
});

describe.each([1e-4, 1, 1e6])('logarithms under a budget of the size %d', (k) => {
  it('shares it equally', async () => {
    const options = { minimize: { v: nonnegative(3) }, subjectTo: ['c @ v <= 6 * k'], data: { c: [1, 2, 3], k } };
    const { status, value } = await solve(formulaGame({ f: '-c @ log(v)', ...options }), LIMITED);
    expect([status, value]).toEqual(['converged', expect.closeTo(-6 * Math.log(k), 7)]);
  });

  it('gives each buyer the good that it prefers', async () => {
    const market = formulaGame({
      f: 'sum(log(sum((1 + diag(ones)) * X, axis=1)))',
      maximize: { X: rowwise(2, nonnegative(2)) },
      subjectTo: ['sum(X, axis=0) <= k'],
      data: { ones: [1, 1], k },
    });
    const { status, value } = await solve(market, LIMITED);
    expect([status, value]).toEqual(['converged', expect.closeTo(2 * Math.log(2 * k), 5)]);
  });
});

it('makes a vector of an entry that is given an axis, as NumPy does', () => {
  const problem = formulaGame({
    f: 'sum((v[0, None] - b)[0])',
    minimize: { v: box(0, [1, 1]) },
    data: { b: [10, 20] },
  });
  expect(problem.value({ v: [1, 1] })).toBe(-9);
});
