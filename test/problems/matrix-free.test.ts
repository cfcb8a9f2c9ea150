import { describe, expect, it } from 'vitest';
import { sparseDifferences } from '../../bench/unstored-games.js';
import { differences, testImage } from '../../examples/images/total-variation.js';
import { box, certify, InputError, matrixGame, polyhedron, quadraticGame, simplex } from '../../src/index.js';
import { defineMethod } from '../../src/lab/define-method.js';
import { operatorOf, scattered } from '../support/operators.js';
import { solve, solveBatch } from '../support/solve.js';

const filled = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const farthest = (a, b, unit = (_i) => 1) => Math.max(...Array.from(a, (entry, i) => Math.abs(entry - b[i]) / unit(i)));

function denoising(A, side, { unit = 1, level = 0 } = {}) {
  const b = testImage(side).noisy.map((pixel) => -unit * (pixel + level));
  return quadraticGame({ A, P: 1, b, Y: box(new Float64Array(A.cols).fill(-0.1 * unit), 0.1 * unit) });
}

const A = scattered(12, 9);
const STRONG = { P: 1, Q: 0.5, b: filled(12, Math.cos), c: filled(9, Math.sin) };
const BASELINES = ['minimax-appa', 'minimax-ppa', 'pdhg', 'lpd', 'extragradient', 'ogda'];

describe('a quadratic game on an operator', () => {
  it.each(['auto', ...BASELINES, 'maximin-ag2', 'gda'])('has a true gap under %s', async (method) => {
    const [stored, given] = [A, operatorOf(A)].map((coupling) => quadraticGame({ ...STRONG, A: coupling }));
    const [exact, found] = [await solve(stored), await solve(given, { method, tolerance: 1e-9 })];
    expect(found).toMatchObject({ status: 'converged', certificate: { kind: 'gap' } });
    expect(Math.abs(found.value - exact.value)).toBeLessThanOrEqual(found.certificate.value + 1e-13);
    expect(farthest(found.x, exact.x)).toBeLessThan(1e-4);
    expect(certify(given, found).value).toBeCloseTo(certify(stored, found).value, 12);
  });

  it('denoises with about the gradients of its sparse twin', async () => {
    const options = { method: 'minimax-appa', tolerance: 1e-3 };
    const [found, twin] = await solveBatch(
      [differences(32), sparseDifferences(32)].map((map) => denoising(map, 32)),
      options,
    );
    expect(found.value).toBeCloseTo(twin.value, 2);
    expect(found.gradients).toBeLessThan(1.5 * twin.gradients);
  });

  it.each([{}, { unit: 1e-9 }, { unit: 1e9 }, { level: 1e4 }, { level: 1e7 }])(
    'meets the default tolerance in %o',
    async ({ unit = 1, level = 0 }) => {
      const exact = await solve(denoising(sparseDifferences(8), 8));
      const found = await solve(denoising(differences(8), 8, { unit, level }));
      expect(found.status).toBe('converged');
      expect(
        farthest(
          found.x.map((pixel) => pixel / unit - level),
          exact.x,
        ),
      ).toBeLessThan(1e-4);
    },
  );

  it('is scaled where each coordinate has units of its own', async () => {
    const [u, w] = [(i) => 10 ** (((5 * i) % 13) - 6), (j) => 10 ** (((3 * j) % 7) - 2)];
    const problem = quadraticGame({
      A: operatorOf(scattered(12, 9, (entry, i, j) => entry / u(i) / w(j))),
      P: { diagonal: filled(12, (i) => 1 / u(i) ** 2) },
      b: STRONG.b.map((entry, i) => entry / u(i)),
      Y: box(
        filled(9, (j) => -0.2 * w(j)),
        filled(9, (j) => 0.2 * w(j)),
      ),
    });
    const exact = await solve(
      quadraticGame({
        A,
        P: 1,
        b: STRONG.b,
        Y: box(
          filled(9, () => -0.2),
          0.2,
        ),
      }),
    );
    const found = await solve(problem, { maxGradients: 2e4 });
    expect(found).toMatchObject({ status: 'converged', scaled: true });
    expect(
      farthest(
        found.x.map((entry, i) => entry / u(i)),
        exact.x,
      ),
    ).toBeLessThan(1e-5);
    expect((await solve(problem, { scaling: 'none', maxGradients: 200 })).scaled).toBe(false);
  });

  it('takes the iterates of its stored twin under a fixed step and under an own method', async () => {
    const descent = defineMethod('descent', ({ z, copy, field, combine }) => {
      const slope = copy(z);
      return () => {
        field(slope, z);
        combine(z, 1, z, -0.02, slope);
      };
    });
    const paths = [];
    for (const [coupling, options] of [
      [A, { method: 'gda', stepSize: 0.02 }],
      [operatorOf(A), { method: 'gda', stepSize: 0.02 }],
      [operatorOf(A), { method: descent, scaling: 'none' }],
    ]) {
      const path = [];
      const onProgress = ({ x }) => path.push(x[0]);
      await solve(quadraticGame({ ...STRONG, A: coupling }), {
        ...options,
        checkEvery: 1,
        maxGradients: 60,
        tolerance: 1e-9,
        onProgress,
      });
      paths.push(path.slice(0, 20));
    }
    expect(paths.map((path) => [path.length, farthest(path, paths[0]) < 1e-13])).toEqual(filled(3, () => [20, true]));
  });
});

describe('a matrix game on an operator', () => {
  it.each(['auto', ...BASELINES, 'cfr'])('has a true gap under %s', async (method) => {
    const found = await solve(matrixGame(operatorOf(A)), { method, tolerance: 1e-4 });
    expect(found.status).toBe('converged');
    expect(certify(matrixGame(A), found).value).toBeCloseTo(found.certificate.value, 12);
  });

  it.each([
    ['plain payoffs', (entry) => entry, 0],
    ['tiny units', (entry) => 1e-14 * entry, 0],
    ['an offset', (entry) => 1e6 + entry, 1e6],
    ['a row that nobody plays', (entry, i) => (i === 11 ? -300 : entry), 0],
  ])('meets the default tolerance with %s', async (_name, map, offset) => {
    const found = await solve(matrixGame(operatorOf(scattered(12, 9, map))));
    const stored = matrixGame(scattered(12, 9, map));
    const unit = map(1, 0) - offset;
    expect(found.status).toBe('converged');
    expect(certify(stored, found).value / unit).toBeLessThan(3e-8);
    expect((found.value - (await solve(stored)).value) / unit).toBeCloseTo(0, 5);
  });

  it('claims nothing false beside a huge payoff, and solves games with pure or no choices', async () => {
    const huge = scattered(12, 9, (entry, i) => (i === 11 ? -1e12 : entry));
    const found = await solve(matrixGame(operatorOf(huge)), { maxGradients: 2000 });
    expect(found.status !== 'converged' || certify(matrixGame(huge), found).value < 1e-5).toBe(true);
    for (const [payoff, value] of [
      [
        [
          [2, 3],
          [1, 0],
        ],
        2,
      ],
      [
        [
          [5, 5],
          [5, 5],
        ],
        5,
      ],
      [[[0, 0]], 0],
      [
        [
          [0, 0],
          [0, -1],
        ],
        0,
      ],
    ])
      expect(await solve(matrixGame(operatorOf(payoff)))).toMatchObject({
        status: 'converged',
        value: expect.closeTo(value, 7),
      });
  });
});

describe('a faulty operator', () => {
  const sound = differences(100);
  const after = (key, spoil) => ({
    ...sound,
    [key](v, out) {
      sound[key](v, out);
      spoil(v, out);
    },
  });
  const mapOut = (map) => (_v, out) => out.set(out.map(map));

  it.each([
    [
      after(
        'multiplyTransposed',
        mapOut((entry) => -entry),
      ),
      /not the transpose/,
    ],
    [
      after(
        'multiplyTransposed',
        mapOut((entry) => entry * (1 + 1e-8)),
      ),
      /not the transpose/,
    ],
    [after('multiplyTransposed', (v, out) => out.set([out[0] + 1e-5 * v[99]])), /row 99 and column 0 is 0 by multiply/],
    [
      after(
        'multiply',
        mapOut((entry) => entry + 1e-12),
      ),
      /multiply is not linear/,
    ],
    [
      after(
        'multiply',
        mapOut((entry) => Math.min(entry, 255)),
      ),
      /multiply is not linear/,
    ],
    [after('multiplyTransposed', mapOut(Math.fround)), /not linear.*Float64/],
    [after('multiply', (v, out) => out.set([v[v.length]], 5)), /wrote NaN into out\[5\]/],
    [after('multiply', (v) => v.fill(0, 3, 4)), /changed v\[3\]/],
    [{ ...sound, multiply: (v) => v.slice(0, sound.rows) }, /returned its result/],
    [{ ...sound, multiplyTransposed: undefined }, /multiplyTransposed is undefined/],
  ])('is refused by both constructors (%#)', (operator, words) => {
    expect(() => matrixGame(operator)).toThrow(InputError);
    expect(() => quadraticGame({ A: operator })).toThrow(words);
  });

  it('is refused if it goes wrong only later', async () => {
    const matrix = scattered(12, 9);
    const [given, other] = [operatorOf(matrix), operatorOf(A)];
    const problem = quadraticGame({ ...STRONG, A: { ...given, multiply: other.multiply } });
    matrix[0][0] += 0.01;
    await expect(solve(problem, { tolerance: 1e-6 })).rejects.toThrow(/not the products of one matrix/);
    matrix[0][0] = NaN;
    await expect(solve(problem)).rejects.toThrow(InputError);
  });

  it('is refused where entries or a shader are needed', async () => {
    const X = polyhedron({ A: [filled(12, () => 1)], upper: [1], within: simplex(12) });
    const plain = { ...operatorOf(A), wgsl: undefined };
    expect(() => quadraticGame({ A: plain, X })).toThrow(/needs the entries/);
    expect(() => quadraticGame({ A, P: plain })).toThrow(/P is an operator/);
    await expect(solve(matrixGame(plain), { backend: 'webgpu' })).rejects.toThrow(/operator's products as shader code/);
    await expect(solve(matrixGame(plain), { equilibrium: 'max-entropy' })).rejects.toThrow(/entries/);
  });
});

it('does not accept a start at which huge payoffs cancel and hide the rest of the game', async () => {
  const payoff = [
    [1e9, -1e9, 0],
    [-1e9, 1e9, 0],
    [0, 0, 1],
  ];
  for (const game of [payoff, operatorOf(payoff)]) {
    const { status, certificate } = await solve(matrixGame(game), { method: 'pdhg', maxGradients: 200 });
    expect([status, certificate.value > 0.3]).toEqual(['budget', true]);
  }
});
