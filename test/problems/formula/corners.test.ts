import { describe, expect, it } from 'vitest';
import { box, certify, formulaGame, InputError, nonnegative, reals, rowwise, simplex } from '../../../src/index.js';
import { gradient, project } from '../../../src/lab/index.js';
import { solve } from '../../support/solve.js';
import { farthest, most, range, seeded } from '../../support/twins.js';

const a = [3, -0.25, 0.5, -2];

describe('a formula with corners has its closed form', () => {
  it.each([
    ['sumsq(v - a) / 2 + norm(v, 1)', [2, 0, 0, -1], true],
    ['sumsq(v - a) / 2 + sum(maximum(v, 0))', [2, -0.25, 0, -2], true],
    ['sumsq(v - a) / 2 - sum(minimum(0, v))', [3, 0, 0.5, -1], true],
    ['sumsq(v - a) / 2 + 3 * max(v)', [0.25, -0.25, 0.25, -2], true],
    ['sumsq(v - a) / 2 + 2 * norm(v, inf)', [1.5, -0.25, 0.5, -1.5], true],
    ['sumsq(v - a) / 2 + norm(a) / 4 * norm(v)', a.map((entry) => 0.75 * entry), false],
    ['sumsq(v - a) / 2 + 5 * norm(v)', [0, 0, 0, 0], false],
    ['sumsq(v - a) / 2 + sumsq(maximum(abs(v) - 1, 0)) / 2', [2, -0.25, 0.5, -1.5], true],
    ['sumsq(v - a) / 2 + norm(v, 1)^2 / 2', [4 / 3, 0, 0, -1 / 3], true],
    ['sumsq(v - a - 1e6) / 2 + sum(abs(v - 1e6))', [2, 0, 0, -1].map((entry) => entry + 1e6), true],
  ])('%s', async (f, known, isFinished) => {
    for (const [option, sign, own, other] of [
      ['minimize', '', 'x', 'y'],
      ['maximize', '-', 'y', 'x'],
    ]) {
      const problem = formulaGame({ f: `${sign}(${f})`, [option]: { v: reals(4) }, data: { a } });
      const solution = await solve(problem, { maxGradients: 5000 });
      expect([solution.status, solution.finish !== undefined, solution[other].length]).toEqual([
        'converged',
        isFinished,
        0,
      ]);
      expect(farthest(solution[own], known)).toBeLessThan(1e-6);
      expect(solution.value).toBe(problem.value(solution.variables));
      expect(certify(problem, { variables: { v: known } }).value).toBeLessThan(1e-5);
      expect(certify(problem, { variables: { v: a } }).value).toBeGreaterThan(0.1);
    }
  });

  it('the worst of the distances to points is least at the centre of their circle', async () => {
    const data = {
      P: [
        [0, 0],
        [4, 0],
        [1, 3],
        [2, 1],
      ],
    };
    for (const options of [
      { f: 'p @ norm(P - c, axis=1)', maximize: { p: simplex(4) } },
      { f: 'max(sumsq(P - c, axis=1))' },
    ]) {
      const { status, x } = await solve(formulaGame({ ...options, minimize: { c: box([-9, -9], 9) }, data }), {
        maxGradients: 2e4,
      });
      expect(status).toBe('converged');
      expect(farthest(x, [2, 1])).toBeLessThan(1e-4);
    }
  });

  it('a norm of each row shrinks whole rows', async () => {
    const options = { f: 'sumsq(W - M) / 2 + sum(norm(W, axis=1))', minimize: { W: rowwise(2, reals(2)) } };
    const { x, certificate } = await solve(
      formulaGame({
        ...options,
        data: {
          M: [
            [3, 4],
            [0.3, -0.4],
          ],
        },
      }),
    );
    expect([certificate.kind, farthest(x, [2.4, 3.2, 0, 0]) < 1e-6]).toEqual(['gap', true]);
  });
});

it('every gap of a random formula with corners bounds the brute-force one', async () => {
  const grid = range(201, (i) => i / 100 - 1);
  const CONVEX = [
    'abs(# - c)',
    'maximum(#, c - 2 * #)',
    'maximum(exp(#), 1)',
    'abs(#)^3',
    'exp(abs(# + c))',
    '-minimum(abs(c), -abs(#))',
    'max(k * #)',
    'norm(k * # - c)',
    'norm(k - #, inf)',
    'softplus(maximum(#, c))',
    '(2 + @) * abs(# - c)',
  ];
  for (const seed of range(22)) {
    const random = seeded(seed + 1);
    const term = (own, other, k) => `(${CONVEX[k % CONVEX.length].replaceAll('#', own).replaceAll('@', other)})`;
    const f = `${term('x', 'y', seed)} + 3 * c * x * y - ${term('y', '0', Math.floor(99 * random()))}`;
    const data = { c: 2 * random() - 1, k: [random(), -2 * random(), 0.3] };
    const problem = formulaGame({ f, data, X: box([-1], 1), Y: box([-1], 1) });
    const brute = ({ x, y }) =>
      most(grid.map((v) => problem.value(x, [v]))) + most(grid.map((u) => -problem.value([u], y)));
    for (const options of [
      { method: 'extragradient', maxGradients: 40 },
      { tolerance: 1e-5, maxGradients: 2e4 },
    ]) {
      const solution = await solve(problem, options);
      expect([solution.certificate.kind, solution.status === 'converged' || !options.tolerance], f).toEqual([
        'gap',
        true,
      ]);
      expect(brute(solution), f).toBeLessThanOrEqual(solution.certificate.value + 1e-12);
    }
    const point = { x: [2 * random() - 1], y: [2 * random() - 1] };
    if (seed < 11) expect(brute(point), f).toBeLessThanOrEqual(certify(problem, point).value + 1e-12);
  }
});

it.each([
  ['-abs(x)', /"abs\(x\)" at character 2.*convex in the minimiser's.*wrong way/],
  ['x + abs(y)', /concave in the maximiser's.*wrong way/],
  ['y * abs(x)', /whatever multiplies it/],
  ['abs(x - y)', /one player only/],
  ['minimum(x, 0)', /wrong way/],
  ['abs(x^2 - 1)', /must be proved convex/],
  ['sqrt(abs(x))', /"sqrt\(abs\(x\)\)".*must be proved convex/],
  ['abs(x) + sin(x)', /"sin\(x\)".*must be proved convex/],
])('%s is refused with the reason', (f, cause) => {
  const build = () => formulaGame({ f, X: reals(1), Y: box([-1], 1) });
  expect(build).toThrow(InputError);
  expect(build).toThrow(cause);
});

it('abs of what has one sign is no corner, and a modulus cannot stand in for the proof', async () => {
  expect((await solve(formulaGame({ f: 'x^2 - abs(x)', X: nonnegative(1) }))).value).toBeCloseTo(-0.25, 10);
  expect(() => formulaGame({ f: 'abs(x)', X: reals(1), muX: 1 })).toThrow(/Leave muX out/);
});

it("the lab sees only the user's variables", () => {
  const problem = formulaGame({ f: '3 * max(v) + sum(exp(abs(v)))', minimize: { v: box([-2, -2], 2) } });
  const { x, y } = gradient(problem, { variables: { v: [1, -1.5] } });
  expect([farthest(x, [3 + Math.E, -Math.exp(1.5)]) < 1e-12, y.length]).toEqual([true, 0]);
  expect([...project(problem, { x: [5, 1], y: [] }).x]).toEqual([2, 1]);
});
