import type { EntrywiseStep } from '../../backend/entrywise.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';

export type Loss = 'logistic' | 'squared' | 'sigmoid';

/** The largest second derivative of each loss in the score, and the largest first derivative where there is one. */
export const LOSSES: Record<Loss, { readonly curvature: number; readonly slope?: number }> = {
  logistic: { curvature: 1 / 4, slope: 1 },
  squared: { curvature: 1 },
  sigmoid: { curvature: 1 / (6 * Math.sqrt(3)), slope: 1 / 4 },
};

/** Writes each sample's loss or, given weights, its weighted derivative in the score. `out` may not be an input. */
export type LossProgram = (out: Vec, scores: Vec, weights?: Vec) => void;

export function lossProgram(ops: Operations, loss: Loss, labels: Float64Array): LossProgram {
  const uploaded = upload(ops, labels);
  const value: EntrywiseStep[] = [{ name: `${loss}Loss`, args: [0, 1] }];
  const slope: EntrywiseStep[] = [{ name: `${loss}Slope`, args: [0, 1, 2] }];
  return (out: Vec, scores: Vec, weights?: Vec): void => {
    if (weights) ops.entrywise(out, slope, [scores, uploaded, weights], []);
    else ops.entrywise(out, value, [scores, uploaded], []);
  };
}
