import { cpu } from '../../backend/cpu/backend.js';
import { dot, largest, norm } from '../../backend/cpu/vectors.js';
import { columnSizes, type StoredMatrix } from '../../backend/matrix.js';
import { type Loss, type Operations, upload, type Vec } from '../../backend/types.js';
import { rowLengths } from '../../linalg/magnitude-products.js';
import type { Text } from '../../message.js';
import { NewtonFinish } from '../../methods/exact/newton-finish.js';
import type { Recipe } from '../../recipe.js';
import { reals } from '../../sets/box.js';
import type { ConvexSet } from '../../sets/set.js';
import { simplex } from '../../sets/simplex.js';
import { Lazy, type Task } from '../../task.js';
import {
  blockSmoothness,
  type ChangeOfVariables,
  type ExactFinish,
  type Gradient,
  type Magnitudes,
  type Model,
  type Smoothness,
} from '../model.js';
import type { Evaluation, Pair, Point } from '../point.js';
import { type Basis, inBasis } from '../wrappers/rescaled.js';
import { remarksOn } from './remarks.js';
import { secondOrder } from './second-order.js';
import { weightBasis } from './weight-basis.js';

/** The largest second derivative of each loss in the score, and the largest first derivative where there is one. */
const LOSS_BOUNDS: Record<Loss, { readonly bend: number; readonly slope?: number }> = {
  logistic: { bend: 1 / 4, slope: 1 },
  squared: { bend: 1 },
  sigmoid: { bend: 1 / (6 * Math.sqrt(3)), slope: 1 / 4 },
};

/** f(x, y) = Σ yᵢ·lossᵢ(x) + ½·l2·‖x‖² − ½·penalty·‖y − 1/n‖². */
export class RobustModel implements Model {
  readonly sets: Pair<ConvexSet>;
  readonly muX: number | undefined;
  readonly matrices: readonly StoredMatrix[];
  readonly recipe: Recipe;
  private basis: Lazy<Basis | undefined> | undefined;
  private readonly longestRow: number;
  private readonly frobenius: number;
  private readonly featureSizes: Float64Array;

  constructor(
    private readonly features: StoredMatrix,
    private readonly labels: Float64Array,
    private readonly loss: Loss,
    private readonly l2: number,
    /** The penalty. */
    readonly muY: number,
    /** The most weight that one sample may have. */
    private readonly cap: number,
  ) {
    this.sets = { x: reals(features.cols), y: simplex(features.rows, { cap }) };
    this.muX = loss === 'sigmoid' ? undefined : l2;
    this.matrices = [features];
    this.recipe = ['robust', features, labels, loss, l2, muY, cap];
    this.featureSizes = columnSizes(features);
    const lengths = rowLengths(features);
    [this.frobenius, this.longestRow] = [norm(lengths), largest(lengths)];
  }

  field(ops: Operations): Pair<Gradient> {
    const { features, loss, l2, muY: penalty } = this;
    const n = features.rows;
    const labels = upload(ops, this.labels);
    const uniform = upload(ops, new Float64Array(n).fill(1 / n));
    const scores = ops.vector(n);
    const samples = ops.vector(n);
    return {
      x(out: Vec, x: Vec, y: Vec): void {
        ops.multiply(scores, 1, features, x);
        ops.sampleLoss(samples, loss, scores, labels, y);
        ops.combine(out, l2, x);
        ops.multiplyTransposed(out, 1, features, samples, out);
      },
      y(out: Vec, y: Vec, x: Vec): void {
        ops.multiply(scores, 1, features, x);
        ops.sampleLoss(samples, loss, scores, labels);
        ops.combine(out, penalty, y, -penalty, uniform, -1, samples);
      },
    };
  }

  *rescaled(): Task<ChangeOfVariables | undefined> {
    const score = this.loss === 'squared' ? largest(this.labels) || 1 : 4;
    // A typical sample bends the loss far less than the largest feature at the loss's sharpest point would.
    const ridge = this.l2 / (LOSS_BOUNDS[this.loss].bend / 16);
    this.basis ??= new Lazy(weightBasis(this.features, this.featureSizes, score, ridge, 1 / this.cap));
    const basis = yield* this.basis.get();
    return basis && inBasis(this, basis);
  }

  /** A classifier's losses are of size 1 in any units. Squared ones are as large as they are, short of a perfect fit. */
  magnitudesAt({ x, y, field }: Evaluation): Magnitudes {
    const { l2, muY: penalty, featureSizes, labels } = this;
    const meanLoss = penalty * (dot(y, y) - 1 / y.length) - dot(y, field.y);
    const loss = this.loss === 'squared' ? Math.max(meanLoss, 0) + (1e-8 * dot(labels, labels)) / y.length : 1 / 2;
    const slope = LOSS_BOUNDS[this.loss].slope ?? Math.sqrt(2 * loss);
    const sizes = {
      x: featureSizes.map((size: number, j: number): number => slope * size + l2 * Math.abs(x[j])),
      y: y.map((weight: number): number => loss + penalty * weight),
    };
    // Under a small l2, the gap's term ‖g‖²/2μ overstates the error, so it may be larger.
    const value = loss + (l2 * dot(x, x)) / 2;
    return { field: sizes, value: value + Math.min(dot(sizes.x, sizes.x) / (200 * l2) || 0, 100 * value) };
  }

  exactFinishes(onCpu: boolean, gradientWork: number): ExactFinish[] {
    const { features, labels, loss, l2, muY: penalty, cap } = this;
    if (!onCpu || loss === 'sigmoid') return [];
    return [new NewtonFinish(secondOrder({ features, labels, loss, l2, penalty, cap }), gradientWork)];
  }

  remarks(at: Evaluation, certificate: number): Text[] {
    const [losses, zeroLosses] = [this.losses(at.x), this.losses(new Float64Array(at.x.length))];
    return remarksOn(at, { losses, zeroLosses, l2: this.l2, penalty: this.muY }, this.muX ? certificate : 0);
  }

  losses(x: Float64Array): Float64Array {
    const losses = new Float64Array(this.features.rows);
    cpu.multiply(losses, 1, this.features, x);
    cpu.sampleLoss(losses, this.loss, losses, this.labels);
    return losses;
  }

  value({ x, y }: Point): number {
    const tilt = y.map((weight: number): number => weight - 1 / y.length);
    return dot(y, this.losses(x)) + (this.l2 * dot(x, x) - this.muY * dot(tilt, tilt)) / 2;
  }

  bounds({ x }: Point): Smoothness {
    const { bend } = LOSS_BOUNDS[this.loss];
    return blockSmoothness(bend * this.longestRow ** 2 + this.l2, this.muY, this.largestSlope(x) * this.frobenius);
  }

  termSizes({ x, y }: Point): Pair<number> {
    const score = this.largestScore(x);
    const slope = this.largestSlope(x);
    return {
      x: (LOSS_BOUNDS[this.loss].bend * score + slope) * this.longestRow + this.l2 * norm(x),
      y: slope * score * Math.sqrt(y.length) + this.muY * norm(y),
    };
  }

  /** A bound on Σ|aᵢⱼ·xⱼ| for every sample i. */
  private largestScore(x: Float64Array): number {
    return Math.min(this.longestRow * norm(x), dot(this.featureSizes, x.map(Math.abs)));
  }

  private largestSlope(x: Float64Array): number {
    return LOSS_BOUNDS[this.loss].slope ?? this.largestScore(x) + largest(this.labels);
  }
}
