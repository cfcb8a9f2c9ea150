import { afterEach, describe, expect, it, vi } from 'vitest';
import { bothProducts } from '../../../src/backend/cpu/both-products.js';
import { SimdBackend } from '../../../src/backend/cpu/simd-backend.js';
import { SinglePrecision } from '../../../src/backend/cpu/single-precision.js';
import { complete } from '../../../src/base/task.js';
import * as library from '../../../src/index.js';
import { readMatrix } from '../../../src/input/matrix.js';
import { choleskyTest } from '../../../src/linalg/cholesky.js';
import { gram } from '../../../src/linalg/gram.js';
import { solve } from '../../support/solve.js';
import {
  add,
  dot,
  farthest,
  gameGap,
  most,
  range,
  seeded,
  times,
  toCsr,
  transpose,
  uniform,
  uniformRows,
} from '../../support/twins.js';

const { box, matrixGame, quadraticGame } = library;
const thinned = (rows, random, share) => rows.map((row) => row.map((entry) => (random() < share ? entry : 0)));
const FORMS = [
  ['dense', 1031, 517, 1],
  ['dense', 3, 70_001, 1],
  ['dense', 70_001, 3, 1],
  ['sparse', 1031, 1517, 0.2],
  ['sparse', 9, 70_001, 0.5],
  ['sparse', 70_001, 9, 0.5],
];

afterEach(() => vi.restoreAllMocks());

describe.each(FORMS)('a large %s matrix, %d×%d', (kind, m, n, share) => {
  const random = seeded(m);
  const rows = thinned(uniformRows(m, n, random), random, share);
  const columns = transpose(rows);
  const stored = (unit) => {
    const entries = rows.map((row) => row.map((entry) => unit * entry));
    return readMatrix('A', kind === 'dense' ? entries : toCsr(entries)).matrix;
  };
  const [left, right] = [uniform(m, random), uniform(n, random)];

  it.each([1, 1e200, 1e-200])('has f32 products that match their twins, in units of %d', (unit) => {
    const matrix = stored(unit);
    const single = SinglePrecision.for([matrix]);
    complete(single.copy());
    const ops = new SimdBackend(m + n, single);
    for (const [name, plain, v] of [
      ['multiply', rows, right],
      ['multiplyTransposed', columns, left],
    ]) {
      const out = new Float64Array(plain.length).fill(1);
      ops[name](
        out,
        -2,
        matrix,
        Float64Array.from(v, (entry) => entry / unit),
        out,
      );
      const error = farthest(
        out,
        add(
          range(plain.length, () => 1),
          -2,
          times(plain, v),
        ),
      );
      expect(error).toBeLessThan(2e-7 * (v.length + 4));
      expect(error).toBeGreaterThan(1e-10);
    }
  });

  it('has both Float64 products at once', () => {
    const [byRow, byColumn] = bothProducts(stored(1), Float64Array.from(left), Float64Array.from(right));
    expect(farthest(byRow, times(rows, right))).toBeLessThan(1e-10);
    expect(farthest(byColumn, times(columns, left))).toBeLessThan(1e-10);
  });

  it.each([0, 1, 2])('has products of its magnitudes to the power %d', (power) => {
    const sizes = (plain) => plain.map((row) => row.map((entry) => entry && Math.abs(0.3 * entry) ** power));
    const [byRow, byColumn] = bothProducts(stored(1), Float64Array.from(left), Float64Array.from(right), {
      scale: 0.3,
      power,
    });
    expect(farthest(byRow, times(sizes(rows), right))).toBeLessThan(1e-10);
    expect(farthest(byColumn, times(sizes(columns), left))).toBeLessThan(1e-10);
  });
});

describe('blocked updates', () => {
  it.each([
    [5, 3],
    [203, 67],
    [700, 301],
  ])('give the Gram matrix of %d×%d features', (m, n) => {
    const rows = thinned(uniformRows(m, n, seeded(n)), seeded(m), 0.5);
    const columns = transpose(rows);
    const expected = columns.flatMap((a) =>
      times(
        columns,
        a.map((entry, i) => entry * (i % 3)),
      ),
    );
    for (const input of [rows, toCsr(rows)])
      expect(farthest(complete(gram(readMatrix('F', input).matrix, (i) => i % 3)), expected)).toBeLessThan(1e-11);
  });

  // min(i, j) has the least eigenvalue 1/(2 + 2·cos(2π/(2n + 1))), and the second difference 2 − 2·cos(π/(n + 1)).
  it.each([3, 33, 130, 601])('let Cholesky find the least eigenvalue at %d a side', (n) => {
    const full = range(n, (i) => range(n, (j) => Math.min(i, j) + 1));
    const banded = toCsr(range(n, (i) => range(n, (j) => [2, -1][Math.abs(i - j)] ?? 0)));
    for (const [input, least] of [
      [full, 1 / (2 + 2 * Math.cos((2 * Math.PI) / (2 * n + 1)))],
      [banded, 2 - 2 * Math.cos(Math.PI / (n + 1))],
    ]) {
      const factors = complete(choleskyTest(readMatrix('P', input).matrix));
      expect([complete(factors(least * (1 - 1e-7))), complete(factors(least * (1 + 1e-7)))]).toEqual([true, false]);
    }
  });
});

describe('f32 iterations on the CPU', () => {
  const random = seeded(9);
  const A = uniformRows(420, 400, random);

  it.each([
    ['pdhg', 1],
    ['minimax-appa', 1e9],
    ['lpd', 1e-9],
    ['ogda', 1],
    ['maximin-ag2', 1],
  ])('%s reaches a known solution to Float64 accuracy, in units of %d', async (method, unit) => {
    const [x, y] = [uniform(420, random, unit), uniform(400, random, unit)];
    // A third of x rests on its bound, held there by a positive gradient.
    const lower = x.map((entry, i) => (i % 3 ? -Infinity : entry));
    const b = add(
      range(420, (i) => (i % 3 ? 0 : unit)),
      -1,
      add(times(A, y), 4, x),
    );
    const c = add(times(transpose(A), x), -4, y);
    const used = vi.spyOn(SinglePrecision.prototype, 'operandOf');
    const solution = await solve(quadraticGame({ A, P: 4, Q: 4, b, c, X: box(lower, Infinity) }), {
      method,
      tolerance: 1e-13 * unit * unit,
    });
    expect(solution.status).toBe('converged');
    expect(Math.max(farthest(solution.x, x), farthest(solution.y, y))).toBeLessThan(3e-7 * unit);
    expect(used.mock.results.filter(({ value }) => value).length).toBeGreaterThan(1.6 * solution.gradients);
  });

  it('takes about the gradients of Float64 on a matrix game, to a gap below what f32 resolves', async () => {
    const payoff = uniformRows(12, 12_000, random);
    const options = { method: 'pdhg', tolerance: 1e-11 };
    const single = await solve(matrixGame(payoff), options);
    vi.spyOn(SinglePrecision, 'for').mockReturnValue(undefined);
    const double = await solve(matrixGame(payoff), options);
    expect(gameGap(payoff, single)).toBeLessThan(1e-11);
    expect(single.gradients).toBeLessThan(1.5 * double.gradients);
  });

  it('goes on in Float64, with a warning, if they lead nowhere', async () => {
    const { operandOf } = SinglePrecision.prototype;
    vi.spyOn(SinglePrecision.prototype, 'operandOf').mockImplementation(function (matrix) {
      const operand = operandOf.call(this, matrix);
      return { ...operand, unit: 50 * operand.unit };
    });
    const b = uniform(420, random);
    const { x, y, status, warnings } = await library.solve(quadraticGame({ A, b, P: 4, Q: 4 }), { method: 'pdhg' });
    expect(status).toBe('converged');
    expect(warnings.join()).toMatch(/With f32 products.*in Float64/);
    expect(most(add(add(times(A, y), 4, x), 1, b).map(Math.abs))).toBeLessThan(1e-3 * Math.sqrt(dot(b, b)));
  });
});
