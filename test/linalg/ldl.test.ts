import { Matrix, solve as solveByLu } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import type { StoredMatrix } from '../../src/backend/matrix.js';
import { complete } from '../../src/base/task.js';
import { assemble, assembleSparse, type Entries, forEachNonzero } from '../../src/linalg/assemble.js';
import { type Ldl, SparseLdl } from '../../src/linalg/sparse-ldl.js';
import { findSupernodes } from '../../src/linalg/supernodes.js';
import { NewtonFront, planFront } from '../../src/methods/exact/newton-front.js';
import type { AffineGame } from '../../src/model/affine-game.js';
import { between } from '../../src/sets/box.js';
import { laplacian } from '../support/laplacian.js';
import { farthest, range, seeded, uniform } from '../support/twins.js';

type Rows = number[][];
type Links = (i: number, j: number, random: () => number) => boolean;

const ANY = { entries: Infinity, work: Infinity, visits: Infinity };

/** A symmetric matrix with a dominant diagonal, whose first `positive` entries are positive. */
function quasiDefinite(n: number, positive: number, links: Links): Rows {
  const random = seeded(n);
  const half = range(n, (i) => range(i, (j) => (links(i, j, random) ? random() - 0.5 : 0)));
  const diagonal = (i: number): number => (i < positive ? 1 : -1) * (1 + random()) * Math.sqrt(n);
  return range(n, (i) => range(n, (j) => (i === j ? diagonal(i) : (half[i][j] ?? half[j][i]))));
}

function entriesOf(rows: Rows, keep = (_i: number, _j: number): boolean => true): Entries {
  return (visit): undefined => {
    for (const [i, row] of rows.entries())
      for (const [j, entry] of row.entries()) if (entry !== 0 && keep(i, j)) visit(i, j, entry);
  };
}

function sparseLdl(rows: Rows): Ldl {
  const entries = entriesOf(rows, (i, j) => i < j);
  const pattern = complete(findSupernodes(rows.length, entries, ANY));
  if (!pattern) throw new Error('The ordering gave up.');
  return complete(SparseLdl.of(pattern, entries));
}

/** A refused pivot must fail a factorisation, and leave nothing behind that spoils the next. */
function expectToSolve(ldl: Ldl, rows: Rows): void {
  const diagonal = Float64Array.from(rows, (row, i) => row[i]);
  for (const refused of [0, rows.length - 1])
    expect(complete(ldl.factorise(diagonal, (pivot, row) => (row === refused ? NaN : pivot)))).toBe(false);
  expect(complete(ldl.factorise(diagonal, (pivot, row) => (pivot * diagonal[row] > 0 ? pivot : NaN)))).toBe(true);
  const right = Float64Array.from(uniform(rows.length, seeded(1)));
  const expected = solveByLu(new Matrix(rows), Matrix.columnVector([...right])).to1DArray();
  complete(ldl.solve(right));
  expect(farthest(right, expected)).toBeLessThan(1e-13);
}

describe('the supernodal LDLᵀ', () => {
  it.each<[string, number, Links]>([
    ['one entry', 1, () => false],
    ['a diagonal', 9, () => false],
    ['a forest', 150, (i, _j, random) => random() < 1 / i],
    ['a random pattern', 301, (_i, _j, random) => random() < 0.02],
    ['a full pattern', 131, () => true],
    ['a band', 250, (i, j) => i - j < 37],
    ['a grid in space', 343, (i, j) => [1, 7, 49].includes(i - j)],
    ['an arrow', 203, (i, j) => i >= 198 || i - j === 1],
    ['leaves around a clique', 290, (i, j) => i >= 230 && j < 230],
    ['a chain of blocks', 299, (i, j) => Math.floor(i / 23) - Math.floor(j / 23) === 1],
    ['separate cliques', 120, (i, j) => i % 3 === j % 3],
  ])('agrees with an LU on %s', (_name, n, links) => {
    const rows = quasiDefinite(n, n / 2, links);
    expectToSolve(sparseLdl(rows), rows);
  });

  it('agrees with an LU on small random patterns of every density', () => {
    for (let n = 2; n < 70; n++) {
      const rows = quasiDefinite(n, n / 3, (_i, _j, random) => random() < 2 ** -(n % 6));
      expectToSolve(sparseLdl(rows), rows);
    }
  });

  it('orders a grid in nearly linear work with far less fill than its band, and gives up past each limit', () => {
    const grid = laplacian(100);
    const entries: Entries = (visit) => forEachNonzero(grid, 0, (i, j, value) => i < j && visit(i, j, value));
    const within = (most: object) => complete(findSupernodes(grid.rows, entries, { ...ANY, ...most }));
    expect(within({ visits: 12 * grid.data.length })?.entries).toBeLessThan(100 ** 3 / 4);
    for (const limit of ['entries', 'work', 'visits']) expect(within({ [limit]: 1e4 })).toBeUndefined();
  });
});

describe('a dense Newton matrix as one front', () => {
  const shapes = [
    [70, 45, 'xy', 'x'],
    [45, 70, 'xy', 'y'],
    [33, 67, 'x', 'x'],
    [67, 33, 'y', 'y'],
    [41, 38, '', undefined],
  ] as const;

  it.each(shapes)('agrees with an LU at %d×%d, with diagonal Hessians for "%s"', (n, m, diagonals, outer) => {
    const rows = quasiDefinite(n + m, n, (i, j) => (j < n && i >= n) || !diagonals.includes(i < n ? 'x' : 'y'));
    const spans = { x: [0, n], y: [n, n + m] };
    const block = (down: 'x' | 'y', across: 'x' | 'y', sign: number, store = assemble): StoredMatrix => {
      const part = rows.slice(...spans[down]).map((row) => row.slice(...spans[across]).map((entry) => sign * entry));
      return complete(store(part.length, part[0].length, entriesOf(part)));
    };
    const free = (size: number) =>
      between(new Float64Array(size).fill(-Infinity), new Float64Array(size).fill(Infinity));
    for (const store of [assemble, assembleSparse]) {
      for (const rowPlayer of ['x', 'y'] as const) {
        const game: AffineGame = {
          sets: { x: free(n), y: free(m) },
          coupling: block(rowPlayer, rowPlayer === 'x' ? 'y' : 'x', 1, store),
          rowPlayer,
          hessians: { x: block('x', 'x', 1, store), y: block('y', 'y', -1, store) },
          linear: { x: new Float64Array(n), y: new Float64Array(m) },
        };
        const plan = planFront(game, n * m);
        if (!plan) throw new Error('The game was taken for a sparse one.');
        expect(plan.outer).toBe(outer);
        expectToSolve(new NewtonFront(game, plan), rows);
        expect(planFront(game, n + m)).toBeUndefined();
      }
    }
  });
});
