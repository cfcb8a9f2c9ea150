import { bothProducts, MAGNITUDES } from '../../backend/cpu/both-products.js';
import { unitNear } from '../../backend/cpu/operand.js';
import { imageOf } from '../../backend/cpu/products.js';
import { scaled } from '../../backend/cpu/vectors.js';
import { columnSizes, type StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { matrixProduct } from '../../linalg/matrix-product.js';

/** An elimination adds to one column some multiples of other columns, which stay as they are. */
export interface Elimination {
  readonly column: number;
  readonly multiples: readonly (readonly [column: number, factor: number])[];
}

/** Linear combinations of the user's features that can make the same predictions. */
export class Columns {
  /** The largest magnitude in each column, where the l2 term counts as further samples. */
  readonly sizes: Float64Array;

  constructor(
    readonly features: StoredMatrix,
    /** The l2 term's curvature, in units of the loss's. */
    readonly ridge: number,
    private readonly featureSizes: Float64Array,
    private readonly posedSizes: Float64Array = featureSizes,
    /**
     * The matrices that map weights of these columns to the user's, and back. Absent if the columns are the user's own.
     */
    readonly change?: { readonly toPosed: StoredMatrix; readonly fromPosed: StoredMatrix },
  ) {
    this.sizes = this.sizesWith(ridge);
  }

  sizesWith(ridge: number): Float64Array {
    const weights = this.change && columnSizes(this.change.toPosed);
    return this.featureSizes.map((size: number, j: number): number =>
      Math.hypot(size, Math.sqrt(ridge) * (weights?.[j] ?? 1)),
    );
  }

  /** For each column, the rounding of the terms that it is a sum of. */
  rounding(): Float64Array {
    const { change, posedSizes, sizes } = this;
    return scaled(Number.EPSILON, change ? bothProducts(change.toPosed, posedSizes, sizes, MAGNITUDES)[1] : posedSizes);
  }

  toPosed(weights: Float64Array): Float64Array {
    return this.change ? imageOf(this.change.toPosed, weights) : weights;
  }

  fromPosed(weights: Float64Array): Float64Array {
    return this.change ? imageOf(this.change.fromPosed, weights) : weights;
  }

  gradientFromPosed(gradient: Float64Array): Float64Array {
    return this.change ? imageOf(this.change.toPosed, gradient, true) : gradient;
  }

  /** Applies the eliminations, and normalises the columns that result. */
  *eliminate(eliminations: readonly Elimination[], dependent: readonly number[] = []): Task<Columns> {
    const { cols } = this.features;
    const step = (sign: number): Task<StoredMatrix> =>
      assembleSparse(cols, cols, (visit: Visit): undefined => {
        for (let j = 0; j < cols; j++) visit(j, j, 1);
        for (const { column, multiples } of eliminations)
          for (const [other, factor] of multiples) visit(other, column, sign * factor);
      });
    const eliminated = yield* this.times(yield* step(1), yield* step(-1));
    return yield* eliminated.normalised(new Set(dependent));
  }

  /** Scales each column to a size near 1, and leaves out the dependent ones and those that are only rounding. */
  *normalised(dependent?: ReadonlySet<number>): Task<Columns> {
    const [{ sizes }, rounding] = [this, this.rounding()];
    const kept = [...sizes.keys()].filter((j: number): boolean => sizes[j] >= rounding[j] && !dependent?.has(j));
    const forward = yield* assembleSparse(sizes.length, kept.length, (visit: Visit): undefined => {
      for (const [k, j] of kept.entries()) visit(j, k, 1 / unitNear(sizes[j] || 1));
    });
    const back = yield* assembleSparse(kept.length, sizes.length, (visit: Visit): undefined => {
      for (const [k, j] of kept.entries()) visit(k, j, unitNear(sizes[j] || 1));
    });
    return yield* this.times(forward, back);
  }

  private *times(forward: StoredMatrix, back: StoredMatrix): Task<Columns> {
    const { change } = this;
    const features = yield* matrixProduct(this.features, forward);
    const toPosed = change ? yield* matrixProduct(change.toPosed, forward) : forward;
    const fromPosed = change ? yield* matrixProduct(back, change.fromPosed) : back;
    return new Columns(features, this.ridge, columnSizes(features), this.posedSizes, { toPosed, fromPosed });
  }
}
