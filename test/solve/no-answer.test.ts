import { describe, expect, it, vi } from 'vitest';
import { box, nonnegative, polyhedron, quadraticGame } from '../../src/index.js';
import { Budget } from '../../src/solve/state/budget.js';
import { solve } from '../support/solve.js';

describe.each(['auto', 'pdhg', 'minimax-appa', 'extragradient'])('under %s', (method) => {
  it.each([1, 1e7])('u + v ≥ 3 in a square of side 1, times %d, is infeasible', async (size) => {
    const parts = { A: [[-1], [-1]], b: [1, 2], c: [-3 * size], X: box([0, 0], size), Y: nonnegative(1) };
    const solution = await solve(quadraticGame(parts), { method });
    expect(solution).toMatchObject({ status: 'diverged', escape: { player: 'y', direction: Float64Array.of(1) } });
    expect(solution.warnings).toEqual([expect.stringContaining('is infeasible')]);
  });

  it('a program whose cost falls along the one ray of its rows is unbounded', async () => {
    const X = polyhedron({ A: [[1e3, -1]], lower: 1, upper: 2, within: nonnegative(2) });
    const solution = await solve(quadraticGame({ A: [[0], [0]], b: [-1, 0], Q: 1, X }), { method });
    expect([solution.status, solution.escape.player]).toEqual(['diverged', 'x']);
    expect([...solution.escape.direction]).toEqual([expect.closeTo(1e-3, 12), 1]);
    expect(solution.warnings).toEqual([expect.stringContaining('is unbounded')]);
  });

  it('a cost that is flat along a direction in which it falls is unbounded', async () => {
    const parts = {
      A: [[0], [0]],
      P: [
        [1, 1],
        [1, 1],
      ],
      b: [1, -1],
      Q: 1,
    };
    const solution = await solve(quadraticGame(parts), { method });
    expect([...solution.escape.direction]).toEqual([expect.closeTo(-1, 9), expect.closeTo(1, 9)]);
  });

  it('a saddle point is found however far away it is', async () => {
    const parts = { A: [[1e-9]], b: [-1e3], c: [1e3], X: nonnegative(1), Y: nonnegative(1) };
    const solution = await solve(quadraticGame(parts), { method });
    expect([solution.status, solution.escape]).toEqual(['converged', undefined]);
    expect(solution.x[0] / 1e12).toBeCloseTo(1, 6);
  });
});

it.each([10, 40, 300, 3000])(
  'the search for a proof is counted, and keeps within %d gradients',
  async (maxGradients) => {
    const parts = { A: [[-1], [-1]], b: [1, 2], c: [-3], X: box([0, 0], 1), Y: nonnegative(1) };
    const budgets = new Set();
    const { get } = Object.getOwnPropertyDescriptor(Budget.prototype, 'left');
    const spy = vi.spyOn(Budget.prototype, 'left', 'get').mockImplementation(function () {
      budgets.add(this);
      return get.call(this);
    });
    const { status, gradients, history } = await solve(quadraticGame(parts), { method: 'pdhg', maxGradients });
    spy.mockRestore();
    const searched = [...budgets].slice(1).reduce((sum, budget) => sum + budget.gradients, 0);
    expect(gradients).toBeLessThanOrEqual(maxGradients);
    if (maxGradients < 300) return;
    expect(status).toBe('diverged');
    expect(searched).toBeGreaterThan(0);
    expect(gradients - history.at(-2).gradients).toBeGreaterThanOrEqual(searched);
  },
);
