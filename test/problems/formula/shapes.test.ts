import { describe, expect, it } from 'vitest';
import { cpu } from '../../../src/backend/cpu/backend.js';
import * as library from '../../../src/index.js';
import { readGame } from '../../../src/io/index.js';
import { solve } from '../../support/solve.js';
import { farthest, range, seeded, toCsr, uniformRows } from '../../support/twins.js';

const { box, certify, formulaGame, InputError, nonnegative, quadraticGame, reals, rowwise, simplex } = library;
const F = [
  [1, 2],
  [0, -3],
  [4, 0.5],
  [-1, 1],
];
const data = {
  F,
  S: toCsr(F),
  C: [
    [2, 0, 1],
    [-1, 3, 5],
  ],
  p: [0.3, 0.7],
};
const point = {
  W: [
    [1, -2, 0.5],
    [3, 0.25, -1],
  ],
  b: [2, -1, 4],
};
const game = (f) => formulaGame({ f, minimize: { W: rowwise(2, reals(3)), b: reals(3) }, data });

// NumPy gave these values.
const VALUES = [
  ['sumsq(F @ W + b)', 383.640625],
  ['sum(exp(S @ W / 4) @ b)', 39.302875403414816],
  ['sumsq(W @ C.T)', 104.0625],
  ['sumsq(W.T @ F.T @ F - C.T)', 4422.75390625],
  ['p @ W @ b', 3.024999999999999],
  ['sum(W.T[1:] * p)', -0.9749999999999999],
  ['sum(W[:, ::-2] * W[::-1, :2])', -5.25],
  ['W[1, 2] * sum(W[0]) + W[:, 1] @ p', 0.07500000000000001],
  ['sumsq(W * p[:, None] - b[None, :])', 41.353125000000006],
  ['sum(exp(C / 5) * W ** 2 / (1 + b ** 2))', 4.006882243933712],
  ['sum(W, axis=0) @ b + mean(W, axis=1) @ p + sumsq(W, axis=-1) @ p', 16.84375],
  ['p @ logsumexp(W, axis=1) + sum(logsumexp(F @ W, axis=0) * b)', 27.577399161763257],
  ['sumsq(W - sum(W, axis=1, keepdims=True))', 20.625],
  ['sum(reshape(W, (3, 2)) @ p * b) + reshape(W.T, -1)[1] + reshape(b, (-1, 1))[2, 0]', 0.05000000000000071],
  ['sumsq(diff(W)) + sumsq(diff(W, axis=0)) + sum(diff(b, 2)) + sum(diff(F, axis=0) @ W)', 42.4375],
  ['trace(W @ C.T) + trace(W.T @ diag(p) @ W) + sum(diag(W)) + trace(C)', 10.118749999999999],
  ['sumsq(W @ W.T) + sum(diag(b) @ W.T * C.T)', 116.06640625],
  ['b @ (diag(b) + C.T @ W) @ b', 145.25],
  ['sum(abs(W)) + max(W) - min(b) + p @ max(W, axis=1) - sum(min(W, axis=0))', 16.15],
  ['sum(maximum(W, b)) - sum(minimum(W, 0))', 15.25],
  [
    'norm(W) + norm(b, 1) + norm(b, inf) + norm(W, 1) + norm(W, inf) + p @ norm(W, axis=1) + sum(norm(W, ord=inf, axis=0))',
    32.071006384446676,
  ],
];

describe('matrices mean what they do in NumPy', () => {
  it.each(VALUES)('%s', (f, known) => expect(game(f).value(point)).toBeCloseTo(known, 10));

  it.each(VALUES.slice(0, -3))('the gradient of %s matches finite differences', (f) => {
    const problem = game(f);
    const x = Float64Array.from([...point.W.flat(), ...point.b]);
    const gradient = new Float64Array(9);
    problem.model.field(cpu).x(gradient, x, new Float64Array(1));
    const moved = (i, by) => problem.value(x.map((entry, k) => entry + (k === i ? by : 0)));
    expect(
      farthest(
        gradient,
        range(9, (i) => (moved(i, 1e-5) - moved(i, -1e-5)) / 2e-5),
      ),
    ).toBeLessThan(1e-5);
  });

  it('repeats no matrix for the columns of a matrix variable', () => {
    const A = uniformRows(300, 200, seeded(1));
    const { model } = formulaGame({
      f: 'sumsq(A @ W - 1) + sumsq(W)',
      minimize: { W: rowwise(200, reals(400)) },
      data: { A },
    });
    expect([model.muX, Math.max(...model.matrices.map((matrix) => matrix.data.length))]).toEqual([2, 60_000]);
  });
});

describe('named variables', () => {
  const options = {
    f: 'sumsq(W - C) + sumsq(b - 1e4) + q @ W[:, 0] - sumsq(q) / 2',
    minimize: { W: rowwise(2, reals(3)), b: reals(1) },
    maximize: { q: reals(2) },
    data,
  };

  it('come back by name and one after another, in JSON too', async () => {
    const solution = await solve(formulaGame(options));
    const { variables, x, y } = JSON.parse(JSON.stringify(solution));
    expect(farthest(x, [4 / 3, 0, 1, -2 / 3, 3, 5, 1e4])).toBeLessThan(1e-9);
    expect(variables).toEqual({ W: [x.slice(0, 3), x.slice(3, 6)], b: [x[6]], q: y });
    expect(certify(formulaGame(options), { variables }).value).toBeLessThan(1e-9);
  });

  it.each([
    ['minimize', '', 'x', 'y'],
    ['maximize', '-', 'y', 'x'],
  ])('may all %s', async (option, sign, own, other) => {
    const problem = formulaGame({ f: `${sign}sum(exp(v) - 2 * v)`, [option]: { v: box([0, 0], 1) } });
    const solution = await solve(problem, { onProgress: (progress) => expect(progress[other]).toHaveLength(0) });
    expect([solution.status, solution.certificate.kind, solution[other].length]).toEqual(['converged', 'gap', 0]);
    expect(solution[own][0]).toBeCloseTo(Math.LN2, 6);
    expect(certify(problem, solution).value).toBeLessThan(1e-6);
    expect((await solve(problem, { x0: solution.x, y0: solution.y })).status).toBe('converged');
  });

  it.each([
    [{ minimize: undefined, maximize: undefined }, /no variables/],
    [{ X: reals(1) }, /both X and minimize/],
    [{ minimize: reals(3) }, /by its name/],
    [{ maximize: { b: reals(1) } }, /Both players have a variable b/],
    [{ maximize: { 'a b': reals(1) } }, /cannot hold/],
    [{ maximize: { q: 2 } }, /maximize.q is 2/],
    [{ data: { W: 1 } }, /player's variable/],
  ])('are checked %#', (more, cause) => expect(() => formulaGame({ ...options, ...more })).toThrow(cause));
});

it('rowwise is a product outside formulas', async () => {
  const { x } = await solve(
    quadraticGame({ A: range(4, () => [0]), P: 1, Q: 1, b: [-2, 0, 0, -0.5], X: rowwise(2, simplex(2)) }),
  );
  expect(farthest(x, [1, 0, 0.25, 0.75])).toBeLessThan(1e-8);
});

describe('subjectTo', () => {
  it("gives the textbook program's shadow prices, constraint by constraint", async () => {
    const subjectTo = ['v[0] <= 4', '12 >= 2 * v[1]', '0 <= 3 * v[0] + 2 * v[1] <= 18'];
    const solution = await solve(formulaGame({ f: '3 * v[0] + 5 * v[1]', maximize: { v: nonnegative(2) }, subjectTo }));
    expect([solution.status, solution.finish]).toEqual(['converged', 'interior-point']);
    expect(farthest([solution.value, ...solution.variables.v], [36, 2, 6])).toBeLessThan(1e-8);
    expect(solution.constraints.map(({ text }) => text)).toEqual(subjectTo);
    expect(
      farthest(
        solution.constraints.flatMap(({ multipliers }) => [...multipliers]),
        [0, -1.5, 0, 1],
      ),
    ).toBeLessThan(1e-8);
  });

  it('takes matrices, and a file', async () => {
    const file = {
      f: 'sum(C * P)',
      minimize: { P: { type: 'rowwise', count: 2, set: { type: 'nonnegative', n: 3 } } },
      subjectTo: ['sum(P, axis=1) == a', 'sum(P, axis=0) == 1'],
      data: { C: data.C, a: [2, 1] },
    };
    const { value, variables } = await solve(formulaGame((await readGame(JSON.stringify(file))).formula));
    expect(farthest([value, ...variables.P[0], ...variables.P[1]], [0, 0, 1, 1, 1, 0, 0])).toBeLessThan(1e-8);
  });

  it.each([
    ['x <= y', /subjectTo\[0\].*one player's only/],
    ['sumsq(x) <= 1', /not linear/],
    ['abs(x) <= 1', /not linear/],
    ['1 <= 2', /no variable/],
    ['x < 1', /expected ==, <= or >=/],
    ['x = 1', /expected ==, <= or >=/],
    ['x', /expected ==, <= or >=/],
    [3, /Give a text/],
  ])('refuses %s', (text, cause) => {
    const build = () => formulaGame({ f: 'x * y', X: reals(1), Y: reals(1), subjectTo: [text] });
    expect(build).toThrow(InputError);
    expect(build).toThrow(cause);
  });
});
