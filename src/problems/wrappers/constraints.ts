import { multiply } from '../../backend/cpu/products.js';
import { largest } from '../../backend/cpu/vectors.js';
import { InputError } from '../../errors.js';
import { forEachNonzero } from '../../linalg/assemble.js';
import { message } from '../../message.js';
import type { ConvexSet } from '../../sets/set.js';
import type { Constraints } from '../model.js';
import { bothOf, OTHER, type Pair, type Point, type Side } from '../point.js';
import { type Bounds, boundsOf } from './multipliers.js';

/** Terms below this share of a typical one count as that large: a row whose terms all vanish has only rounding left. */
const LEAST_TERM = 1e-4;

/** What a Lagrangian keeps of the problem with polyhedra that it stands for. */
export function constraintsOf(
  sets: Pair<ConvexSet>,
  muX: number | undefined,
  muY: number,
  unitsOf?: () => Point,
): Constraints & { readonly bounds: Pair<Bounds> } {
  if (muX === undefined) {
    throw new InputError(message`A polyhedron needs f convex in x. For a smoothGame that is, give muX, 0 or more;
      otherwise use a box, a ball or a simplex.`);
  }
  const bounds = bothOf((side: Side): Bounds => boundsOf(sets[side].dimension, sets[side].rows));
  const own = (point: Point): Point => bothOf((side: Side): Float64Array => point[side].slice(0, sets[side].dimension));

  function prices(point: Point, side: Side): Float64Array | undefined {
    if (!sets[side].rows) return undefined;
    const { rowOf, rowCount } = bounds[side];
    const multipliers = point[OTHER[side]].subarray(sets[OTHER[side]].dimension);
    const sums = new Float64Array(rowCount);
    for (let k = 0; k < rowOf.length; k++) sums[rowOf[k]] += multipliers[k];
    return sums;
  }

  function violation(point: Point): number {
    const [mine, units] = [own(point), unitsOf?.()];
    return Math.max(largest(violations(bounds.x, mine.x, units?.x)), largest(violations(bounds.y, mine.y, units?.y)));
  }

  function fields(point: Point): object {
    const [x, y] = [prices(point, 'x'), prices(point, 'y')];
    return { violation: violation(point), multipliers: { ...(x && { x }), ...(y && { y }) } };
  }

  return { sets, moduli: { x: muX, y: muY }, bounds, own, violation, fields };
}

/** By how much each bound is passed, relative to the terms of its row. */
export function violations({ matrix, limits, signs }: Bounds, point: Float64Array, units?: Float64Array): Float64Array {
  const unit = (j: number): number => units?.[j] ?? 1;
  const typical =
    point.reduce((sum: number, entry: number, j: number): number => sum + Math.abs(entry) / unit(j), 0) / point.length;
  const terms = limits.map(Math.abs);
  forEachNonzero(matrix, 0, (k: number, j: number, value: number): void => {
    terms[k] += Math.abs(value) * Math.max(Math.abs(point[j]), LEAST_TERM * typical * unit(j));
  });
  const rows = new Float64Array(limits.length);
  multiply(rows, 1, matrix, false, point);
  return rows.map((row: number, k: number): number => {
    const excess = signs[k] === 0 ? Math.abs(row - limits[k]) : signs[k] * (row - limits[k]);
    return excess > 0 ? excess / terms[k] : 0;
  });
}
