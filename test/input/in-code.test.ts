import '@tensorflow/tfjs-backend-cpu';
import { inspect } from 'node:util';
import { numpy } from '@jax-js/jax';
import * as tf from '@tensorflow/tfjs-core';
import * as mathjs from 'mathjs';
import { Matrix } from 'ml-matrix';
import ndarray from 'ndarray';
import { describe, expect, it } from 'vitest';
import {
  agd,
  box,
  certify,
  matrixGame,
  polyhedron,
  quadraticGame,
  reals,
  robustLearning,
  simplex,
  smoothGame,
  solveSync,
} from '../../src/index.js';
import { solve } from '../support/solve.js';
import { range, seeded, toCsr, uniformRows } from '../support/twins.js';

const A = [
  [3, -1, 5],
  [-2, 4, 0],
];
const mapped = (change) => A.map((row) => row.map(change));

describe("other libraries' matrices", () => {
  it.each([
    ['ml-matrix', () => new Matrix(A), () => Matrix.columnVector([1, 2])],
    ['mathjs', () => mathjs.matrix(A), () => mathjs.matrix([1, 2])],
    ['sparse mathjs', () => mathjs.sparse(A), () => mathjs.sparse([1, 2])],
    ['ndarray', () => ndarray([9, 3, -2, -1, 4, 5, 0], [3, 2], [2, 1], 1).transpose(1, 0), () => ndarray([1, 2])],
    ['TensorFlow.js', () => tf.tensor2d(A), () => tf.tensor1d([1, 2])],
    ['jax-js', () => numpy.array(A), () => numpy.array([1, 2])],
  ])('%s, twice over', (_, matrix, vector) => {
    const [given, b] = [matrix(), vector()];
    expect(solveSync(matrixGame(given)).row).toEqual(solveSync(matrixGame(A)).row);
    expect(solveSync(quadraticGame({ A: given, b, P: 1, Q: 1 })).value).toBeCloseTo(
      solveSync(quadraticGame({ A, b: [1, 2], P: 1, Q: 1 })).value,
      12,
    );
  });

  it('of the wrong rank are refused', () => expect(() => matrixGame(tf.tensor1d([1, 2]))).toThrow(/shape \[2\]/));
});

describe("matrixGame's second argument", () => {
  it("may be the column player's payoffs in a constant-sum game, or an index", () => {
    const games = [
      matrixGame(
        A,
        mapped((entry) => 0.1 - entry),
      ),
      matrixGame(toCsr(A), toCsr(mapped((entry) => -entry))),
      ...[A, A].map(matrixGame),
      ...Array.from([A], matrixGame),
    ];
    for (const game of games) expect(solveSync(game).value).toBeCloseTo(1, 12);
  });

  it.each([
    [A, /general-sum/],
    [
      toCsr([
        [-3, 1, -5],
        [2, -4, 1],
      ]),
      /general-sum/,
    ],
    [[[1]], /2×3.*1×1/],
    [{ minimize: true }, /'minimize'.*negate/],
    [{ tolerance: 1 }, /'tolerance'.*solve/],
    [true, /no options/],
  ])('is refused as %j', (second, message) => expect(() => matrixGame(A, second)).toThrow(message));
});

describe('a gradient that does not write into out', () => {
  const withGradX = (gradX) =>
    smoothGame({ X: reals(2), Y: reals(1), muX: 0, muY: 1, gradX, gradY: (_x, y, out) => out.fill(-y[0]) });
  // Built from text: the linter refuses the very fault.
  const reassigning = new Function('return (x, y, out) => { out = x.map((entry) => entry - 1); }')();

  it.each([
    ['reassigns it', reassigning, /assigns to its argument/],
    ['returns an array that is 0 at the start', (x) => [...x], /returned its result/],
    ['returns a number', (x) => x[0] - 1, /returned its result/],
  ])('is refused if it %s', async (_, gradX, message) => {
    await expect(solve(withGradX(gradX))).rejects.toThrow(message);
    expect(() => certify(withGradX(gradX), [1, 0.5], [0])).toThrow(message);
  });

  it('is refused by agd too', () => {
    const gradient = new Function('return function (x, g) { g = [x[0] - 1]; }')();
    expect(() => agd({ gradient, smoothness: 1, x0: [0] })).toThrow(/assigns/);
  });

  it('gets a warning if it may be meant', async () => {
    expect((await solve(withGradX(() => {}))).warnings.join()).toMatch(/gradX left out as zeros/);
  });
});

describe('a solution', () => {
  const game = matrixGame(A);

  it('is graded by name', () => {
    const solution = solveSync(game);
    const point = { row: [1, 0], column: [0, 1, 0] };
    expect(certify(game, point).value).toBeCloseTo(5, 12);
    expect(certify(game, { x: point.column, y: point.row })).toEqual(certify(game, point.column, point.row));
    for (const same of [solution, JSON.parse(JSON.stringify(solution))])
      expect(certify(game, same).value).toBeLessThan(1e-13);
    expect(() => certify(quadraticGame({ A }), point)).toThrow(/'row', 'column'.*\{ x, y \}/);
  });

  it('has arrays in JSON, and typed arrays itself and in a clone', () => {
    const X = polyhedron({ A: [[1, 0]], upper: 0.2, within: simplex(2) });
    const solution = solveSync(quadraticGame({ A, X, Y: simplex(3) }));
    expect(JSON.parse(JSON.stringify(solution))).toMatchObject({
      x: [...solution.x],
      multipliers: { x: [...solution.multipliers.x] },
    });
    expect(structuredClone(solution)).toEqual({ ...solution });
    expect(structuredClone(solution).x).toBeInstanceOf(Float64Array);
    expect(solveSync(game).row.buffer.byteLength).toBe(16);
  });

  it('comes from solveSync as from solve, and within its limits', async () => {
    const large = matrixGame(uniformRows(500, 500, seeded(1)));
    const { x, gradients } = await solve(large);
    expect(solveSync(large)).toMatchObject({ x, gradients, status: 'converged' });
    expect(solveSync(large, { method: 'ogda', tolerance: 1e-14, maxSeconds: 0.05 }).status).toBe('budget');
    expect(() => solveSync(game, { backend: 'webgpu' })).toThrow(/await solve/);
  });
});

it('a logged problem is one line', () => {
  const fit = robustLearning({ features: A, labels: [1, -1], loss: 'logistic' });
  expect([matrixGame(A), fit].map((problem) => inspect(problem))).toEqual([
    'matrixGame(x: 3 coordinates, y: 2)',
    'robustLearning(x: 3 coordinates, y: 2)',
  ]);
});

it('a box needs a dimension', () => expect(() => box(0, 1)).toThrow(/no dimension/));

describe('a fit warns', () => {
  const warningsOf = async (options) => (await solve(robustLearning({ l2: 0.01, ...options }))).warnings.join();
  const noisy = {
    features: [[-3], [-2], [-1], [-2.5], [1], [2], [3]],
    labels: [-1, -1, -1, 1, 1, 1, 1],
    loss: 'logistic',
  };

  it('of the zero model, with its cause', async () => {
    expect(await warningsOf({ ...noisy, worst: 2 })).toMatch(/zero model.*contradict.*worst/);
    expect(await warningsOf({ ...noisy, worst: 7 })).toBe('');
    expect(await warningsOf({ features: [[1], [1]], labels: [1, -1], loss: 'logistic', penalty: 2 })).toMatch(
      /zero model.*do not predict/,
    );
  });

  it('of units that make the adversary fierce, with a penalty that does not', async () => {
    const random = seeded(1);
    const houses = {
      features: range(40, (i) => [50 + 3 * i, 1]),
      labels: range(40, (i) => 9000 * i + 3e4 * random()),
      loss: 'squared',
    };
    const [, penalty] = /weighs only about \d of the 40.*penalty to (.*)\.$/.exec(
      await warningsOf({ ...houses, penalty: 40 }),
    );
    expect(await warningsOf({ ...houses, penalty: Number(penalty) })).toBe('');
  });
});
