import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { range } from '../support/twins.js';

const {
  ball,
  box,
  certify,
  InputError,
  l1Ball,
  matrixGame,
  product,
  quadraticGame,
  reals,
  robustLearning,
  simplex,
  smoothGame,
  solve,
  solveBatch,
} = api;

const game = matrixGame([
  [3, -1],
  [-2, 4],
]);
const A = [
  [1, 2],
  [3, 4],
  [5, 6],
];
const csr = { rows: 2, cols: 2, indptr: [0, 1, 2], indices: [0, 1], data: [1, 2] };
const learning = { features: A, labels: [1, -1, 1], loss: 'logistic' };
const smooth = { X: reals(1), Y: simplex(2), gradX: (x, _, out) => out.set(x), gradY() {} };

describe('bad input', () => {
  it.each([
    [() => matrixGame([]), /payoff is empty/],
    [() => matrixGame([[]]), /payoff\[0\] is empty/],
    [() => matrixGame([1, 2]), /payoff\[0\].*Give an array/],
    [() => matrixGame([[1, 2], [3]]), /payoff\[1\] has length 1, but row 0 has length 2/],
    [
      () =>
        matrixGame([
          [1, 2],
          [3, NaN],
        ]),
      /payoff\[1\]\[1\] is NaN/,
    ],
    [() => matrixGame([[1, '2']]), /payoff\[0\]\[1\] is the text "2"/],
    [() => matrixGame([[1, null]]), /payoff\[0\]\[1\] is null/],
    [() => matrixGame([[1e308, -1e308]]), /Rescale/],
    [() => matrixGame('1 2'), /Give an array of rows/],
    [() => matrixGame({ rows: 2, cols: 2, data: [1, 2, 3] }), /payoff.data has length 3, but payoff is 2×2/],
    [() => matrixGame({ rows: 1, cols: 2, data: [1, Infinity] }), /row 0, column 1/],
    [() => matrixGame({ rows: 1e5, cols: 1e5, data: [] }), /past the limit of 268435456/],
    [() => matrixGame({ ...csr, cols: 1e9 }), /past the limit of 16777216/],
    [() => matrixGame({ ...csr, indices: [0, 2] }), /indices\[1\] is 2.*from 0 to 1/],
    [() => matrixGame({ ...csr, indptr: [0, 2] }), /indptr has length 2/],
    [() => matrixGame({ ...csr, indptr: [1, 1, 2] }), /must run from 0 to 2/],
    [() => matrixGame({ ...csr, rows: 3, indptr: [0, 2, 1, 2] }), /indptr\[2\] is less/],
    [() => quadraticGame({ A, b: [1, 2] }), /b has length 2, but A has 3 rows/],
    [() => quadraticGame({ A, Q: A }), /Q is 3×2, but A has 2 columns/],
    [
      () =>
        quadraticGame({
          A,
          Q: [
            [1, 2],
            [2, 1],
          ],
        }),
      /not concave in y/,
    ],
    [() => quadraticGame({ A, Q: -1 }), /not concave in y/],
    [
      () =>
        quadraticGame({
          A,
          Q: [
            [2, 1],
            [1, 2],
          ],
          muY: 1.5,
        }),
      /muY is 1.5, but Q has an eigenvalue of 1.000/,
    ],
    [() => quadraticGame({ A, muX: 1 }), /muX is 1/],
    [() => quadraticGame({ A, X: simplex(2) }), /X has dimension 2, but A has 3 rows/],
    [() => quadraticGame({ A, X: [0, 1] }), /X is an array.*Build it with/],
    [() => quadraticGame({ A, p: 1 }), /no option 'p'. Did you mean 'P'/],
    [() => robustLearning({ ...learning, labels: [1, 0, 1] }), /labels\[1\] is 0.*recode/],
    [() => robustLearning({ ...learning, worst: 4 }), /worst is 4.*from 1 to 3/],
    [() => robustLearning({ ...learning, loss: 'hinge' }), /loss.*'logistic', 'squared', 'sigmoid'/],
    [() => smoothGame({ ...smooth, gradY: undefined }), /gradY is undefined/],
    [() => smoothGame({ ...smooth, smoothness: 1, muX: 2 }), /muX is 2, above smoothness/],
    [() => simplex(3, { cap: 0.3 }), /cannot sum to 1/],
    [() => simplex(0), /n is 0/],
    [() => box([0, 2], [1, 1]), /lower\[1\] = 2 is above upper\[1\] = 1/],
    [() => box([0], [1, 1]), /upper has length 2/],
    [() => box([Infinity], [Infinity]), /lower\[0\] is Infinity/],
    [() => ball(2, { center: [0] }), /center has length 1/],
    [() => l1Ball(2, { radius: -1 }), /radius is -1/],
    [() => product(), /no sets/],
    [() => certify(game, [0.5, 0.6], [1, 0]), /x is not in X/],
    [() => certify(game, [1, 0], [1]), /y has length 1/],
    [() => solve([[1]]), /problem is an array.*matrixGame/],
    [() => solve(game, { tol: 1 }), /no option 'tol'. Did you mean 'tolerance'/],
    [() => solve(game, { tolerance: 0 }), /tolerance is 0/],
    [() => solve(game, { maxGradients: Infinity }), /maxGradients is Infinity/],
    [() => solve(game, { method: 'simplex' }), /method.*'minimax-appa'/],
    [() => solve(game, { x0: [1, 0, 0] }), /x0 has length 3, but X has dimension 2/],
    [() => solve(game, { signal: new AbortController() }), /signal is an object/],
    [() => solve(game, { backend: 'webgpu' }), /found no GPU.*saddlepoint\/node/],
    [() => solve(smoothGame(smooth), { backend: 'webgpu' }), /Give wgsl/],
    [() => solve(game, { method: 'maximin-ag2' }), /strongly convex.*These fit: 'minimax-appa'/],
    [
      () => solve(smoothGame(smooth), { method: 'pdhg' }),
      /bilinear.*These fit: 'minimax-ppa', 'extragradient', 'ogda', 'gda'\./,
    ],
    [() => solve(quadraticGame({ A, P: -1 }), { method: 'minimax-appa' }), /convex in x.*'minimax-ppa'/],
    [() => solve(quadraticGame({ A }), { schedule: 'paper' }), /bounded Y/],
    [() => solve(quadraticGame({ A, P: -1 }), { measure: 'moreau' }), /bounded Y/],
    [() => solve(game, { schedule: 'paper', method: 'gda' }), /paper's own methods/],
    [() => solveBatch([game, 7]), /problems\[1\]/],
    [() => solveBatch(game), /Give an array/],
  ])('%# is refused with %s', async (call, message) => {
    const error = await (async () => call())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('good input', () => {
  it('is never modified', async () => {
    const frozen = (v) => Object.freeze(v.map((entry) => (Array.isArray(entry) ? frozen(entry) : entry)));
    const x0 = new Float64Array([9, 9, 9]);
    const problem = quadraticGame({
      A: frozen(A),
      Q: frozen([
        [2, 1],
        [0, 2],
      ]),
      b: frozen([1, 1, 1]),
      X: simplex(3),
    });
    expect((await solve(problem, { x0 })).status).toBe('converged');
    expect([...x0]).toEqual([9, 9, 9]);
  });

  it('may change after a problem is built, and then builds a different one', async () => {
    const matrix = { rows: 40, cols: 40, data: new Float64Array(1600).map((_, k) => Number(k % 41 === 0)) };
    const before = matrixGame(matrix);
    matrix.data.fill(5, 0, 40);
    const [first, second] = await solveBatch([before, matrixGame(matrix)]);
    expect(first.value).toBeCloseTo(1 / 40, 8);
    expect(second.value).toBeCloseTo(5, 7);
  });

  it('adds up repeated and unsorted CSR entries', async () => {
    const repeated = { rows: 2, cols: 2, indptr: [0, 3, 6], indices: [1, 0, 0, 1, 0, 1], data: [-1, 1, 2, 1, -2, 3] };
    expect((await solve(matrixGame(repeated))).row[0]).toBeCloseTo(0.6, 7);
  });

  it('uses the symmetric part of P, dense or sparse', async () => {
    const upper = { rows: 2, cols: 2, indptr: [0, 2, 3], indices: [0, 1, 1], data: [2, 2, 2] };
    for (const P of [
      [
        [2, 2],
        [0, 2],
      ],
      upper,
    ]) {
      const { x } = await solve(quadraticGame({ A: [[0], [0]], P, Q: 1, b: [-3, -3] }), { tolerance: 1e-14 });
      expect(range(2, (i) => x[i])).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    }
  });
});
