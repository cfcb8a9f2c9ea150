import type { Task } from '../../base/task.js';
import { type ColumnRanges, interceptOf } from './column-ranges.js';
import { Columns, type Elimination } from './columns.js';
import type { Fit } from './fit.js';
import { type GramFactor, gramFactor } from './gram-factor.js';
import { LOSSES } from './losses.js';

/** A feature is centred if its centre is this many times its radius from 0. */
const FAR_OFFSET = 16;
/** Within this factor of 1, sizes are left as they are: the squares of gradients stay far inside f32's range. */
const FAR_UNITS = 2 ** 12;
/**
 * The most columns whose Gram matrix is factorised; each costs up to a tenth of a gradient. The limit is higher without
 * l2, where there is no gap and only the factor can vouch for a fit.
 */
const MOST_FACTORED = { usually: 256, withoutL2: 1024 };

export interface Untangled {
  readonly columns: Columns;
  /** The factor is absent if there are too many columns. */
  readonly factor?: GramFactor;
}

/**
 * Finds columns that predict what the features do, but are of moderate size and far from dependent. Large common parts
 * then cancel once, in Float64, and not in every gradient. Well-conditioned features are not copied.
 */
export function* untangle({ features, loss, l2 }: Fit, ranges: ColumnRanges, sizes: Float64Array): Task<Untangled> {
  const { rows, cols, data } = features;
  let centred = new Columns(features, l2 / LOSSES[loss].curvature, sizes);
  const offsets = offsetEliminations(centred, ranges);
  if (offsets.length > 0) centred = yield* centred.eliminate(offsets);
  else if (centred.sizes.some(isFar)) centred = yield* centred.normalised();
  const isCheap = cols <= MOST_FACTORED.usually && cols * cols <= data.length;
  if (!isCheap && (l2 > 0 || cols > MOST_FACTORED.withoutL2)) return { columns: centred };

  let [columns, factor] = [centred, yield* gramFactor(centred)];
  const independent = centred.features.cols - factor.tangled.length - factor.dependent.length;
  while (factor.tangled.length + factor.dependent.length > 0) {
    columns = yield* columns.eliminate(factor.tangled, factor.dependent);
    factor = yield* gramFactor(columns);
  }
  // Among the many best models of a fit with more features than samples, one that uses them all predicts better.
  return cols > rows && columns.features.cols === independent ? { columns: centred } : { columns, factor };
}

export function isFar(size: number): boolean {
  return size > FAR_UNITS || (size > 0 && size < 1 / FAR_UNITS);
}

/** Centres each feature that is far from 0 by subtracting a multiple of the intercept, as far as the l2 term allows. */
function offsetEliminations({ sizes }: Columns, ranges: ColumnRanges): Elimination[] {
  const [{ centres, radii }, intercept] = [ranges, interceptOf(ranges)];
  if (intercept === undefined) return [];
  const perUnit = centres[intercept] / sizes[intercept] / sizes[intercept];
  return [...centres.keys()]
    .filter((j: number): boolean => j !== intercept && Math.abs(centres[j]) > FAR_OFFSET * radii[j])
    .map((column: number): Elimination => ({ column, multiples: [[intercept, -centres[column] * perUnit]] }));
}
