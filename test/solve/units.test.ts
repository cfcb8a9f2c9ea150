import { describe, expect, it } from 'vitest';
import { box, nonnegative, quadraticGame, robustLearning } from '../../src/index.js';
import { runChecks } from '../support/run-checks.js';
import { solve } from '../support/solve.js';
import { range, seeded, uniform } from '../support/twins.js';
import { asBlackBox, inWildUnits } from '../support/units.js';

await runChecks('units', ['cpu', 'software']);

describe('in any units, and from any start', () => {
  it.each([undefined, 1e-3, 1e6])('a game converges to its value from a distance of %s', async (distance) => {
    for (let seed = 1; seed <= 150; seed++) {
      const { problem, value, scale, startAt } = inWildUnits(seed);
      const solution = await solve(problem, { ...(distance && startAt(distance)), maxGradients: 2e4 });
      expect.soft([seed, solution.status, solution.warnings]).toEqual([seed, 'converged', []]);
      expect
        .soft(Math.abs(solution.value / scale - value), `seed ${seed}`)
        .toBeLessThan(1e-5 * Math.abs(value) + 1e-12);
    }
  });

  it.each([1e-3, 1e6])('so do the iterations alone, from a distance of %s', async (distance) => {
    for (let seed = 1; seed <= 40; seed++) {
      const { problem, value, scale, startAt } = inWildUnits(seed, { mu: 0.1 });
      const solution = await solve(problem, { ...startAt(distance), method: 'minimax-appa', maxGradients: 2e4 });
      expect.soft([seed, solution.status]).toEqual([seed, 'converged']);
      expect
        .soft(Math.abs(solution.value / scale - value), `seed ${seed}`)
        .toBeLessThan(1e-5 * Math.abs(value) + 1e-12);
    }
  });

  it.each([1e-3, 1e6])(
    "a user's own objective is never called converged at a wrong value, from %s",
    async (distance) => {
      let converged = 0;
      for (let seed = 1; seed <= 30; seed++) {
        const { parts, value, scale, startAt } = inWildUnits(seed, { decades: seed % 2 ? 0.5 : 3, mu: 0.1 });
        const solution = await solve(asBlackBox(parts, { muX: 0 }), { ...startAt(distance), maxGradients: 8e3 });
        if (solution.status !== 'converged') continue;
        converged++;
        expect
          .soft(Math.abs(solution.value / scale - value), `seed ${seed}`)
          .toBeLessThan(1e-5 * (1 + Math.abs(value)));
      }
      expect(converged).toBeGreaterThanOrEqual(15);
    },
  );
});

describe('programs in real units', () => {
  const [X, Y] = [nonnegative(2), nonnegative(2)];
  const programs = [
    ['large bounds', { A: [[-1], [-1]], b: [2, 3], c: [-5e6], X: box([0, 0], 4e6), Y: nonnegative(1) }, 11e6],
    [
      'a diet',
      {
        A: [
          [-2000, -2e-4],
          [-500, -9e-4],
        ],
        b: [3, 8],
        c: [-2400, -2e-3],
        X,
        Y,
      },
      31.64 / 1.7,
    ],
    [
      'a production plan',
      {
        A: [
          [45e3, 0.02],
          [2e4, 0.05],
        ],
        b: [-120, -90],
        c: [9e6, 12],
        X,
        Y,
      },
      -576e5 / 1850,
    ],
  ];
  it.each(programs)('%s', async (_, parts, value) => {
    for (const method of ['auto', 'pdhg', 'minimax-appa']) {
      const solution = await solve(quadraticGame(parts), { method, maxGradients: 2e4 });
      expect([method, solution.status, solution.value / value]).toEqual([method, 'converged', expect.closeTo(1, 6)]);
    }
  });

  it('a regression on prices, where a few samples take all the weight', async () => {
    // Residuals of ±5000 at both ends of each feature make the planted weights the best worst case.
    const random = seeded(2);
    const rows = range(2000, (i) => {
      const [size, noise] = i < 8 ? [i & 2 ? 1 : -1, i & 4 ? 1 : -1] : uniform(2, random, 0.9);
      return [6 + size, 6 + size + 0.1 * noise, 1];
    });
    const labels = rows.map(
      ([a, b], i) => 3e3 * a - 1e3 * b + 500 + (i < 8 ? (i & 1 ? 5e3 : -5e3) : uniform(1, random, 4e3)[0]),
    );
    const solution = await solve(robustLearning({ features: rows, labels, loss: 'squared', l2: 1e-6, penalty: 1e-3 }));
    expect(solution).toMatchObject({ status: 'converged', finish: 'interior-point' });
    expect(solution.gradients).toBeLessThan(1000);
    expect(solution.value / (5e3 ** 2 / 2)).toBeCloseTo(1, 5);
    expect([...solution.x]).toEqual([3e3, -1e3, 500].map((weight) => expect.closeTo(weight, 0)));
  });
});
