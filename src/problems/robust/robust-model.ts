import { cpu } from '../../backend/cpu/backend.js';
import { imageOf } from '../../backend/cpu/products.js';
import { dot, largest, norm } from '../../backend/cpu/vectors.js';
import { columnSizes, type StoredMatrix } from '../../backend/matrix.js';
import type { Operations } from '../../backend/types.js';
import type { Text } from '../../base/message.js';
import { Lazy, type Task } from '../../base/task.js';
import { rowLengths } from '../../linalg/row-lengths.js';
import { NewtonFinish } from '../../methods/exact/newton-finish.js';
import {
  blockSmoothness,
  type ChangeOfVariables,
  type ExactFinish,
  type Gradient,
  type Magnitudes,
  type Model,
  type Smoothness,
  type UserView,
} from '../../model/model.js';
import { asPosed, DefaultParts, offer } from '../../model/parts.js';
import type { Evaluation, Pair, Point } from '../../model/point.js';
import type { ConvexSet } from '../../sets/set.js';
import { columnRanges } from './column-ranges.js';
import { type Fit, fieldOf, setsOf } from './fit.js';
import { FitError } from './fit-error.js';
import { LOSSES, type Loss, lossProgram } from './losses.js';
import { remarksOn } from './remarks.js';
import { secondOrder } from './second-order.js';
import { type StandardForm, standardForm } from './standard-form.js';
import { workingVariables } from './working-variables.js';

/** f(x, y) = Σ yᵢ·lossᵢ(x) + ½·l2·‖x‖² − ½·penalty·‖y − 1/n‖². */
export class RobustModel extends DefaultParts implements Model {
  readonly sets: Pair<ConvexSet>;
  readonly muX: number | undefined;
  readonly matrices: readonly StoredMatrix[];
  readonly user: UserView;
  private readonly fit: Fit;
  private standard: { readonly form: StandardForm; readonly error: FitError } | undefined;
  private working: Lazy<ChangeOfVariables | undefined> | undefined;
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
    cap: number,
  ) {
    super();
    this.fit = { features, labels, loss, l2, penalty: muY, cap };
    this.sets = setsOf(this.fit);
    this.muX = loss === 'sigmoid' ? undefined : l2;
    this.matrices = [features];
    this.user = asPosed(this);
    offer(this, {
      // Preparing gives this same model, which has its standard form from then on.
      setUp: {
        recipe: ['robust', features, labels, loss, l2, muY, cap],
        prepared: new Lazy(this.prepare()),
        rescaled: this.rescaled.bind(this),
      },
      proof: { bounds: this.bounds.bind(this), termSizes: this.termSizes.bind(this) },
      stopping: {
        magnitudesAt: this.magnitudesAt.bind(this),
        progressAt: (at: Evaluation) => (this.standard?.form.isPosed ? undefined : this.standard?.error.progressAt(at)),
        whyStalled: (at: Evaluation) => this.standard?.error.whyStalled(at),
      },
      strategy: { exactFinishes: this.exactFinishes.bind(this) },
      result: { remarks: this.remarks.bind(this) },
    });
    this.featureSizes = columnSizes(features);
    const lengths = rowLengths(features);
    [this.frobenius, this.longestRow] = [norm(lengths), largest(lengths)];
  }

  private *prepare(): Task<Model> {
    const ranges = yield* columnRanges(this.features);
    const form = yield* standardForm(this.fit, ranges, this.featureSizes);
    this.standard = { form, error: new FitError(this.fit, form, ranges, this.featureSizes) };
    return this;
  }

  field(ops: Operations): Pair<Gradient> {
    return fieldOf(this.fit, ops);
  }

  *rescaled(): Task<ChangeOfVariables | undefined> {
    this.working ??= this.standard && new Lazy(workingVariables(this.standard.form));
    return this.working && (yield* this.working.get());
  }

  /** A solve that is cut short in its set-up has nothing to judge a point by, so no point passes. */
  magnitudesAt(at: Evaluation): Magnitudes {
    return this.standard?.error.magnitudesAt(at) ?? { field: at.field, value: 0, errorAt: (): number => Infinity };
  }

  exactFinishes(_onCpu: boolean, gradientWork: number): ExactFinish[] {
    if (!this.standard || this.loss === 'sigmoid') return [];
    return [new NewtonFinish(secondOrder(this.standard.form), gradientWork)];
  }

  remarks(at: Evaluation, certificate: number): Text[] {
    const [losses, zeroLosses] = [this.losses(at.x), this.losses(new Float64Array(at.x.length))];
    return remarksOn(at, { losses, zeroLosses, l2: this.l2, penalty: this.muY }, this.muX ? certificate : 0);
  }

  losses(x: Float64Array): Float64Array {
    const losses = new Float64Array(this.features.rows);
    lossProgram(cpu, this.loss, this.labels)(losses, imageOf(this.features, x));
    return losses;
  }

  value({ x, y }: Point): number {
    const tilt = y.map((weight: number): number => weight - 1 / y.length);
    return dot(y, this.losses(x)) + (this.l2 * dot(x, x) - this.muY * dot(tilt, tilt)) / 2;
  }

  bounds({ x }: Point): Smoothness {
    const { curvature } = LOSSES[this.loss];
    return blockSmoothness(curvature * this.longestRow ** 2 + this.l2, this.muY, this.largestSlope(x) * this.frobenius);
  }

  termSizes({ x, y }: Point): Pair<number> {
    const score = this.largestScore(x);
    const slope = this.largestSlope(x);
    return {
      x: (LOSSES[this.loss].curvature * score + slope) * this.longestRow + this.l2 * norm(x),
      y: slope * score * Math.sqrt(y.length) + this.muY * norm(y),
    };
  }

  /** A bound on Σ|aᵢⱼ·xⱼ| for every sample i. */
  private largestScore(x: Float64Array): number {
    return Math.min(this.longestRow * norm(x), dot(this.featureSizes, x.map(Math.abs)));
  }

  private largestSlope(x: Float64Array): number {
    return LOSSES[this.loss].slope ?? this.largestScore(x) + largest(this.labels);
  }
}
