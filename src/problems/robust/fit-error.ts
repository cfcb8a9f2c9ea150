import { imageOf } from '../../backend/cpu/products.js';
import { absolute, difference, dot, extremes, largest, norm, scaled } from '../../backend/cpu/vectors.js';
import { mention, message, type Text } from '../../base/message.js';
import type { Measurement } from '../../certificates/rounding.js';
import type { Magnitudes } from '../../model/model.js';
import type { Evaluation } from '../../model/point.js';
import { REACHABLE } from '../../model/thresholds.js';
import type { ColumnRanges } from './column-ranges.js';
import type { Fit } from './fit.js';
import { LOSSES } from './losses.js';
import { type StandardForm, spreadOf } from './standard-form.js';

/** A sum is taken to be off by this many units in the last place of its terms. */
const ROUNDING_STEPS = 4;
/** In a converged fit, the predictions' rounding error is at most this share of their spread. */
const MOST_BLUR = 1e-4;
/** The loss of a perfect fit counts as this share of the targets' squared spread. */
const LEAST_LOSS = 1e-8;

/** The scales of a fit's errors at one point. None grows with an offset of the features or the targets. */
interface Scales {
  readonly value: number;
  readonly slope: number;
  /** The loss's typical slope in the score, which unlike `slope` includes any offset that the fit leaves. */
  readonly fullSlope: number;
  readonly spread: number;
}

/**
 * Judges a fit by its predictions. The gradient is taken along "moves": directions of the weights that change the
 * scores by uncorrelated amounts of size 1. So it is the same for all features that can make the same predictions.
 */
export class FitError {
  private readonly spread: number;
  /** For each move, the rounding of the terms that it is a sum of. */
  private readonly moveRounding: Float64Array;
  /** Half the range of each feature, or its size if it is constant. */
  private readonly featureSpreads: Float64Array;

  constructor(
    private readonly posed: Fit,
    private readonly form: StandardForm,
    { radii }: ColumnRanges,
    private readonly featureSizes: Float64Array,
  ) {
    this.spread = posed.loss === 'squared' ? spreadOf(posed.labels) : 1;
    this.featureSpreads = radii.map((radius: number, j: number): number => radius || featureSizes[j]);
    this.moveRounding = scaled(ROUNDING_STEPS, this.alongMoves(form.columns.rounding(), absolute));
  }

  magnitudesAt(at: Evaluation): Magnitudes {
    const { l2, penalty } = this.posed;
    const scales = this.scalesAt(at);
    const { value, slope } = scales;
    const field = {
      x: this.featureSpreads.map((size: number): number => slope * size),
      y: at.y.map((weight: number): number => value + penalty * weight),
    };
    return {
      field,
      // Under a small l2, the gap's term ‖g‖²/2μ overstates the error, so it may be larger.
      value: value + Math.min(dot(field.x, field.x) / (200 * l2) || 0, 100 * value),
      errorAt: (point: Evaluation): number => this.errorAt(point, scales),
    };
  }

  /** Measures progress by the gradient along the moves and by what the adversary could gain, against fixed scales. */
  progressAt(at: Evaluation): Measurement {
    const { spread, posed } = this;
    const slope = LOSSES[posed.loss].slope ?? Math.sqrt(2 * Math.abs(dot(at.y, this.lossesAt(at))));
    const gainUnit = spread ** 2 + posed.penalty / at.y.length;
    const scoreRounding = this.scoreRoundingAt(at);
    const rounding = (scoreRounding + slope * largest(this.moveRounding)) / spread + (slope * scoreRounding) / gainUnit;
    return {
      value: norm(this.gradientAlongMoves(at)) / spread + Math.max(this.gainAt(at), 0) / gainUnit + rounding,
      floor: REACHABLE * (rounding + Number.EPSILON),
    };
  }

  whyStalled(at: Evaluation): Text | undefined {
    const blur = this.blurAt(at, this.scalesAt(at));
    if (blur <= MOST_BLUR) return undefined;
    return message`Rounding blurs the predictions by ${blur.toPrecision(1)} of their spread, since they are small
      differences of large terms. Centre the features and targets, drop a feature that others nearly determine, or raise
      ${mention('l2')}.`;
  }

  /**
   * A classifier's losses are of size 1 in any units. Squared losses are capped by the spread of targets and residuals.
   */
  private scalesAt({ x, y }: Evaluation): Scales {
    const { features, labels, loss, l2 } = this.posed;
    const [{ slope }, ridge] = [LOSSES[loss], (l2 * dot(x, x)) / 2];
    if (slope !== undefined) return { value: 1 / 2 + ridge, slope, fullSlope: slope, spread: 1 };
    const residuals = difference(imageOf(features, x), labels);
    const { least, greatest } = extremes(residuals);
    const spread = Math.max(this.spread, greatest / 2 - least / 2);
    let meanLoss = LEAST_LOSS * this.spread ** 2;
    for (let i = 0; i < y.length; i++) meanLoss += (y[i] * residuals[i] ** 2) / 2;
    const fullSlope = Math.sqrt(2 * meanLoss);
    return { value: Math.min(meanLoss + ridge, spread ** 2), slope: Math.min(fullSlope, spread), fullSlope, spread };
  }

  /** The relative error beyond what rounding explains. It is 1 if rounding leaves the predictions in doubt. */
  private errorAt(at: Evaluation, scales: Scales): number {
    const { value, slope, fullSlope } = scales;
    if (!(this.blurAt(at, scales) <= MOST_BLUR)) return 1;
    const scoreRounding = this.scoreRoundingAt(at);
    const excesses = this.gradientAlongMoves(at).map((entry: number, k: number): number =>
      Math.max(Math.abs(entry) - scoreRounding - fullSlope * this.moveRounding[k], 0),
    );
    const gain = this.gainAt(at) - 2 * fullSlope * scoreRounding;
    const error = Math.max(largest(excesses) / slope, gain / (value + this.posed.penalty / at.y.length));
    return Number.isNaN(error) ? Infinity : error;
  }

  private gradientAlongMoves({ field }: Evaluation): Float64Array {
    return this.alongMoves(this.form.columns.gradientFromPosed(field.x));
  }

  private gainAt({ y, field }: Evaluation): number {
    return this.form.variables.model.sets.y.descent(y, field.y);
  }

  private lossesAt({ y, field }: Evaluation): Float64Array {
    return y.map((weight: number, i: number): number => this.posed.penalty * (weight - 1 / y.length) - field.y[i]);
  }

  private blurAt(at: Evaluation, { fullSlope, spread }: Scales): number {
    return (this.scoreRoundingAt(at) + fullSlope * largest(this.moveRounding)) / spread;
  }

  private scoreRoundingAt({ x }: Evaluation): number {
    return ROUNDING_STEPS * Number.EPSILON * dot(this.featureSizes, absolute(x));
  }

  /** The components of a vector along each move. Without a Gram factor, each move is a single column. */
  private alongMoves(v: Float64Array, adjust?: (move: Float64Array) => Float64Array): Float64Array {
    const { factor, columns } = this.form;
    if (!factor) return v.map((entry: number, j: number): number => entry / (columns.sizes[j] || 1));
    return Float64Array.from(factor.inverse, (move: Float64Array): number => dot(adjust?.(move) ?? move, v));
  }
}
