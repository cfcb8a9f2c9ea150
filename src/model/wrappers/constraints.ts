import { bothProducts, MAGNITUDES } from '../../backend/cpu/both-products.js';
import { imageOf } from '../../backend/cpu/products.js';
import { largest, scaled } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { piecesOf } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';
import { Detail } from '../detail.js';
import type { UserView } from '../model.js';
import { bothOf, OTHER, type Pair, type Point, type Side } from '../point.js';
import { ROUNDING_LEVEL, SMALL_VIOLATION } from '../thresholds.js';
import { type Bounds, boundsOf } from './multipliers.js';

/** Terms below this share of a typical one count as that large: a row whose terms all vanish has only rounding left. */
const LEAST_TERM = 1e-4;

/** The bounds of both players' rows. `convex` says whether f is convex in x. */
export function rowBounds(sets: Pair<ConvexSet>, convex: boolean): Pair<Bounds> {
  if (convex) return bothOf((side: Side): Bounds => boundsOf(sets[side].dimension, sets[side].rows));
  throw new InputError(message`A polyhedron needs f convex in x. If your own f is, give muX, 0 or more;
    otherwise use a box, a ball or a simplex.`);
}

/** The user's view of a Lagrangian, which hides the multipliers and judges the rows. */
export function relaxedView(
  sets: Pair<ConvexSet>,
  bounds: Pair<Bounds>,
  moduli: Pair<number>,
  scaling?: Point,
): UserView {
  const own = (point: Point): Point => bothOf((side: Side): Float64Array => point[side].slice(0, sets[side].dimension));

  function rowMultipliers(point: Point, side: Side): Float64Array | undefined {
    if (!sets[side].rows) return undefined;
    const { rowOf, rowCount } = bounds[side];
    const multipliers = point[OTHER[side]].subarray(sets[OTHER[side]].dimension);
    const sums = new Float64Array(rowCount);
    for (let k = 0; k < rowOf.length; k++) sums[rowOf[k]] += multipliers[k];
    return sums;
  }

  function violation(point: Point): number {
    const mine = own(point);
    return Math.max(
      largest(violations(sets.x, bounds.x, mine.x, scaling?.x)),
      largest(violations(sets.y, bounds.y, mine.y, scaling?.y)),
    );
  }

  function fields(point: Point): object {
    const [x, y] = [rowMultipliers(point, 'x'), rowMultipliers(point, 'y')];
    return { violation: violation(point), multipliers: { ...(x && { x }), ...(y && { y }) } };
  }

  return { sets, moduli, isRelaxed: true, own, violation, fields };
}

/** By how much each bound is passed, relative to the terms of its row without any offset that they share. */
export function violations(
  set: ConvexSet,
  { matrix, limits, signs }: Bounds,
  point: Float64Array,
  scaling?: Float64Array,
): Float64Array {
  if (limits.length === 0) return limits;
  const { lower, upper } = piecesOf(set);
  const unit = (j: number): number => scaling?.[j] ?? 1;
  const typical =
    point.reduce((sum: number, entry: number, j: number): number => sum + Math.abs(entry) / unit(j), 0) / point.length;
  const sizes = point.map((entry: number, j: number): number => {
    const width = upper[j] - lower[j];
    // A far bound is no measure of a coordinate, so a width counts as 1 at most.
    const byWidth = width < Infinity ? (Number.EPSILON / SMALL_VIOLATION) * Math.min(width, 1) : 0;
    return Math.max(Math.abs(entry), Math.min(LEAST_TERM * typical * unit(j), width), byWidth);
  });
  const [terms] = bothProducts(matrix, limits, sizes, MAGNITUDES);
  const rows = imageOf(matrix, point);
  const shares = rows.map((row: number, k: number): number => {
    const excess = signs[k] === 0 ? Math.abs(row - limits[k]) : signs[k] * (row - limits[k]);
    return excess === 0 ? 0 : excess / (terms[k] + Math.abs(limits[k]));
  });
  const excesses = shares.map((share: number): number => Math.max(share, 0));
  const detail = new Detail(largest(excesses));
  detail.addSet(set, point);
  for (const share of shares) detail.addMargin(-share, 1);
  return scaled(1 / Math.max(detail.share, ROUNDING_LEVEL / SMALL_VIOLATION), excesses);
}
