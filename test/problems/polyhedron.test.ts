import { describe, expect, it } from 'vitest';
import { agd, box, certify, InputError, polyhedron, quadraticGame, simplex, smoothGame } from '../../src/index.js';
import { readGame } from '../../src/io/index.js';
import { runChecks } from '../support/run-checks.js';
import { solve, solveBatch } from '../support/solve.js';

await runChecks(
  'polyhedron',
  ['cpu', 'software'],
  (place, check) => place === 'software' && check.includes('own objective'),
);

const half = polyhedron({ A: [[1, 1]], lower: 2 });
const nearest = quadraticGame({ A: [[0], [0]], P: 1, Q: 1, X: half });
const blackBox = (X, rest = { muX: 1 }) =>
  smoothGame({ X, Y: box([0], 0), ...rest, gradX: (x, _, out) => out.set(x), gradY: (_, __, out) => out.fill(0) });

describe('a polyhedron', () => {
  it('is not met by a start that minimises f outside it', async () => {
    for (const problem of [nearest, blackBox(half)]) {
      for (const options of [{}, { tolerance: 1e-3 }, { method: 'extragradient' }]) {
        const { status, x, violation } = await solve(problem, options);
        expect([status, x[0] + x[1]]).toEqual(['converged', expect.closeTo(2, 6)]);
        expect(violation).toBeLessThanOrEqual(1e-8);
      }
    }
  });

  it('may hold only the origin', async () => {
    const X = polyhedron({
      A: [
        [3, 1],
        [1, 2],
      ],
      lower: 0,
      upper: 0,
    });
    for (const method of ['auto', 'pdhg']) {
      const { status, x } = await solve(quadraticGame({ A: [[0], [0]], P: 1, Q: 1, b: [1, 7], X }), { method });
      expect([status, ...x]).toEqual(['converged', expect.closeTo(0, 9), expect.closeTo(0, 9)]);
    }
  });

  it("shows only the players' own coordinates, and takes them as a start", async () => {
    const seen = new Set();
    const options = {
      method: 'pdhg',
      x0: [5, 5],
      y0: [1],
      onProgress: ({ x, y }) => seen.add(`${x.length} ${y.length}`),
    };
    const [solution] = await solveBatch([nearest], options);
    expect([...seen]).toEqual(['2 1']);
    expect([solution.x.length, solution.y.length, Object.keys(solution.multipliers)]).toEqual([2, 1, ['x']]);
  });

  it('has its points certified, and refuses others', () => {
    expect(certify(nearest, [1, 1], [0]).value).toBeLessThan(1e-10);
    // f is 2 there, and 1 at best.
    expect(certify(nearest, [2, 0], [0]).value).toBeCloseTo(1, 6);
    expect(() => certify(nearest, [0, 0], [0])).toThrow(/row 0 of the polyhedron/);
  });

  it('says which rows make it empty', async () => {
    const X = polyhedron({
      A: [
        [1, 0],
        [0, 1],
        [0, 1],
      ],
      lower: [0.7, -1, 0.4],
      within: simplex(2),
    });
    for (const problem of [quadraticGame({ A: [[1], [2]], X, Y: simplex(1) }), blackBox(X)]) {
      const { status, warnings } = await solve(problem);
      expect([status, warnings]).toEqual(['diverged', [expect.stringMatching(/X is an empty polyhedron.*rows 0, 2 /)]]);
    }
  });

  it('is read from JSON', async () => {
    const X = { type: 'polyhedron', A: [[1, 1]], lower: 3, within: { type: 'box', lower: 0, upper: [1, 5] } };
    const { game } = await readGame(JSON.stringify({ A: [[0], [0]], P: 1, Q: 1, X }));
    expect((await solve(quadraticGame(game))).value).toBeCloseTo(2.5, 7);
  });

  it.each([
    [() => polyhedron({ A: [[1, 1]], lower: [1, 2] }), /A has 1 rows/],
    [() => polyhedron({ A: [[1, 1]], lower: 2, upper: 1 }), /polyhedron/],
    [() => polyhedron({ A: [[1, 1]], within: simplex(3) }), /dimension 3, but A has 2 columns/],
    [() => polyhedron({ A: [[1, 1]], b: [1] }), /no option 'b'/],
    [() => blackBox(half, {}), /needs f convex in x/],
    [() => agd({ X: half, gradient: (x, out) => out.set(x), smoothness: 1 }), /polyhedron/],
  ])('refuses bad input: %#', (make, text) => {
    expect(make).toThrow(InputError);
    expect(make).toThrow(text);
  });
});
