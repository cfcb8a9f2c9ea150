import { bothProducts, MAGNITUDES } from '../backend/cpu/both-products.js';
import { absolute, entrywise, largest } from '../backend/cpu/vectors.js';
import { largestOf, type StoredMatrix, type StoredSparse } from '../backend/matrix.js';
import { hasEntries, type Operator } from '../backend/operator.js';
import { inRanges, type Task } from '../base/task.js';
import { assemble, forEachNonzero, isWorthDense, type Visit } from '../linalg/assemble.js';
import { magnitudeImage, picking, sandwiched } from '../linalg/matrix-free.js';
import { scaledSet } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';
import { bothOf, eachOf, OTHER, type Pair, type Point, type Side } from './point.js';

/** The data of f = ½xᵀPx + bᵀx + xᵀAy − ½yᵀQy − cᵀy, whose field is (Px + Ay + b, Qy − Aᵀx + c). */
export interface AffineGame<Coupling extends Operator = StoredMatrix> {
  readonly sets: Pair<ConvexSet>;
  /** A, or its transpose. */
  readonly coupling: Coupling;
  /** The player whose coordinates number the coupling's rows. */
  readonly rowPlayer: Side;
  /** A symmetric matrix, or a number times the identity. */
  readonly hessians: Pair<StoredMatrix | number>;
  readonly linear: Point;
  /** The game was put together from parts of very different sizes, which only a thorough scaling evens out. */
  readonly isPieced?: boolean;
}

/** Whether the coupling has entries, which polyhedra, escapes and the exact finishes need. */
export function isStored(game: AffineGame<Operator>): game is AffineGame {
  return hasEntries(game.coupling);
}

export function matricesOf({ coupling, hessians }: AffineGame<Operator>): Operator[] {
  return [coupling, hessians.x, hessians.y].filter(
    (matrix: Operator | number): matrix is Operator => typeof matrix !== 'number',
  );
}

/** The entries of A, by their coordinates of x and of y. */
export function forEachCoupling({ coupling, rowPlayer }: AffineGame, visit: Visit): Task<void> {
  return forEachNonzero(
    coupling,
    0,
    rowPlayer === 'x' ? visit : (j: number, i: number, value: number): void => visit(i, j, value),
  );
}

/** |P|·|x| + |A|·|y| + |b|, and the same for y: the size of what each entry of the field is the sum of. Without entries, |A| is estimated. */
export function absoluteField(game: AffineGame<Operator>, point: Point): Point {
  const { coupling, rowPlayer, hessians, linear } = game;
  if (largest(point.x) + largest(point.y) === 0) return bothOf((side: Side): Float64Array => absolute(linear[side]));
  const sizes = bothOf((side: Side): Float64Array => absolute(point[side]));
  const [left, right] = [sizes[rowPlayer], sizes[OTHER[rowPlayer]]];
  const coupled = hasEntries(coupling)
    ? bothProducts(coupling, left, right, MAGNITUDES)
    : [magnitudeImage(coupling, right, false), magnitudeImage(coupling, left, true)];
  return bothOf((side: Side): Float64Array => {
    const [hessian, own, out] = [hessians[side], sizes[side], coupled[side === rowPlayer ? 0 : 1]];
    const offset = linear[side];
    const factor = typeof hessian === 'number' ? Math.abs(hessian) : 1;
    const curved = typeof hessian === 'number' ? own : bothProducts(hessian, own, own, MAGNITUDES)[0];
    for (let i = 0; i < out.length; i++) out[i] += factor * curved[i] + Math.abs(offset[i]);
    return out;
  });
}

/** The game in the variables point/scaling. A matrix that this leaves as it is, is shared. */
export function* scaledGame<Coupling extends Operator>(
  game: AffineGame<Coupling>,
  scaling: Point,
): Task<AffineGame<Coupling>> {
  const { sets, coupling, rowPlayer, hessians, linear } = game;
  return {
    sets: bothOf((side: Side): ConvexSet => scaledSet(sets[side], scaling[side])),
    coupling: (yield* scaledOperator(coupling, scaling[rowPlayer], scaling[OTHER[rowPlayer]])) as Coupling,
    rowPlayer,
    hessians: yield* eachOf(
      (side: Side): Task<StoredMatrix | number> => scaledMatrix(hessians[side], scaling[side], scaling[side]),
    ),
    linear: bothOf((side: Side): Float64Array => entrywise(linear[side], scaling[side])),
  };
}

function* scaledOperator(map: Operator, left: Float64Array, right: Float64Array): Task<Operator | number> {
  if (hasEntries(map)) return yield* scaledMatrix(map, left, right);
  if (isUniform(left) && isUniform(right) && left[0] * right[0] === 1) return map;
  return yield* sandwiched(picking(map.rows, left), map, picking(map.cols, right));
}

/** diag(left)·matrix·diag(right). */
export function* scaledMatrix(
  matrix: StoredMatrix | number,
  left: Float64Array,
  right: Float64Array,
): Task<StoredMatrix | number> {
  if (matrix === 0) return 0;
  if (isUniform(left) && isUniform(right)) {
    if (typeof matrix === 'number') return matrix * left[0] * right[0];
    if (left[0] * right[0] === 1) return matrix;
  }
  if (
    typeof matrix !== 'number' &&
    matrix.kind === 'sparse' &&
    !isWorthDense(matrix.data.length, matrix.rows, matrix.cols)
  )
    return yield* scaledSparse(matrix, left, right);
  return yield* assemble(
    left.length,
    right.length,
    (visit: Visit): Task<void> =>
      forEachNonzero(matrix, left.length, (i: number, j: number, value: number): void =>
        visit(i, j, left[i] * value * right[j]),
      ),
  );
}

/** The scaled matrix shares the pattern of the given one. */
function* scaledSparse(matrix: StoredSparse, left: Float64Array, right: Float64Array): Task<StoredSparse> {
  const { rows, indptr, indices } = matrix;
  const data = new Float64Array(indices.length);
  yield* inRanges(rows, data.length / rows, (first: number, end: number): void => {
    for (let i = first; i < end; i++)
      for (let k = indptr[i]; k < indptr[i + 1]; k++) data[k] = left[i] * matrix.data[k] * right[indices[k]];
  });
  return { ...matrix, data, largest: yield* largestOf(data) };
}

function isUniform(scaling: Float64Array): boolean {
  return scaling.every((unit: number): boolean => unit === scaling[0]);
}
