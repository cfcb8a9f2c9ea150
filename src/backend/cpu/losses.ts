import type { Loss } from '../types.js';

/** Each has loops of its own: a call for each sample would cost a third of their time. */
interface LossLoops {
  values(out: Float64Array, scores: Float64Array, labels: Float64Array): void;
  /** The derivatives in the scores, times the weights. */
  slopes(out: Float64Array, scores: Float64Array, labels: Float64Array, weights: Float64Array): void;
}

/** 1/(1 + eᵐ). An overflow gives the limit, 0. */
function falling(margin: number): number {
  return 1 / (1 + Math.exp(margin));
}

/** shaders/fused/sample-loss.wgsl is the GPU's form. */
export const LOSSES: Record<Loss, LossLoops> = {
  logistic: {
    values(out: Float64Array, scores: Float64Array, labels: Float64Array): void {
      for (let i = 0; i < out.length; i++) {
        const size = Math.abs(scores[i]);
        // max(−margin, 0), without a branch that the signs would mispredict.
        out[i] = (size - labels[i] * scores[i]) / 2 + Math.log1p(Math.exp(-size));
      }
    },
    slopes(out: Float64Array, scores: Float64Array, labels: Float64Array, weights: Float64Array): void {
      for (let i = 0; i < out.length; i++)
        out[i] = weights[i] === 0 ? 0 : -weights[i] * labels[i] * falling(labels[i] * scores[i]);
    },
  },
  squared: {
    values(out: Float64Array, scores: Float64Array, labels: Float64Array): void {
      for (let i = 0; i < out.length; i++) out[i] = (scores[i] - labels[i]) ** 2 / 2;
    },
    slopes(out: Float64Array, scores: Float64Array, labels: Float64Array, weights: Float64Array): void {
      for (let i = 0; i < out.length; i++) out[i] = weights[i] === 0 ? 0 : weights[i] * (scores[i] - labels[i]);
    },
  },
  sigmoid: {
    values(out: Float64Array, scores: Float64Array, labels: Float64Array): void {
      for (let i = 0; i < out.length; i++) out[i] = falling(labels[i] * scores[i]);
    },
    slopes(out: Float64Array, scores: Float64Array, labels: Float64Array, weights: Float64Array): void {
      for (let i = 0; i < out.length; i++) {
        const tail = weights[i] === 0 ? 0 : falling(Math.abs(scores[i]));
        out[i] = -weights[i] * labels[i] * tail * (1 - tail);
      }
    },
  },
};
