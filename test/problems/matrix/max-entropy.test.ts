import { describe, expect, it } from 'vitest';
import { matrixGame, quadraticGame } from '../../../src/index.js';
import { solve } from '../../support/solve.js';
import { farthest, gameGap, range, seeded, toCsr, transpose, uniformRows } from '../../support/twins.js';

const EVEN = { equilibrium: 'max-entropy' };
const copied = (payoff, rows, columns) => rows.map((i) => columns.map((j) => payoff[i][j]));
const RPS = [
  [0, -1, 1],
  [1, 0, -1],
  [-1, 1, 0],
];

describe("equilibrium 'max-entropy'", () => {
  it.each([
    ['copies', copied(RPS, [0, 1, 2, 2], [0, 1, 2, 2]), [1 / 3, 1 / 3, 1 / 6, 1 / 6]],
    [
      'a constant game',
      [
        [7, 7],
        [7, 7],
        [7, 7],
      ],
      [1 / 3, 1 / 3, 1 / 3],
    ],
    [
      'a best reply that no equilibrium plays',
      [
        [0, 0],
        [0, -1],
      ],
      [1, 0],
    ],
    // The second column allows the first row any weight from 0.8 on.
    [
      'a bound that binds',
      [
        [0, 1],
        [0, -4],
      ],
      [0.8, 0.2],
    ],
    [
      'a bound that does not',
      [
        [0, 4],
        [0, -1],
      ],
      [0.5, 0.5],
    ],
    // The third row is the mean of the others: (1 − t)/2 twice and t, with the most entropy at t = ⅓.
    [
      'a mixture',
      [
        [1, -1],
        [-1, 1],
        [0, 0],
      ],
      [1 / 3, 1 / 3, 1 / 3],
    ],
    // p ∝ (q, 1, 1/q) with 2p₀ + p₁ = 1.5: q² − q − 3 = 0.
    [
      'a tilted family',
      [
        [0.5, -0.5],
        [-0.5, 0.5],
        [-1.5, 1.5],
      ],
      ((q) => [q * q, q, 1].map((w) => w / (q * q + q + 1)))((1 + Math.sqrt(13)) / 2),
    ],
  ])('with %s, for either player and in any units', async (_, payoff, expected) => {
    for (const [unit, offset] of [
      [1, 0],
      [1e9, 0],
      [1e-9, 0],
      [1, 1000],
    ]) {
      const rows = payoff.map((row) => row.map((entry) => unit * entry + offset));
      const mirrored = transpose(rows).map((row) => row.map((entry) => -entry));
      const [direct, mirror] = [await solve(matrixGame(rows), EVEN), await solve(matrixGame(toCsr(mirrored)), EVEN)];
      expect([direct.status, mirror.status]).toEqual(['converged', 'converged']);
      expect(Math.max(farthest(direct.row, expected), farthest(mirror.column, expected))).toBeLessThan(1e-7);
      expect(gameGap(rows, direct)).toBeLessThan(1e-8 * unit);
    }
  });

  it.each([
    [5, {}],
    [40, {}],
    [150, { tolerance: 1e-3 }],
    [12, { method: 'pdhg' }],
  ])("shares a random %d² game's weights between copies, with %j", async (n, options) => {
    const random = seeded(n);
    const payoff = uniformRows(n, n, random);
    const unique = await solve(matrixGame(payoff));
    expect((await solve(matrixGame(payoff), EVEN)).row).toEqual(unique.row);
    const [rows, columns] = [0, 1].map(() => [...range(n), ...range(n, () => Math.floor(n * random()))]);
    const shared = (weights, picks) => picks.map((i) => weights[i] / picks.filter((k) => k === i).length);
    const even = await solve(matrixGame(copied(payoff, rows, columns)), { ...EVEN, ...options });
    expect(even.status).toBe('converged');
    expect(
      Math.max(farthest(even.row, shared(unique.row, rows)), farthest(even.column, shared(unique.column, columns))),
    ).toBeLessThan(1e-5);
  });

  it('does not depend on the start, in degenerate games', async () => {
    for (let seed = 1; seed <= 150; seed++) {
      const random = seeded(seed);
      const [m, n] = [2 + (seed % 9), 2 + (seed % 13)];
      const payoff = uniformRows(m, n, random).map((row) => row.map(Math.round));
      const reversed = payoff.map((row) => row.toReversed()).reverse();
      const [a, b] = [await solve(matrixGame(payoff), EVEN), await solve(matrixGame(reversed), EVEN)];
      expect([seed, a.status, b.status]).toEqual([seed, 'converged', 'converged']);
      expect(Math.max(farthest(a.row, b.row.toReversed()), farthest(a.column, b.column.toReversed()))).toBeLessThan(
        2e-6,
      );
    }
  });

  it('is not called converged if a limit ends the search', async () => {
    const game = matrixGame(copied(RPS, [0, 1, 2, 2], [0, 1, 2, 2]));
    const controller = new AbortController();
    const onProgress = ({ certificate }) => certificate.value < 1e-9 && controller.abort();
    const { status, warnings } = await solve(game, { ...EVEN, signal: controller.signal, onProgress });
    expect([status, warnings[0]]).toEqual(['aborted', expect.stringMatching(/an equilibrium, but not that/)]);
  });

  it('is refused for other problems', () =>
    expect(solve(quadraticGame({ A: [[1]] }), EVEN)).rejects.toThrow(/matrix games/));
});

it('mixes the tied players at a pure saddle point, when rounding splits equal win rates elsewhere', async () => {
  // The third player ties with the first and loses to the second, so it is a best reply to one equilibrium.
  const rates = [
    [0.5, 0.5, 0.5, 0.7],
    [0.5, 0.5, 0.6, 0.9],
    [0.5, 0.4, 0.5, 0.3],
    [1 - 0.7, 1 - 0.9, 0.7, 0.5],
  ];
  const { status, row } = await solve(matrixGame(rates), EVEN);
  expect(status).toBe('converged');
  expect(farthest(row, [0.5, 0.5, 0, 0])).toBeLessThan(1e-6);
});
