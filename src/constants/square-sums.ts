import { type BothProducts, bothProducts } from '../backend/cpu/both-products.js';
import { paysToCopy } from '../backend/cpu/placement.js';
import { scaled } from '../backend/cpu/vectors.js';
import { hasEntries, type Operator } from '../backend/operator.js';
import { magnitudeImage, squareImage } from '../linalg/matrix-free.js';

/** Weights count as a multiple of earlier ones if their ratios to those are within this factor of each other. */
const PROPORTIONAL = 1.2;

interface Pass {
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly sums: BothProducts;
}

/**
 * Weighted sums of the squares in each row and column of matrix/largest. The terms are never negative, so weights that
 * are nearly a multiple of the last pass's give nearly that multiple of its sums. A large matrix is then not read again.
 */
export class SquareSums {
  private last: Pass | undefined;

  constructor(private readonly matrix: Operator) {}

  /** The sums by row are weighted by `right`, and those by column by `left`. The caller may change the result. */
  weighted(left: Float64Array, right: Float64Array): BothProducts {
    const { matrix, last } = this;
    const forRows = last && commonRatio(right, last.right);
    const forColumns = forRows && commonRatio(left, last.left);
    if (forRows && forColumns) return [scaled(forRows, last.sums[0]), scaled(forColumns, last.sums[1])];
    const sums: BothProducts = hasEntries(matrix)
      ? bothProducts(matrix, left, right, { scale: 1 / (matrix.largest || 1), power: 2 })
      : [squareImage(matrix, right, false), squareImage(matrix, left, true)];
    if (hasEntries(matrix) && !paysToCopy(matrix)) return sums;
    this.last = { left, right, sums };
    return [sums[0].slice(), sums[1].slice()];
  }
}

/** Counts the nonzero entries in each row and column. A map without entries counts as having the fewest that its shape allows. */
export function nonzeroCounts(matrix: Operator): BothProducts {
  const { rows, cols } = matrix;
  const filled = (length: number, entry: number): Float64Array => new Float64Array(length).fill(entry);
  if (!hasEntries(matrix)) {
    const counts = (across: number, transposed: boolean): Float64Array =>
      magnitudeImage(matrix, filled(across, 1), transposed).map((size: number): number =>
        size > 0 ? across / Math.min(rows, cols) : 0,
      );
    return [counts(cols, false), counts(rows, true)];
  }
  if (matrix.kind === 'dense' && matrix.hasNoZeros) return [filled(rows, cols), filled(cols, rows)];
  return bothProducts(matrix, filled(rows, 1), filled(cols, 1), { scale: 1 / (matrix.largest || 1), power: 0 });
}

/** The middle of the ratios of `now` to `before`, or undefined if they differ too much. */
function commonRatio(now: Float64Array, before: Float64Array): number | undefined {
  let [least, greatest] = [Infinity, 0];
  for (let i = 0; i < now.length; i++) {
    least = Math.min(least, now[i] / before[i]);
    greatest = Math.max(greatest, now[i] / before[i]);
    if (!(greatest < PROPORTIONAL * least)) return undefined;
  }
  return (least + greatest) / 2;
}
