import { describe, expect, it } from 'vitest';
import {
  box,
  certify,
  formulaGame,
  nonnegative,
  polyhedron,
  quadraticGame,
  reals,
  simplex,
} from '../../../src/index.js';
import { readGame } from '../../../src/io/index.js';
import { solve } from '../../support/solve.js';
import { farthest, range, seeded, sum, uniform, uniformRows } from '../../support/twins.js';

describe('a quadratic formula', () => {
  it.each([1, 1e-6, 1e8])('is its quadratic game, exact finish included, in units of %d', async (unit) => {
    const random = seeded(2);
    const [F, A, b] = [uniformRows(9, 5, random), uniformRows(5, 4, random), uniform(5, random)];
    const P = range(5, (i) => range(5, (j) => sum(F.map((row) => row[i] * row[j]))));
    const [X, Y] = [polyhedron({ A: [[1, 1, 1, 1, 1]], lower: 1 }), simplex(4)];
    const known = await solve(quadraticGame({ A, P, b, Q: 2, X, Y }));
    const f = 'sumsq(F @ x / u) / 2 + (b + A @ y) @ x / u - y @ y + 3';
    const inUnits = polyhedron({ A: [[1, 1, 1, 1, 1]], lower: unit });
    const { status, finish, value, x, certificate } = await solve(
      formulaGame({ f, data: { F, A, b, u: unit }, X: inUnits, Y }),
    );
    expect([status, finish, certificate.kind, value]).toEqual([
      'converged',
      'interior-point',
      'gap',
      expect.closeTo(known.value + 3, 9),
    ]);
    expect(
      farthest(
        x.map((entry) => entry / unit),
        known.x,
      ),
    ).toBeLessThan(1e-8);
  });

  it('takes PDHG, keeps a value that would cancel, and shows an escape', async () => {
    const matrix = formulaGame({
      f: 'y @ A @ x',
      data: {
        A: [
          [3, -1],
          [-2, 4],
        ],
      },
      X: simplex(2),
      Y: simplex(2),
    });
    expect((await solve(matrix, { method: 'pdhg' })).value).toBeCloseTo(1, 6);
    expect((await solve(formulaGame({ f: '(x - 1e8)^2 + 0.125 - y^2', X: reals(1), Y: reals(1) }))).value).toBeCloseTo(
      0.125,
      9,
    );
    expect((await solve(formulaGame({ f: 'x - y^2', X: reals(1), Y: reals(1) }))).escape.player).toBe('x');
  });

  it('keeps its gap where its Hessian is too large to form', async () => {
    const n = 20_000;
    const { status, certificate, value } = await solve(
      formulaGame({ f: '(mean(x) - 1)^2 + mean(x^2) - y^2', X: reals(n), Y: reals(1) }),
    );
    expect([status, certificate.kind, value]).toEqual(['converged', 'gap', expect.closeTo(0.5, 6)]);
  });
});

describe('the edge of a domain', () => {
  const c = [0, 1, 3, 8];
  it.each([
    ['c @ y - y @ log(y)', Math.log(sum(c.map(Math.exp)))],
    ['c @ sqrt(y)', Math.hypot(...c)],
    ['sqrt(y[0]) - 40 * y[0]', 1 / 160],
    ['c[1:] @ log(y[1:])', sum(c.slice(1).map((weight) => weight * Math.log(weight / 12)))],
  ])('%s is maximised on the simplex', async (term, known) => {
    const problem = formulaGame({ f: `x^2 + ${term}`, data: { c }, X: reals(1), Y: simplex(4) });
    const solution = await solve(problem, { maxGradients: 1e5 });
    expect([solution.status, solution.warnings, solution.value]).toEqual(['converged', [], expect.closeTo(known, 6)]);
    expect(certify(problem, solution).value).toBeLessThan(1e-5);
  });

  it.each([
    ['x + 1/x + x*y', 2 * Math.SQRT2],
    ['-log(x) - y^2', -Math.LN10],
    ['x - log(x) + log(y)', 1],
  ])('%s starts inside a box that ends at 0', async (f, known) => {
    const { status, warnings, value } = await solve(formulaGame({ f, X: box([0], 10), Y: box([0], 1) }), {
      maxGradients: 1e5,
    });
    expect([status, warnings, value]).toEqual(['converged', [], expect.closeTo(known, 6)]);
  });

  it("the paper's schedule, which leaves the sets, is refused", () =>
    expect(
      solve(formulaGame({ f: 'x^2 + sqrt(y)', X: box([0], 1), Y: box([1], 2) }), { schedule: 'paper' }),
    ).rejects.toThrow(/leave the sets/));
});

it('a loss that grows exponentially is minimised from far away', async () => {
  const { status, x, warnings } = await solve(
    formulaGame({ f: 'exp(x) - 1000 * x + x * y - y^2 / 2', X: reals(1), Y: nonnegative(1) }),
    { x0: [-30] },
  );
  expect([status, warnings, Math.exp(x[0]) + x[0]]).toEqual(['converged', [], expect.closeTo(1000, 1)]);
});

it('a formula is read from JSON', async () => {
  const json = {
    f: 'logsumexp(A @ x + b) * k - y^2',
    data: { A: { diagonal: [1, 1] }, b: [0, '1/2'], k: 2 },
    X: { type: 'simplex', n: 2 },
    Y: { type: 'reals', n: 1 },
  };
  const { kind, formula } = await readGame(JSON.stringify(json));
  expect([kind, (await solve(formulaGame(formula))).value]).toEqual(['formula', expect.closeTo(1.5 + 2 * Math.LN2, 7)]);
});
