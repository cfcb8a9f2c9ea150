// This file reads a game as its symmetric Newton matrix [P, A; Aᵀ, −Q], whose first rows are x's.
import { multiply } from '../../backend/cpu/products.js';
import { scaled } from '../../backend/cpu/vectors.js';
import { entryCount, mainDiagonal, type StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type Entries, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { type AffineGame, forEachCoupling } from '../../model/affine-game.js';
import { OTHER, type Point, SIDES, type Side } from '../../model/point.js';

export function sizeOf({ sets }: AffineGame): number {
  return sets.x.dimension + sets.y.dimension;
}

/** Returns each player's part of a vector, as a view. */
export function partsOf({ sets }: AffineGame, v: Float64Array): Point {
  return { x: v.subarray(0, sets.x.dimension), y: v.subarray(sets.x.dimension) };
}

/** Visits the entries above the diagonal. */
export function upperEntries(game: AffineGame): Entries {
  const n = game.sets.x.dimension;
  return function* (visit: Visit): Task<void> {
    yield* forEachNonzero(game.hessians.x, 0, (i: number, j: number, value: number): void => {
      if (i < j) visit(i, j, value);
    });
    yield* forEachNonzero(game.hessians.y, 0, (i: number, j: number, value: number): void => {
      if (i < j) visit(n + i, n + j, -value);
    });
    yield* forEachCoupling(game, (i: number, j: number, value: number): void => visit(i, n + j, value));
  };
}

/** Returns the magnitudes of the diagonal entries. */
export function diagonalSizes(game: AffineGame): Float64Array {
  const diagonal = new Float64Array(sizeOf(game));
  const parts = partsOf(game, diagonal);
  for (const side of SIDES) {
    const hessian = game.hessians[side];
    if (typeof hessian === 'number') parts[side].fill(hessian);
    else parts[side].set(mainDiagonal(hessian));
  }
  return diagonal.map(Math.abs);
}

/** Returns the game's field at v without its linear terms. That is the matrix times v, with y's rows negated. */
export function linearField(game: AffineGame, v: Float64Array): Float64Array {
  const product = new Float64Array(v.length);
  const [given, out] = [partsOf(game, v), partsOf(game, product)];
  for (const side of SIDES) {
    const hessian = game.hessians[side];
    if (typeof hessian === 'number') out[side].set(scaled(hessian, given[side]));
    else multiply(out[side], 1, hessian, false, given[side]);
    addCoupled(game, side, out[side], side === 'x' ? 1 : -1, given[OTHER[side]]);
  }
  return product;
}

/** Adds scale·A·other to x's part of a vector, or scale·Aᵀ·other to y's. */
export function addCoupled(game: AffineGame, side: Side, part: Float64Array, scale: number, other: Float64Array): void {
  multiply(part, scale, game.coupling, side !== game.rowPlayer, other, part);
}

/** Counts the nonzeros in one half of the matrix, and stops soon after `most`. */
export function countNonzeros({ coupling, hessians }: AffineGame, most: number): number {
  const countIn = (matrix: StoredMatrix | number, limit: number): number => {
    if (typeof matrix === 'number') return 0;
    if (matrix.kind === 'sparse') return entryCount(matrix);
    const { data } = matrix;
    let count = 0;
    for (let k = 0; k < data.length && count <= limit; k++) if (data[k] !== 0) count++;
    return count;
  };
  return countIn(coupling, most) + (countIn(hessians.x, 2 * most) + countIn(hessians.y, 2 * most)) / 2;
}
