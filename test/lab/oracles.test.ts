import { describe, expect, it } from 'vitest';
import * as kuhn from '../../examples/trees/kuhn.js';
import * as library from '../../src/index.js';
import { gradient, project } from '../../src/lab/index.js';
import { solve } from '../support/solve.js';
import { dot, farthest, range, seeded, times, transpose, uniformRows } from '../support/twins.js';

const { ball, box, certify, formulaGame, matrixGame, polyhedron, product, quadraticGame, reals } = library;
const { robustLearning, simplex, smoothGame, treeGame } = library;
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const plain = ({ x, y }) => ({ x: [...x], y: [...y] });

const halfPlane = polyhedron({ A: [[1, 1]], upper: 1 });
const line = polyhedron({ A: [[1, -1]], lower: 2, upper: 2 });
const at = { x: [0.7, 1.9], y: [-0.4, 1.2] };

function expectSlopes(problem, f, point = at) {
  const slope = (side, i) => {
    const moved = (step) => ({ ...point, [side]: point[side].with(i, point[side][i] + step) });
    return (f(moved(1e-5)) - f(moved(-1e-5))) / 2e-5;
  };
  const [x, y] = ['x', 'y'].map((side) =>
    near(
      range(point[side].length, (i) => slope(side, i)),
      5,
    ),
  );
  expect(plain(gradient(problem, point))).toEqual({ x, y });
}

/** Player 1 stops or lets player 2 choose, and then chooses again. Every payoff is raised by `level`. */
const relay = (level) => {
  const [leaf, node] = [
    (payoff) => ({ payoff: level + payoff }),
    (player, infoset, actions) => ({ player, infoset, actions }),
  ];
  const again = (name, a, b) => node(1, name, { a: leaf(a), b: leaf(b) });
  return treeGame(
    node(1, 'first', { stop: leaf(1), go: node(2, 'reply', { l: again('l', 4, 0), r: again('r', -1, 2) }) }),
  );
};

describe('gradient', () => {
  it.each([0, 1e9])('of a matrix game whose payoffs are near %d is that of yᵀAx, at any point', (level) => {
    const A = [
      [3, -1, 0],
      [-2, 4, 1],
    ].map((row) => row.map((entry) => entry + level));
    const [x, y] = [
      [1, 2, 0.5],
      [0.25, 2],
    ];
    const wanted = { x: range(3, (j) => A[0][j] * y[0] + A[1][j] * y[1]), y: A.map((row) => dot(row, x)) };
    expect(plain(gradient(matrixGame(A), { x, y }))).toEqual(wanted);
    expect(plain(gradient(matrixGame({ rows: 2, cols: 3, entry: (i, j) => A[i][j] }), { x, y }))).toEqual(wanted);
    const multiply = (v, out) => out.set(times(A, v));
    const multiplyTransposed = (v, out) => out.set(times(transpose(A), v));
    expect(plain(gradient(matrixGame({ rows: 2, cols: 3, multiply, multiplyTransposed }), { x, y }))).toEqual(wanted);
    expect(plain(gradient(matrixGame(A), { row: y, column: x }))).toEqual(wanted);
  });

  it.each([
    ['no constraints', { X: reals(2), Y: reals(2) }],
    ['polyhedra', { X: halfPlane, Y: line }],
  ])('of quadratic games, formulas and functions with %s is that of f alone', (_, sets) => {
    const quadratic = ({ x, y }) =>
      dot(x, x) + 3 * x[0] + x[0] * y[0] + 2 * x[0] * y[1] - x[1] * y[1] - 2 * dot(y, y) - 5 * y[1];
    const A = [
      [1, 2],
      [0, -1],
    ];
    expectSlopes(quadraticGame({ A, P: 2, Q: 4, b: [3, 0], c: [0, 5], ...sets }), quadratic);
    for (const f of ['sumsq(x - 100) + x @ y - sumsq(y + 3) + 7', 'sum(exp(x)) + x @ y - sum(exp(y))']) {
      const problem = formulaGame({ f, ...sets });
      expectSlopes(problem, ({ x, y }) => problem.value(x, y));
    }
    const gradX = (x, y, out) => out.set(range(2, (i) => x[i] ** 3 + y[i]));
    const gradY = (x, y, out) => out.set(range(2, (i) => x[i] - y[i]));
    const quartic = ({ x, y }) => (x[0] ** 4 + x[1] ** 4) / 4 + dot(x, y) - dot(y, y) / 2;
    expectSlopes(smoothGame({ gradX, gradY, muX: 0, muY: 1, ...sets }), quartic);
  });

  it.each(['logistic', 'squared', 'sigmoid'])('of a %s fit has the losses and the whole penalty', (loss) => {
    const problem = robustLearning({
      features: [
        [1, 2],
        [-3, 0.5],
      ],
      labels: [1, -1],
      loss,
      l2: 0.3,
      penalty: 5,
    });
    const tilt = (y) => y.map((weight) => weight - 1 / 2);
    expectSlopes(problem, ({ x, y }) => dot(y, problem.losses(x)) + 0.15 * dot(x, x) - 2.5 * dot(tilt(y), tilt(y)));
  });

  it.each([0, 1e6])("of a tree whose payoffs are near %d gives each plan's payoff", async (level) => {
    const game = relay(level);
    const solution = await solve(game);
    const slopes = gradient(game, solution);
    expect([dot(slopes.x, solution.x), dot(slopes.y, solution.y)]).toEqual(near([level + 2, level + 2], 5));
    const second = { reply: { l: 1, r: 0 } };
    const first = { first: { stop: 0, go: 1 }, l: { a: 1, b: 0 }, r: { a: 1, b: 0 } };
    const plans = project(game, { strategies: [first, second] });
    expect(dot(gradient(game, plans).x, plans.x)).toBeCloseTo(level + 4, 6);
    expect(dot(gradient(game, plans).x, solution.x)).toBeCloseTo(level - 1, 4);
  });

  it('refuses what is no point of the problem', () => {
    const game = matrixGame([[1, 2]]);
    expect(() => gradient(game, [1, 2])).toThrow(/Give \{ x, y \}/);
    expect(() => gradient(game, { x: [1], y: [1] })).toThrow(/X has dimension 2/);
    expect(() => project(game, { x: [1, NaN], y: [1] })).toThrow(/x\[1\] is NaN/);
  });
});

describe('project', () => {
  const over = (X, Y) => quadraticGame({ A: range(X.dimension, () => range(Y.dimension, () => 1)), P: 1, Q: 1, X, Y });

  it('gives the nearest point of plain sets, and leaves its argument alone', () => {
    const point = { x: Float64Array.of(3, 4), y: [1, 0.5, -2] };
    expect(plain(project(over(ball(2), simplex(3)), point))).toEqual({ x: near([0.6, 0.8]), y: near([0.75, 0.25, 0]) });
    expect([...point.x]).toEqual([3, 4]);
  });

  it.each([1e-6, 1, 1e6])('gives the nearest point of polyhedra of size %d', (unit) => {
    const X = polyhedron({ A: [[1, 1]], upper: unit });
    const Y = product(box([0], unit), polyhedron({ A: [[1, -1]], lower: 2 * unit, upper: 2 * unit }));
    const [x, y] = [
      [2, 3],
      [5, 1, 1],
    ].map((v) => v.map((entry) => entry * unit));
    const found = project(over(X, Y), { x, y });
    expect([...found.x, ...found.y].map((entry) => entry / unit)).toEqual(near([0, 1, 1, 2, 0], 11));
    expect([...project(over(X, Y), { x: [-unit, 0], y }).x]).toEqual([-unit, 0]);
  });

  it('agrees with the simplex when that is written as rows, and meets a ball and a row together', () => {
    const rows = polyhedron({
      A: [range(30, () => 1)],
      lower: 1,
      upper: 1,
      within: box(
        0,
        range(30, () => 9),
      ),
    });
    for (const [k, v] of uniformRows(4, 30, seeded(2)).entries()) {
      const far = v.map((entry) => entry * 10 ** (k - 1));
      const { x, y } = project(over(rows, simplex(30)), { x: far, y: far });
      expect(farthest(x, y)).toBeLessThan(1e-10);
    }
    const cap = polyhedron({ A: [[1, 0]], lower: 0.6, within: ball(2) });
    expect([...project(over(cap, reals(1)), { x: [0, 5], y: [0] }).x]).toEqual(near([0.6, 0.8]));
  });

  it('refuses an empty polyhedron', () => {
    const X = polyhedron({ A: [[1, 1]], lower: 5, within: simplex(2) });
    expect(() => project(over(X, reals(1)), { x: [0, 0], y: [0] })).toThrow(library.InputError);
  });

  it.each([0.1, 1, 30, 1e18])("gives a tree's nearest plans from a distance of %d", (size) => {
    for (const game of [relay(0), treeGame(kuhn.root, kuhn.expand)]) {
      const random = seeded(3);
      for (let trial = 0; trial < 10; trial++) {
        const [x, y] = [game.X, game.Y].map(({ dimension }) => range(dimension, () => size * (2 * random() - 1)));
        const plans = project(game, { x, y });
        expect(certify(game, plans).kind).toBe('gap');
        // A plan is nearest exactly if it is a best response to the costs plan − v.
        const regret = (set, plan, v) =>
          set.descent(
            plan,
            plan.map((entry, i) => entry - v[i]),
          );
        expect(regret(game.X, plans.x, x) + regret(game.Y, plans.y, y)).toBeLessThan(1e-13 * Math.max(size, 1));
      }
    }
  });
});
