import { concatenated } from '../../backend/cpu/vectors.js';
import type { StoredMatrix, StoredSparse } from '../../backend/matrix.js';
import { complete, type Task } from '../../base/task.js';
import { assemble, assembleSparse, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { between } from '../../sets/box.js';
import { productOf } from '../../sets/product.js';
import type { ConvexSet, Rows } from '../../sets/set.js';
import { type AffineGame, forEachCoupling, matricesOf } from '../affine-game.js';
import { bothOf, eachOf, OTHER, type Pair, type Side } from '../point.js';

/** Matrices whose largest entries differ by this factor are in different units. */
const UNLIKE = 2 ** 8;

/**
 * The finite bounds of one player's rows, each of which gets a multiplier: ≥ 0 for an upper bound, ≤ 0 for a lower one,
 * and free for an equation. The opponent chooses them, after its own coordinates.
 */
export interface Bounds {
  /** The matrix has a row for each finite bound. */
  readonly matrix: StoredSparse;
  readonly limits: Float64Array;
  readonly signs: Float64Array;
  /** For each bound, the user's row that it belongs to. `rowCount` is the number of the user's rows. */
  readonly rowOf: Uint32Array;
  readonly rowCount: number;
}

export function boundsOf(dimension: number, blocks: readonly Rows[] = []): Bounds {
  const [limits, signs, rowOf]: number[][] = [[], [], []];
  const firsts = [0];
  for (const { lower, upper } of blocks) {
    for (let i = 0; i < lower.length; i++) {
      const sides =
        lower[i] === upper[i]
          ? [[upper[i], 0]]
          : [
              [upper[i], 1],
              [lower[i], -1],
            ];
      for (const [limit, sign] of sides.filter(([bound]: number[]): boolean => Number.isFinite(bound))) {
        limits.push(limit);
        signs.push(sign);
        rowOf.push(firsts.length - 1);
      }
      firsts.push(limits.length);
    }
  }
  function* entries(visit: Visit): Task<void> {
    let top = 0;
    for (const { matrix: block, start } of blocks) {
      yield* forEachNonzero(block, 0, (i: number, j: number, value: number): void => {
        for (let k = firsts[top + i]; k < firsts[top + i + 1]; k++) visit(k, start + j, value);
      });
      top += block.rows;
    }
  }
  return {
    matrix: complete(assembleSparse(limits.length, dimension, entries)),
    limits: Float64Array.from(limits),
    signs: Float64Array.from(signs),
    rowOf: Uint32Array.from(rowOf),
    rowCount: firsts.length - 1,
  };
}

/** Where the multipliers of these bounds lie. */
export function multiplierCone({ signs }: Bounds): ConvexSet {
  const end = (side: number): Float64Array =>
    signs.map((sign: number): number => (sign === -side ? 0 : side * Infinity));
  return between(end(-1), end(1));
}

/** The Lagrangian f + λᵀ(Bx·x − limits) − νᵀ(By·y − limits), as a game between (x, ν) and (y, λ). */
export function* lagrangian(game: AffineGame, bounds: Pair<Bounds>): Task<AffineGame> {
  const { sets, hessians, linear } = game;
  const [n, m] = [sets.x.dimension, sets.y.dimension];
  const widened = bothOf((side: Side): ConvexSet => {
    const [own, theirs] = [{ ...sets[side], rows: undefined }, bounds[OTHER[side]]];
    return theirs.limits.length > 0 ? productOf([own, multiplierCone(theirs)]) : own;
  });
  const coupling = yield* assemble(widened.x.dimension, widened.y.dimension, function* (visit: Visit): Task<void> {
    yield* forEachCoupling(game, visit);
    yield* forEachNonzero(bounds.x.matrix, 0, (k: number, i: number, value: number): void => visit(i, m + k, value));
    yield* forEachNonzero(bounds.y.matrix, 0, (k: number, j: number, value: number): void => visit(n + k, j, -value));
  });
  function* padded(side: Side): Task<StoredMatrix | number> {
    const [own, all] = [sets[side].dimension, widened[side].dimension];
    if (hessians[side] === 0 || own === all) return hessians[side];
    return yield* assemble(all, all, (visit: Visit): Task<void> => forEachNonzero(hessians[side], own, visit));
  }
  const withLimits = (side: Side): Float64Array => concatenated(linear[side], bounds[OTHER[side]].limits);
  const sizes = [...matricesOf(game), bounds.x.matrix, bounds.y.matrix].map(
    ({ largest }: { readonly largest: number }): number => largest,
  );
  const nonzero = [...sizes, hessians.x, hessians.y].filter(
    (size: unknown): size is number => typeof size === 'number' && size > 0,
  );
  const isPieced = game.isPieced || Math.max(...nonzero) > UNLIKE * Math.min(...nonzero);
  return {
    isPieced,
    sets: widened,
    coupling,
    rowPlayer: 'x',
    hessians: yield* eachOf(padded),
    linear: bothOf(withLimits),
  };
}
