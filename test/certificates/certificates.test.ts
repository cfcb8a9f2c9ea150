import { describe, expect, it } from 'vitest';
import { box, certify, matrixGame, quadraticGame, reals } from '../../src/index.js';
import { planted } from '../support/problems.js';
import { SETS } from '../support/sets.js';
import { solve } from '../support/solve.js';
import { add, seeded, uniform } from '../support/twins.js';

describe('certify', () => {
  it('gives the exact gap of a matrix game', () => {
    expect(
      certify(
        matrixGame([
          [3, -1],
          [-2, 4],
        ]),
        [1, 0],
        [1, 0],
      ),
    ).toEqual({ kind: 'gap', value: expect.closeTo(4, 13) });
  });

  it('gives Infinity where the gap overflows', () => {
    expect(certify(quadraticGame({ A: [[1]], P: 1, Q: 1 }), [1e308], [1e308]).value).toBe(Infinity);
  });

  it.each(Object.keys(SETS))('bounds the true gap on %s, far from the saddle point and near it', (kind) => {
    const random = seeded(5);
    for (const mu of [0.05, 0]) {
      const { problem, twins, trueGap, x, y } = planted(kind, 'cappedSimplex', { muX: mu, muY: mu });
      for (const distance of [3, 1e-2, 1e-5]) {
        const u = twins.x(add(x, distance, uniform(x.length, random)));
        const v = twins.y(add(y, distance, uniform(y.length, random)));
        const certificate = certify(problem, u, v);
        expect(certificate.kind).toBe(mu > 0 || problem.X.diameter < Infinity ? 'gap' : 'stationarity');
        if (certificate.kind === 'gap') expect(certificate.value).toBeGreaterThanOrEqual(trueGap(u, v) - 1e-14);
      }
    }
  });
});

describe('a problem with no saddle point', () => {
  it('does not converge when it runs so far that its gradient looks like rounding', async () => {
    const problem = quadraticGame({ A: [[0], [0]], P: { diagonal: [1e-8, 0] }, Q: 1, b: [-1, 5e-6] });
    expect(['stalled', 'diverged']).toContain((await solve(problem)).status);
  });

  it.each([
    ['a linear cost on a line', { A: [[0]], b: [1], Y: box([0], [1]) }],
    ['an inconsistent bilinear game', { A: [[1], [1]], b: [1, -1] }],
    ['a concave cost on a line', { A: [[0.5]], P: -1, Q: 1, b: [1], X: reals(1) }],
  ])('diverges: %s', async (_, parts) => {
    const solution = await solve(quadraticGame(parts));
    expect(solution.status).toBe('diverged');
    expect(solution.warnings.join()).toContain('no saddle point');
    expect([...solution.x, ...solution.y].every(Number.isFinite)).toBe(true);
  });
});
