import { describe, expect, it } from 'vitest';
import { complete } from '../../src/base/task.js';
import { analyseCurvature } from '../../src/constants/curvature.js';
import { box, certify, quadraticGame, reals, solve as solveWithRescues } from '../../src/index.js';
import { readMatrix } from '../../src/input/matrix.js';
import { semidefinite } from '../support/problems.js';
import { solve } from '../support/solve.js';
import { range, seeded } from '../support/twins.js';

/** The square of the second-difference matrix, plus shift·I. It is not diagonally dominant. */
function bending(n, shift) {
  const csr = { rows: n, cols: n, indptr: [0], indices: [], data: [] };
  for (let i = 0; i < n; i++) {
    for (let j = Math.max(i - 2, 0); j <= Math.min(i + 2, n - 1); j++) {
      csr.indices.push(j);
      csr.data.push([(i % (n - 1) ? 6 : 5) + shift, -4, 1][Math.abs(i - j)]);
    }
    csr.indptr.push(csr.data.length);
  }
  return csr;
}

describe('moduli', () => {
  const curvatureOf = (matrix) => complete(analyseCurvature(readMatrix('P', matrix).matrix));

  it.each([1, 1e-3, 1e-8])('are proved from below and closely, at %d', (mu) => {
    const { atLeast } = curvatureOf(semidefinite(60, 30, mu, seeded(1)));
    expect(atLeast).toBeLessThanOrEqual(mu);
    expect(atLeast).toBeGreaterThan(mu / 2.1);
  });

  it('are never taken from an estimate that has not converged', () => {
    const least = (2 - 2 * Math.cos(Math.PI / 501)) ** 2 + 1e-7;
    const { atLeast } = curvatureOf(bending(500, 1e-7));
    expect(atLeast).toBeLessThanOrEqual(least);
    expect(atLeast).toBeGreaterThan(least / 2.1);
    expect(curvatureOf(bending(500, -1e-7)).atMost).toBeLessThan(0);
  });

  it('are 0 for a singular matrix', () => {
    expect(curvatureOf(semidefinite(60, 30, 0, seeded(1))).atLeast).toBe(0);
  });

  it('are 0 for a singular matrix in mixed units, with a row of zeros', () => {
    const unit = (i) => (i === 7 ? 0 : 10 ** ((i % 9) - 4));
    const matrix = semidefinite(20, 8, 0, seeded(2)).map((row, i) => row.map((entry, j) => entry * unit(i) * unit(j)));
    expect(curvatureOf(matrix).atLeast).toBe(0);
  });

  it('leave the gap true when a large entry hides negative curvature', () => {
    const hidden = [
      [1e12, 1e-3],
      [1e-3, -1e-3],
    ];
    const [wide, point] = [box([-1, -100], [1, 100]), box([1], 1)];
    // Moving the second coordinate to 100 gains 5.
    expect(certify(quadraticGame({ A: [[0], [0]], P: hidden, X: wide, Y: point }), [0, 0], [1]).value).toBeGreaterThan(
      5,
    );
    expect(certify(quadraticGame({ A: [[0, 0]], Q: hidden, X: point, Y: wide }), [1], [0, 0]).value).toBeGreaterThan(5);
  });

  it('give a gap for projectors, whose small entries come from cancellation', async () => {
    for (const v of range(40, (a) => [a + 2, 1])) {
      const Q = range(2, (i) => range(2, (j) => Number(i === j) - (v[i] * v[j]) / (v[0] ** 2 + 1)));
      const { status, certificate } = await solve(quadraticGame({ A: [[1, 1]], P: 1, b: [1], Q, Y: box([-1, -1], 1) }));
      expect([status, certificate.kind]).toEqual(['converged', 'gap']);
    }
  });

  it('give no gap for a matrix too large to prove, unless the user vouches for it', async () => {
    const n = 5000;
    const parts = { A: { diagonal: range(n, () => 1) }, P: bending(n, 1), Q: 1, b: range(n, () => 1) };
    const unproved = await solve(quadraticGame(parts));
    expect([unproved.status, unproved.certificate.kind]).toEqual(['converged', 'stationarity']);
    expect(unproved.warnings.join()).toContain('muX');
    const inY = quadraticGame({
      A: parts.A,
      P: 1,
      Q: parts.P,
      Y: box(
        range(n, () => 0),
        1,
      ),
    });
    await expect(solve(inY, { measure: 'moreau' })).rejects.toThrow(/Pass muY/);
    const vouched = await solve(quadraticGame({ ...parts, muX: 1 }));
    expect([vouched.status, vouched.certificate.kind, vouched.warnings]).toEqual(['converged', 'gap', []]);
  });
});

describe('a norm that the quick estimate misses', () => {
  const n = 1816;
  const diagonal = range(n, (i) => (i === 1590 ? 1.05 : 0.3 + (0.7 * i) / n));

  it.each([
    ['unbounded', reals(n)],
    [
      'bounded',
      box(
        range(n, () => -10),
        10,
      ),
    ],
  ])('is found, on %s sets', async (_, set) => {
    const problem = quadraticGame({ A: { diagonal }, b: range(n, () => 1), X: set, Y: set });
    expect(complete(problem.model.smoothness()).coupling).toBeLessThan(1.05);
    const solution = await solveWithRescues(problem, { method: 'pdhg', maxGradients: 2000 });
    expect(solution.status).toBe('converged');
    expect(solution.warnings).toEqual([expect.stringMatching(/norm was underestimated.*restarted/)]);
    expect(solution.y[1590]).toBeCloseTo(-1 / 1.05, 4);
    expect((await solveWithRescues(problem, { method: 'pdhg' })).gradients).toBe(solution.gradients);
  });
});
