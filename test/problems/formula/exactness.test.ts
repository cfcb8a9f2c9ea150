import { describe, expect, it } from 'vitest';
import { box, formulaGame, nonnegative, polyhedron, reals, simplex, smoothGame } from '../../../src/index.js';
import { Evaluator } from '../../../src/model/evaluator.js';
import { solve } from '../../support/solve.js';
import { clamp, range, seeded, sum } from '../../support/twins.js';

const [LINE, UNIT] = [reals(1), box([0], 1)];
const c = [0, 1, 3, 8];

async function expectValue(game, known, options = {}) {
  const { status, warnings, value } = await solve(formulaGame(game), { maxGradients: 2e4, ...options });
  expect([status, warnings, value]).toEqual(['converged', [], expect.closeTo(known, 6)]);
}

describe('an argument of 0', () => {
  const data = {
    w: [0, 1],
    A: [
      [0, 2],
      [0, 3],
    ],
  };
  it.each([
    ['y[0]^0.01', 0],
    ['sqrt(y[0])', 0],
    ['y[0]^x', 0],
    ['y[0]^y[0]', 1],
    ['log(y[0])', -Infinity],
    ['1 / y[0]', Infinity],
    ['y @ log(y)', Math.E],
    ['w @ log(y)', 1],
    ['w @ log(y - 1 + w)', 1],
    ['sum(A @ log(y))', 5],
    ['y @ log(y) + y[0]^0.01', Math.E],
    ['logsumexp(y * log(y) - y)', Math.LN2],
    ['y[0] * log(y[0] - 1)', NaN],
  ])('%s has its exact value', (f, known) => {
    const problem = formulaGame({ f, data, X: UNIT, Y: box(0, [3, 3]), muY: 0 });
    expect(problem.value([0.01], [0, Math.E])).toBe(known);
  });

  it.each([
    ['sum(sqrt(sqrt(y))) + x^2', box(0, [16, 1, 0]), 3],
    ['sum(y^0.01) + (x - 1)^2', box(0, [1, 0]), 1],
    ['x * y^0.01 + (x - 1)^2', box([0], 0), 0],
    ['y[0]^0.01 * y[1] - y[1]^2 - y[1] / 20 + (x - 1)^2', box(0, [0, 1]), 0],
    ['y^(x + 0.01) + (x - 0.02)^2', box([0], 0), 0],
    ['(1 - y)^0.01 + (x - 1)^2', simplex(1), 0],
    ['c @ log(y) + x^2', box(0, [0, 1, 1, 1]), 0],
    ['sum(sqrt(c * y)) + x^2', box(0, [1, 1, 3, 2]), 8],
    ['sum(sqrt(y)) - sum(y) + x^2', box([0, 1e-300], [1, 1e-300]), 0.25],
  ])('%s is solved where the sets hold it there', (f, Y, known) =>
    expectValue({ f, data: { c }, X: box([0], 5), Y, muX: 0, muY: 0 }, known),
  );

  it("leaves the other player's slope exact", () => {
    const { model } = formulaGame({ f: 'x * y^0.01 + x^2', X: UNIT, Y: UNIT });
    expect([...new Evaluator(model).gradient('x', Float64Array.of(0.5), Float64Array.of(0))]).toEqual([1]);
  });

  it.each(['sum(log(y)) + x^2', 'x + 0.001 * x * log(y[1])', 'x - sum(1 / y)'])(
    '%s, which is infinite there, is named and not converged on',
    async (f) => {
      const solution = await solve(formulaGame({ f, X: UNIT, Y: box(0, [1, 0]), muY: 0 }));
      expect(solution).toMatchObject({ status: 'diverged', warnings: [expect.stringMatching(/"(log\(|1 \/ )y/)] });
    },
  );
});

describe.each([0, 1e-300, 1e-30, 1e-8])('a start with entries of %d', (z) => {
  it.each([
    ['c @ y - y @ log(y)', simplex(4), [1, z, z, z], Math.log(sum(c.map(Math.exp)))],
    ['c @ sqrt(y)', simplex(4), [1, z, z, z], Math.hypot(...c)],
    ['c @ log(y)', simplex(4), [0.5, 0.5, z, z], sum(c.slice(1).map((weight) => weight * Math.log(weight / 12)))],
    ['-y - y^-4 / 4', nonnegative(1), [z], -1.25],
    ['sum(log(y))', polyhedron({ A: [[1, 2]], upper: 2, within: nonnegative(2) }), [z, 1], -Math.LN2],
  ])('reaches the maximum of %s', (term, Y, y0, known) =>
    expectValue({ f: `x^2 + ${term}`, data: { c }, X: LINE, Y }, known, { y0 }),
  );
});

describe('a start', () => {
  it('is kept if it is the answer, zeros and all', async () => {
    const problem = formulaGame({ f: 'x^2 + c @ log(y)', data: { c }, X: LINE, Y: simplex(4) });
    const y0 = c.map((weight) => weight / 12);
    const { status, y, gradients } = await solve(problem, { y0, tolerance: 1e-9 });
    expect([status, y[0], gradients < 30]).toEqual(['converged', 0, true]);
  });

  it('leaves an edge that runs through the middle of the sets', () =>
    expectValue({ f: 'x - sqrt(x) - y^2', X: box([-1], 1), Y: LINE }, -0.25));

  it.each([1, 5, 7, 10, 20])('is chosen within a limit of %d gradients', async (maxGradients) => {
    const problem = formulaGame({ f: 'x - log(x) - y^2', X: box([0], 10), Y: LINE });
    const { status, gradients } = await solve(problem, { x0: [0], maxGradients });
    expect([status, gradients <= maxGradients]).toEqual(['budget', true]);
  });

  it('is left where f is flat for a long way', async () => {
    await expectValue({ f: 'huber(x - 500) - huber(y + 70)', X: LINE, Y: LINE }, 0);
    const gradX = (x, y, out) => out.fill(clamp(x[0] - 0.2, -0.1, 0.1) + 0.05 * y[0]);
    const gradY = (x, y, out) => out.fill(0.05 * x[0] - clamp(y[0] - 0.2, -0.1, 0.1));
    const { status, x } = await solve(smoothGame({ X: UNIT, Y: UNIT, muX: 0, gradX, gradY }), { maxGradients: 5000 });
    expect([status, x[0]]).toEqual(['converged', expect.closeTo(0.19 / 1.0025, 6)]);
  });
});

describe('the logarithm of a sum of exponentials', () => {
  it.each([
    ['log(exp(x - 1e30) + exp(x))', 0.3],
    ['log(exp(x) + exp(x - 1e300))', 0.3],
    ['log(exp(x - 1e17) + exp(x^2) + exp(x - 1e30))', 0.09],
    ['log(1e-300 * exp(x) + exp(x))', 0.3],
    ['log(exp(1e4 * x^2) + exp(1e4 * x^2 - 1))', 900 + Math.log1p(1 / Math.E)],
  ])('%s neither cancels nor overflows', (f, known) => {
    const problem = formulaGame({ f, X: LINE, Y: UNIT });
    expect(Math.abs(problem.value([0.3], [0]) / known - 1)).toBeLessThan(1e-15);
    expect(problem.model.muX).toBe(0);
  });

  it('has weights that sum to 1 when every term is masked', async () => {
    const problem = formulaGame({ f: 'logsumexp(x - 1e30) + 1e30 + sumsq(x) - y^2', X: reals(2), Y: LINE });
    expect([...(await solve(problem, { tolerance: 1e-14 })).x]).toEqual(range(2, () => expect.closeTo(-0.25, 6)));
  });
});

describe('least squares with an intercept and a full set of indicators', () => {
  it.each([500, 700, 1000, 3000, 5000, 10_000])(
    'has no modulus, and fits the group means, on %d rows',
    async (rows) => {
      for (const groups of [2, 3, 5]) {
        const random = seeded(rows + groups);
        const groupOf = range(rows, () => Math.floor(groups * random()));
        const A = groupOf.map((group) => [1, ...range(groups, (j) => Number(j === group))]);
        const b = groupOf.map((group) => group + random());
        const members = range(groups, (j) => b.filter((_, i) => groupOf[i] === j));
        const error = sum(b.map((entry) => entry * entry)) - sum(members.map((own) => sum(own) ** 2 / own.length));
        const [data, free] = [{ A, b }, reals(groups + 1)];
        for (const [game, known] of [
          [{ f: 'x^2 - mean((A@y - b)^2)', X: LINE, Y: free }, -error / rows],
          [{ f: 'mean((A@x - b)^2) - y^2', X: free, Y: LINE }, error / rows],
          [{ f: 'softplus(x) + softplus(-x) - mean((A@y - b)^2)', X: UNIT, Y: free }, Math.log(4) - error / rows],
        ]) {
          const { status, certificate, warnings, value } = await solve(formulaGame({ ...game, data }));
          expect([status, certificate.kind, warnings]).toEqual(['converged', 'stationarity', []]);
          expect(value).toBeCloseTo(known, 7);
        }
      }
    },
  );

  it('is never refused where terms cancel in its Hessian', () => {
    for (const seed of range(12)) {
      const random = seeded(seed);
      const A = range(300, (i) => [i % 2, 1 - (i % 2), 1e7 + random()]);
      const f = 'x^2 - sumsq(A @ y - mean(A @ y))';
      expect(() => formulaGame({ f, data: { A }, X: LINE, Y: reals(3) })).not.toThrow();
    }
  });
});
