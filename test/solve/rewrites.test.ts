import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { trial } from '../../bench/rewrites/trial.js';
import {
  box,
  certify,
  formulaGame,
  matrixGame,
  nonnegative,
  polyhedron,
  quadraticGame,
  reals,
  simplex,
  treeGame,
} from '../../src/index.js';
import { readGame } from '../../src/io/index.js';
import { solve, unrescued } from '../support/solve.js';
import { dot, range, seeded, uniform, uniformRows } from '../support/twins.js';

async function solveFile(name, options = {}) {
  const read = await readGame(readFileSync(new URL(`../fixtures/writings/${name}.json`, import.meta.url)));
  const make = {
    quadratic: () => quadraticGame(read.game),
    formula: () => formulaGame(read.formula),
    tree: () => treeGame(read.root),
  };
  return solve(make[read.kind](), options);
}

const minimising = (b, X, P = 0) => quadraticGame({ A: b.map(() => [0]), b, P, X, Y: box([0], 0) });

describe('the answer does not depend on the writing', () => {
  it.each([
    ['loose-row-bounds', -36, [2, 6]],
    ['shifted-pennies', -(10000.5 ** 2), [10000.5]],
    ['shifted-formula', Math.sqrt(1.04) - 0.25, [1e6 - 0.5 / Math.sqrt(1.04)]],
    ['tiny-objective', 4.3125e-12, [0.75, 0]],
    ['forbidden-pairs', 51, []],
    ['doubling-chain', -(2 ** 20), [1, 2, 4]],
    ['huge-payoff', 2, []],
  ])('%s', async (name, value, x) => {
    const solution = await solveFile(name);
    expect([solution.status, solution.warnings]).toEqual(['converged', []]);
    expect(solution.value / value).toBeCloseTo(1, 7);
    expect([...solution.x].slice(0, x.length)).toEqual(x.map((entry) => expect.closeTo(entry, 4)));
    expect(solution.gradients).toBeLessThan(200);
  });

  it.each(['pdhg', 'minimax-appa', 'extragradient'])('nor does it under %s alone', async (method) => {
    for (const [name, first] of [
      ['shifted-pennies', 10000.5],
      ['loose-row-bounds', 2],
      ['tiny-objective', 0.75],
    ]) {
      const { status, x } = await solveFile(name, { method, maxGradients: 2e4 });
      expect([name, status, x[0]]).toEqual([name, 'converged', expect.closeTo(first, 4)]);
    }
  });

  it('an empty polyhedron far from the origin is proved empty', async () => {
    expect(await solveFile('shifted-empty')).toMatchObject({
      status: 'diverged',
      warnings: [expect.stringContaining('empty')],
    });
  });

  it.each([3494, 18442, 19135])(
    'a shifted polyhedron with nearly opposite rows is not called empty (seed %i)',
    (seed) => {
      expect(trial(seed).verdict).toBe('right');
    },
  );

  it('a large game with strategies priced at 1e18 takes about the gradients of the plain one', async () => {
    const plain = uniformRows(150, 150, seeded(4));
    const dear = [...plain.map((row) => [...row, 1e18]), [...plain[0].map(() => -1e15), 0]];
    const [expected, found] = [await solve(matrixGame(plain)), await solve(matrixGame(dear))];
    expect([found.status, found.value, found.column[150]]).toEqual(['converged', expect.closeTo(expected.value, 8), 0]);
    expect(found.certificate.value).toBeLessThan(1e-8);
    expect(found.gradients).toBeLessThan(expected.gradients + 1000);
  });

  it('small differences count between entries that are not neighbours', async () => {
    const payoff = [
      [1e6, 1e14, 7e10, 7e12],
      [1e6 - 0.005, 1e14, 1e6 + 1e11, 8e12],
      [1e6 - 0.001, 9e13, 2e11, 6e12],
      [-7e12, 1e14, -7e12, 1e13],
    ];
    const { status, value, tolerance } = await solve(matrixGame(payoff));
    expect([status, value]).toEqual(['converged', expect.closeTo(1e6, 4)]);
    expect(tolerance).toBeLessThan(1e-4);
  });

  it.each([
    [12, 30, 100],
    [60, 30, 100],
    [200, 2, 5000],
  ])('a game of %d strategies whose payoffs span twelve orders is solved', async (size, games, mostGradients) => {
    for (let seed = 1; seed <= games; seed++) {
      const random = seeded(seed);
      const [rowUnits, columnUnits] = range(2, () => uniform(size, random).map((power) => 1e3 ** power));
      const payoff = uniformRows(size, size, random).map((row, i) =>
        row.map((entry, j) => entry * rowUnits[i] * columnUnits[j]),
      );
      const { status, gradients, row, column, tolerance } = await solve(matrixGame(payoff), { maxGradients: 1e4 });
      const costs = payoff[0].map((_, j) => payoff.reduce((total, line, i) => total + line[j] * row[i], 0));
      expect([seed, status, gradients < mostGradients]).toEqual([seed, 'converged', true]);
      expect(Math.max(...payoff.map((line) => dot(line, column))) - Math.min(...costs)).toBeLessThanOrEqual(tolerance);
    }
  });

  it('a huge cost is paid where there is no other way', async () => {
    const X = polyhedron({ A: [[1, 1]], lower: 3, within: box([0, 0], [1, Infinity]) });
    const { status, x } = await solve(minimising([1, 1e12], X));
    expect([status, ...x]).toEqual(['converged', expect.closeTo(1, 6), expect.closeTo(2, 6)]);
  });

  it('a far bound holds where the answer lies on it', async () => {
    const X = polyhedron({ A: [[1, -1]], upper: 1, within: box([0, 0], 1e9) });
    const { status, value } = await solve(minimising([-1, 0.5], X));
    expect([status, value]).toEqual(['converged', expect.closeTo(-0.5e9 - 0.5, 3)]);
  });

  it.each([
    [100, 0],
    [60, 1000],
    [1, 20],
    [100, 1e9],
  ])('least squares on timestamps %d apart, with targets near %d', async (step, level) => {
    const data = { A: range(40, (i) => [1.7e9 + i * step, 1]), b: range(40, (i) => level + i + [1, -1, -1, 1][i % 4]) };
    const { status, x, value } = await solve(
      formulaGame({ f: 'mean((A @ x - b)^2) - sumsq(y)', data, X: reals(2), Y: reals(1) }),
    );
    expect([status, x[0] * step, value]).toEqual(['converged', expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  });

  it.each([1, 0.3])('an intercept of %d that the formula centres away does not matter', async (constant) => {
    const random = seeded(5);
    const A = range(50, () => [constant, ...uniform(2, random)]);
    const data = { A, b: A.map(([, u, v]) => 3 + 2 * u - v) };
    const f = 'sumsq(x) - mean((A @ y - b - mean(A @ y - b))^2)';
    const { status, y } = await solve(formulaGame({ f, data, X: reals(1), Y: reals(3) }));
    expect([status, y[1], y[2]]).toEqual(['converged', expect.closeTo(2, 4), expect.closeTo(-1, 4)]);
  });

  it.each([1e6, 1e12])('an assignment with costs times %d is finished at once', async (factor) => {
    const A = range(6, (i) => range(9, (k) => Number(i < 3 ? Math.floor(k / 3) === i : k % 3 === i - 3)));
    const b = [1, 5, 9, 7, 1, 4, 6, 8, 1].map((cost) => factor * cost);
    const X = polyhedron({ A, lower: 1, upper: 1, within: nonnegative(9) });
    const { value, gradients } = await solve(quadraticGame({ A: b.map(() => [0]), b, X, Y: simplex(1) }));
    expect(value / factor).toBeCloseTo(3, 7);
    expect(gradients).toBeLessThan(10);
  });

  it('an explicit tolerance is an absolute bound on the certificate', async () => {
    expect(await solveFile('shifted-pennies', { tolerance: 10 })).toMatchObject({
      status: 'converged',
      gradients: 1,
      tolerance: 10,
    });
  });

  it.each([275, 536, 940, 1507, 1858])('an own objective in mixed units is not passed by a stall (%d)', (seed) => {
    const { rewrites, verdict } = trial(seed, { maxGradients: 5000 }, true);
    expect(rewrites).toContain('units');
    expect(['right', 'unsolved']).toContain(verdict);
  });

  it("an exact finish's point is refined where the problem may hide an offset", () => {
    expect(trial(17858).verdict).toBe('right');
  });

  it('iterates that rounding blows up do not make a solvable program diverge', () => {
    expect(['right', 'unsolved']).toContain(trial(14375).verdict);
  });

  it('random problems under random rewrites are right, or at most 1% are unsolved', () => {
    const trials = range(450, (k) => ({ seed: k + 1, ...trial(k + 1) }));
    const seedsOf = (...verdicts) => trials.filter(({ verdict }) => verdicts.includes(verdict)).map(({ seed }) => seed);
    expect(seedsOf('wrong', 'diverged')).toEqual([]);
    expect(seedsOf('unsolved').length).toBeLessThanOrEqual(4);
    for (const { form, solution } of trials) if (form !== 'formula' && form !== 'gradients') unrescued(solution);
  });
});

describe('a polyhedron', () => {
  it('is not broken by 3e-20 in a coordinate that its rows force to 0', () => {
    const X = polyhedron({ A: [[1, 1]], upper: 0, within: box([0, 0], 1) });
    expect(certify(minimising([1, 1], X), { x: [3e-20, 0], y: [0] }).value).toBeLessThan(1e-12);
    expect(() => certify(minimising([1, 1], X), { x: [3e-6, 0], y: [0] })).toThrow('breaks the bound');
  });

  it('is broken by 5 in a box of width 100, however far out that lies', () => {
    const X = polyhedron({ A: [[1, -1]], lower: 5, within: box([1.7e9, 1.7e9], 1.7e9 + 100) });
    expect(() => certify(minimising([1, 0], X), { x: [1.7e9, 1.7e9], y: [0] })).toThrow('breaks the bound');
  });

  it('within a simplex of one point can be certified', () => {
    const X = polyhedron({ A: [[2]], upper: 3, within: simplex(1) });
    expect(certify(minimising([5], X), { x: [1], y: [0] }).value).toBeLessThan(1e-12);
  });

  it('keeps its multipliers over a warm start', async () => {
    const random = seeded(3);
    const X = polyhedron({ A: uniformRows(10, 30, random), upper: 0.1, within: nonnegative(30) });
    const problem = minimising(uniform(30, random), X, 1);
    const cold = await solve(problem, { method: 'pdhg' });
    const warm = await solve(problem, { method: 'pdhg', x0: cold.x, y0: cold.y });
    expect([warm.status, warm.value]).toEqual(['converged', expect.closeTo(cold.value, 7)]);
    expect(warm.gradients).toBeLessThan(cold.gradients / 4);
  });
});
