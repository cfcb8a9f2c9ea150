import type { StoredMatrix } from '../../backend/matrix.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import type { Gradient } from '../../model/model.js';
import type { Pair } from '../../model/point.js';
import { reals } from '../../sets/box.js';
import type { ConvexSet } from '../../sets/set.js';
import { simplex } from '../../sets/simplex.js';
import { type Loss, lossProgram } from './losses.js';

/** f(x, y) = Σ yᵢ·lossᵢ(x) + ½·l2·‖x‖² − ½·penalty·‖y − 1/n‖². */
export interface Fit {
  readonly features: StoredMatrix;
  readonly labels: Float64Array;
  readonly loss: Loss;
  readonly l2: number;
  readonly penalty: number;
  /** The most weight that one sample may have. */
  readonly cap: number;
  /** After a change of variables the l2 term is ½·‖matrix·x + offset‖² instead. */
  readonly ridge?: { readonly matrix: StoredMatrix; readonly offset: Float64Array };
}

export function setsOf({ features, cap }: Fit): Pair<ConvexSet> {
  return { x: reals(features.cols), y: simplex(features.rows, { cap }) };
}

export function fieldOf(fit: Fit, ops: Operations): Pair<Gradient> {
  const { features, loss, penalty } = fit;
  const n = features.rows;
  const writeLosses = lossProgram(ops, loss, fit.labels);
  const uniform = upload(ops, new Float64Array(n).fill(1 / n));
  const scores = ops.vector(n);
  const samples = ops.vector(n);
  const writeL2Gradient = l2Gradient(fit, ops);
  return {
    x(out: Vec, x: Vec, y: Vec): void {
      ops.multiply(scores, 1, features, x);
      writeLosses(samples, scores, y);
      writeL2Gradient(out, x);
      ops.multiplyTransposed(out, 1, features, samples, out);
    },
    y(out: Vec, y: Vec, x: Vec): void {
      ops.multiply(scores, 1, features, x);
      writeLosses(samples, scores);
      ops.combine(out, penalty, y, -penalty, uniform, -1, samples);
    },
  };
}

export function l2Gradient({ l2, ridge }: Fit, ops: Operations): (out: Vec, x: Vec) => void {
  if (!ridge) return (out: Vec, x: Vec): void => ops.combine(out, l2, x);
  const [offset, image] = [upload(ops, ridge.offset), ops.vector(ridge.matrix.rows)];
  return (out: Vec, x: Vec): void => {
    ops.multiply(image, 1, ridge.matrix, x, offset);
    ops.multiplyTransposed(out, 1, ridge.matrix, image);
  };
}
