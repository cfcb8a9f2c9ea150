import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { badlyScaled, blotto, lowRank, noisyElo, plainGap, uniform } from '../../../bench/games.js';
import { loadHighs, solveWithHighs } from '../../../bench/peers.js';
import { matrixGame } from '../../../src/index.js';
import { solve } from '../../support/solve.js';
import { dot, least, most, range } from '../../support/twins.js';

const highs = await loadHighs();

/** What the row strategy that HiGHS finds guarantees, and what its column strategy concedes. */
function valueBounds(game) {
  const { rows, cols, data } = game;
  const { row, column } = solveWithHighs(highs, game, {
    primal_feasibility_tolerance: 1e-10,
    dual_feasibility_tolerance: 1e-10,
  });
  const lower = least(
    range(cols, (j) =>
      dot(
        row,
        range(rows, (i) => data[i * cols + j]),
      ),
    ),
  );
  return [lower, most(range(rows, (i) => dot(column, data.subarray(i * cols, (i + 1) * cols))))];
}

const entries = {
  'small integers, full of ties': fc.integer({ min: -2, max: 2 }),
  reals: fc.integer({ min: -1e9, max: 1e9 }).map((k) => k / 1e9),
  'entries over six decades': fc
    .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -3, max: 3 }))
    .map(([m, e]) => m * 10 ** e),
};

describe('random small games agree with HiGHS', () => {
  it.each([
    ...Object.keys(entries).map((name) => [name, 'auto', 200]),
    ...['pdhg', 'minimax-appa'].map((method) => ['small integers, full of ties', method, 60]),
  ])('with %s, under %s', async (name, method, numRuns) => {
    const side = fc.integer({ min: 1, max: 14 });
    const games = fc
      .tuple(side, side)
      .chain(([rows, cols]) =>
        fc
          .array(entries[name], { minLength: rows * cols, maxLength: rows * cols })
          .map((data) => ({ rows, cols, data: Float64Array.from(data) })),
      );
    const agrees = async (game) => {
      const solution = await solve(matrixGame(game), { method });
      const slack = 1e-8 * (most(game.data) - least(game.data)) + 1e-11;
      const [lower, upper] = valueBounds(game);
      expect(solution.status).toBe('converged');
      expect(solution.value).toBeGreaterThanOrEqual(lower - slack);
      expect(solution.value).toBeLessThanOrEqual(upper + slack);
      expect(upper - lower).toBeLessThan(100 * slack);
    };
    await fc.assert(fc.asyncProperty(games, agrees), { seed: 7, numRuns });
  });
});

describe('structured games converge on default options', () => {
  it.each([
    ['Colonel Blotto', blotto(12, 10, 4)],
    ['a noisy Elo table', noisyElo(300, 0.05)],
    ['a low-rank game', lowRank(300, 4)],
    ['a wide game', uniform(5, 20_000)],
    ['a tall game', uniform(20_000, 5)],
    ['a badly scaled game', badlyScaled(200, 4)],
    ['a uniform game', uniform(700, 700)],
  ])('%s', async (_, game) => {
    const solution = await solve(matrixGame(game));
    expect(solution.status).toBe('converged');
    expect(plainGap(game, solution)).toBeLessThanOrEqual(1e-8 * (most(game.data) - least(game.data)));
    expect(solution.gradients).toBeLessThan(3000);
  });
});
