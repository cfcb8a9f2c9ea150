import { describe, expect, it } from 'vitest';
import { polynomial, silentDuel, weightedBlotto } from '../../../bench/unstored-games.js';
import {
  certify,
  formulaGame,
  InputError,
  matrixGame,
  polyhedron,
  quadraticGame,
  simplex,
  solveSync,
} from '../../../src/index.js';
import { solve, solveBatch } from '../../support/solve.js';

const mapped = (payoff, map) => ({ ...payoff, entry: (i, j) => map(payoff.entry(i, j), i, j) });
const table = ({ rows, cols, entry }) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));

function counted(payoff) {
  const counter = mapped(payoff, (value) => {
    counter.calls++;
    return value;
  });
  counter.calls = 0;
  return counter;
}

function trueGap({ rows, cols, entry }, { row, column }) {
  const [wins, costs] = [new Float64Array(rows), new Float64Array(cols)];
  for (let j = 0; j < cols; j++) if (column[j]) for (let i = 0; i < rows; i++) wins[i] += column[j] * entry(i, j);
  for (let i = 0; i < rows; i++) if (row[i]) for (let j = 0; j < cols; j++) costs[j] += row[i] * entry(i, j);
  return wins.reduce((a, b) => Math.max(a, b)) - costs.reduce((a, b) => Math.min(a, b));
}

const GRID = polynomial(20_001);
const PENNIES = { rows: 2, cols: 2, entry: (i, j) => [3, -1, -2, 4][2 * i + j] };

describe('a game that is given by its entries', () => {
  it('is solved from a sliver of them, with a true gap', async () => {
    const [payoff, seen] = [counted(GRID), []];
    const found = await solve(matrixGame(payoff), { onProgress: ({ certificate }) => seen.push(certificate.value) });
    expect(found).toMatchObject({ status: 'converged', method: 'double-oracle', value: expect.closeTo(-0.48, 7) });
    expect(payoff.calls).toBeLessThan(0.005 * GRID.rows * GRID.cols);
    expect(trueGap(GRID, found)).toBeLessThanOrEqual(found.certificate.value + 1e-15);
    expect(seen).toEqual(found.history.map(({ latest }) => latest.value));
    expect(certify(matrixGame(GRID), found)).toEqual(found.certificate);
    const rounded = found.row.map((weight) => weight * (1 - 1e-11));
    expect(certify(matrixGame(GRID), { row: rounded, column: found.column }).value).toBeLessThan(1e-7);
    expect(solveSync(matrixGame(GRID), { x0: found.x, y0: found.y, tolerance: 1e-12 }).gradients).toBe(1);
  });

  it.each([
    ['an offset', (value) => 1e9 + value, 1e-6],
    ['tiny units', (value) => 1e-15 * value, 1e-7],
    ['huge units', (value) => 1e40 * value, 1e-7],
    ['a huge payoff at the start', (value, i, j) => (i === 10_000 && j === 10_000 ? -1e15 : value), 1e-7],
    ['a row and a column that nobody plays', (value, i, j) => (i === 7 ? -1e13 : j === 9 ? 1e13 : value), 1e-7],
    ['mostly forbidden rows', (value, i) => (i % 10 === 0 ? value : -1e12), 1e-5],
  ])('is not fooled by %s', async (_name, map, most) => {
    const found = await solve(matrixGame(mapped(GRID, map)));
    expect(found.status).toBe('converged');
    expect(trueGap(GRID, found)).toBeLessThan(most);
  });

  it('finds a pure saddle point on a fine grid, and solves a constant game', async () => {
    const entry = (i, j) =>
      ((j - 31_000) / 1e5) ** 2 - ((i - 77_000) / 1e5) ** 2 + ((i - 77_000) * (j - 31_000)) / 1e10;
    const { status, row, column } = await solve(matrixGame({ rows: 1e5, cols: 1e5, entry }));
    expect([status, row[77_000], column[31_000]]).toEqual(['converged', expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    expect(await solve(matrixGame({ rows: 1e5, cols: 1e5, entry: () => 7 }))).toMatchObject({
      status: 'converged',
      value: 7,
    });
  });

  it('agrees with its stored twin under every way to solve it', async () => {
    const blotto = weightedBlotto(9, 8, 3);
    const { value } = await solve(matrixGame(table(blotto)));
    for (const options of [{}, { method: 'double-oracle' }, { method: 'pdhg' }, { equilibrium: 'max-entropy' }]) {
      const found = await solveBatch([matrixGame(blotto), matrixGame(table(blotto))], options);
      const method = options.method ?? 'pdhg';
      for (const one of found)
        expect(one).toMatchObject({ status: 'converged', method, value: expect.closeTo(value, 6) });
    }
    const diagonal = await solve(matrixGame({ diagonal: [1, 2, 3] }), { method: 'double-oracle' });
    expect(diagonal.value).toBeCloseTo(6 / 11, 12);
  });

  it('is stored once its support turns out large, and keeps its history', async () => {
    const duel = counted(silentDuel(401));
    const found = await solve(matrixGame(duel));
    expect(found).toMatchObject({ status: 'converged', method: 'pdhg', value: expect.closeTo(0, 7) });
    expect(duel.calls / 401 ** 2).toSatisfy((share) => share > 1 && share < 1.4);
    expect(found.history[0].gradients).toBe(1);
    const cut = await solve(matrixGame(duel), { maxGradients: 14 });
    expect(cut.certificate.value).toBe(Math.min(...cut.history.map(({ latest }) => latest.value)));
    for (const [k, entry] of found.history.slice(1).entries()) {
      expect(entry.gradients).toBeGreaterThan(found.history[k].gradients);
      expect(entry.certificate.value).toBeLessThanOrEqual(found.history[k].certificate.value);
    }
  });

  it('thins a start that plays every strategy', async () => {
    const [payoff, even] = [counted(GRID), new Float64Array(GRID.rows).fill(1 / GRID.rows)];
    expect((await solve(matrixGame(payoff), { x0: even, y0: even })).status).toBe('converged');
    expect(payoff.calls).toBeLessThan(0.01 * GRID.rows * GRID.cols);
    expect(() => certify(matrixGame(GRID), even, even)).toThrow(/plays 20001 strategies/);
  });

  it('keeps to its limits, also between slow calls', async () => {
    const short = await solve(matrixGame(GRID), { maxGradients: 8 });
    expect([short.status, short.gradients <= 8]).toEqual(['budget', true]);
    expect(trueGap(GRID, short)).toBeCloseTo(short.certificate.value, 12);
    expect((await solve(matrixGame(GRID), { tolerance: 1e-300 })).status).toBe('stalled');
    for (const side of [50, 1e5]) {
      const slow = counted(
        mapped(polynomial(side), (value) => {
          for (const end = performance.now() + 10; performance.now() < end; );
          return value;
        }),
      );
      expect(solveSync(matrixGame(slow), { maxSeconds: 0.02 }).status).toBe('budget');
      expect((await solve(matrixGame(slow), { signal: AbortSignal.timeout(20) })).status).toBe('aborted');
      expect(slow.calls).toBeLessThan(40);
    }
  });

  it('checks the second payoffs on all that it reads', async () => {
    expect(
      (
        await solve(
          matrixGame(
            GRID,
            mapped(GRID, (value) => 1 - value),
          ),
        )
      ).value,
    ).toBeCloseTo(-0.48, 7);
    expect(
      (
        await solve(
          matrixGame(
            table(PENNIES),
            mapped(PENNIES, (value) => -value),
          ),
        )
      ).value,
    ).toBeCloseTo(1, 9);
    expect(() => matrixGame(GRID, GRID)).toThrow(/general-sum/);
    await expect(
      solve(
        matrixGame(
          GRID,
          mapped(GRID, (value, i) => (i === 3 ? 5 : -value)),
        ),
      ),
    ).rejects.toThrow(/general-sum/);
  });

  it.each([
    [mapped(GRID, (value, i) => (i === 3 ? NaN : value)), {}, /entry\(3, 10000\).* is NaN/],
    [mapped(PENNIES, (value, i, j) => (i > j ? Infinity : value)), {}, /entry\(1, 0\).* is Infinity/],
    [mapped(GRID, async (value) => value), {}, /synchronous/],
    [mapped(GRID, (value) => value + Math.random()), {}, /same i and j/],
    [GRID, { method: 'pdhg' }, /method 'pdhg' needs the payoffs stored/],
    [GRID, { equilibrium: 'max-entropy' }, /needs the payoffs stored/],
    [GRID, { backend: 'webgpu' }, /needs the payoffs stored/],
    [PENNIES, { method: 'double-oracle', equilibrium: 'max-entropy' }, /does not go with/],
  ])('refuses what it cannot do (%#)', async (payoff, options, words) => {
    const error = await solve(matrixGame(payoff), options).catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(words)]);
  });

  it('is stored wherever else a matrix is taken', async () => {
    const identity = { rows: 2, cols: 2, entry: (i, j) => Number(i === j) };
    const X = polyhedron({ A: identity, upper: 1, within: simplex(2) });
    const sets = { X: simplex(2), Y: simplex(2) };
    expect((await solve(quadraticGame({ ...sets, A: PENNIES, X }))).value).toBeCloseTo(1, 7);
    expect((await solve(formulaGame({ ...sets, f: 'x @ A @ y', data: { A: PENNIES } }))).value).toBeCloseTo(1, 7);
    expect(() => quadraticGame({ A: GRID })).toThrow(/past the limit/);
    await expect(solve(quadraticGame({ A: PENNIES }), { method: 'double-oracle' })).rejects.toThrow(/does not fit/);
  });
});
