import { expect, it } from 'vitest';
import { matrixGame } from '../../src/index.js';
import { solve } from '../support/solve.js';
import { gameGap, seeded, uniformRows } from '../support/twins.js';

it.each([2, 3, 4])(
  'rebalances its steps while one player rests on a vertex of an oblong game, seed %d',
  async (seed) => {
    const payoff = uniformRows(12, 12_000, seeded(seed));
    const solution = await solve(matrixGame(payoff), { method: 'pdhg', tolerance: 1e-3, maxGradients: 3000 });
    expect(solution.status).toBe('converged');
    expect(gameGap(payoff, solution)).toBeLessThan(1e-3);
  },
);
