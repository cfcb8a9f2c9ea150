import { bothProducts } from '../backend/cpu/both-products.js';
import { combine, concatenated, dot, sum } from '../backend/cpu/vectors.js';
import type { StoredMatrix } from '../backend/matrix.js';
import type { Task } from '../base/task.js';
import { forEachNonzero } from '../linalg/assemble.js';
import type { AffineGame } from '../model/affine-game.js';
import { OTHER, type Point, SIDES, type Side } from '../model/point.js';
import { piecesOf } from '../sets/pieces.js';

/** Conjugate gradients stop once the squared residual of the logarithms is this small. */
const SETTLED = 1e-4;

/**
 * Curtis and Reid's scaling (1972): the factors that minimise the sum of the squared logarithms of the matrices' nonzero entries.
 * That is a linear least-squares problem, so its solution is as good from units of 1e12 as from units of 1. The linear terms
 * stay out of it, since real data has rounding errors there in place of zeros.
 */
export function* geometricScaling(game: AffineGame, start: Point, mostSteps: number): Task<Point> {
  const { coupling, rowPlayer, hessians } = game;
  // One vector holds the logarithms for x and then those for y.
  const first = { x: 0, y: game.linear.x.length };
  const size = start.x.length + start.y.length;
  const part = (v: Float64Array, side: Side): Float64Array =>
    v.subarray(first[side], first[side] + game.linear[side].length);

  /** For each row, the sum of v over the columns of its nonzero entries. */
  function overPattern(v: Float64Array): Float64Array {
    const out = new Float64Array(size);
    const add = (side: Side, sums: Float64Array): unknown => combine(part(out, side), 1, part(out, side), 1, sums);
    const sumsOf = (matrix: StoredMatrix, left: Side, right: Side): readonly Float64Array[] =>
      bothProducts(matrix, part(v, left), part(v, right), { scale: 1, power: 0 });
    const [byRow, byColumn] = sumsOf(coupling, rowPlayer, OTHER[rowPlayer]);
    add(rowPlayer, byRow);
    add(OTHER[rowPlayer], byColumn);
    for (const side of SIDES) {
      const hessian = hessians[side];
      if (hessian !== 0) add(side, typeof hessian === 'number' ? part(v, side) : sumsOf(hessian, side, side)[0]);
    }
    return out;
  }
  const counts = overPattern(new Float64Array(size).fill(1));
  const normal = (v: Float64Array): Float64Array =>
    overPattern(v).map((total: number, i: number): number => total + counts[i] * v[i]);

  /** Jacobi's preconditioner. It treats a simplex or a ball as one coordinate, which keeps its factors equal. */
  function preconditioned(residual: Float64Array): Float64Array {
    const step = residual.map((entry: number, i: number): number => (counts[i] > 0 ? entry / counts[i] : 0));
    for (const side of SIDES) {
      for (const { region } of piecesOf(game.sets[side]).blocks) {
        const block = (v: Float64Array): Float64Array =>
          part(v, side).subarray(region.start, region.start + region.length);
        block(step).fill(sum(block(residual)) / sum(block(counts)) || 0);
      }
    }
    return step;
  }

  const logs = concatenated(start.x, start.y).map(Math.log2);
  const residual = normal(logs);
  const addEntry = (i: number, j: number, value: number): void => {
    const log = Math.log2(Math.abs(value));
    residual[i] += log;
    if (j >= 0) residual[j] += log;
  };
  yield* forEachNonzero(coupling, 0, (i: number, j: number, value: number): void =>
    addEntry(first[rowPlayer] + i, first[OTHER[rowPlayer]] + j, value),
  );
  for (const side of SIDES)
    yield* forEachNonzero(hessians[side], game.linear[side].length, (i: number, _: number, value: number): void =>
      addEntry(first[side] + i, -1, value),
    );

  const direction = new Float64Array(size);
  for (let step = 0, previous = Infinity; step < mostSteps; step++) {
    const descent = preconditioned(residual);
    const squares = dot(residual, descent);
    if (!(squares > SETTLED)) break;
    combine(direction, 1, descent, squares / previous, direction);
    const image = normal(direction);
    const length = squares / dot(direction, image);
    combine(logs, 1, logs, -length, direction);
    combine(residual, 1, residual, -length, image);
    previous = squares;
    yield;
  }
  const sizes = logs.map((log: number): number => 2 ** log);
  return { x: part(sizes, 'x').slice(), y: part(sizes, 'y').slice() };
}
