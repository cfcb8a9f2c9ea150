import { cpu } from '../../backend/cpu/backend.js';
import { imageOf } from '../../backend/cpu/products.js';
import { combine } from '../../backend/cpu/vectors.js';
import { denseRow } from '../../backend/matrix.js';
import { inRanges, type Task } from '../../base/task.js';
import { assemble, type Visit } from '../../linalg/assemble.js';
import { gram } from '../../linalg/gram.js';
import type { SecondOrder } from '../../methods/exact/newton-finish.js';
import { leastStepWork } from '../../methods/exact/newton-plan.js';
import type { Point } from '../../model/point.js';
import { reals } from '../../sets/box.js';
import { simplex } from '../../sets/simplex.js';
import { l2Gradient } from './fit.js';
import { lossProgram } from './losses.js';
import type { StandardForm } from './standard-form.js';

/** The local model holds the samples that have weight, and this many of the largest losses for each feature. */
const CANDIDATES = 20;

/** f(x + d, v) to second order: Σ vᵢ·(lossᵢ + lossᵢ′·aᵢᵀd) + ½·Σ yᵢ·lossᵢ″·(aᵢᵀd)², and the two quadratic terms. */
export function secondOrder({ fit, variables }: StandardForm): SecondOrder {
  const { features, labels, loss, l2, ridge, penalty, cap } = fit;
  const { rows, cols } = features;
  const candidates = Math.min(CANDIDATES * cols, rows);

  function stepWork({ y }: Point): number {
    const count = Math.min(
      y.reduce((sum: number, weight: number): number => sum + Number(weight > 0), candidates),
      rows,
    );
    return leastStepWork(count + cols, (features.data.length * count) / rows) + cols ** 3 / 6;
  }

  function* modelAt(at: Point): ReturnType<SecondOrder['modelAt']> {
    const { x, y } = variables.enter(at);
    const [scores, losses, slopes] = [imageOf(features, x), new Float64Array(rows), new Float64Array(rows)];
    const writeLosses = lossProgram(cpu, loss, labels);
    writeLosses(losses, scores);
    writeLosses(slopes, scores, new Float64Array(rows).fill(1));
    const least = losses.slice().sort()[rows - candidates];
    const kept = [...y.keys()].filter((i: number): boolean => y[i] > 0 || losses[i] >= least);
    const scratch = new Float64Array(cols);
    const coupling = yield* assemble(
      kept.length,
      cols,
      (visit: Visit): Task<void> =>
        inRanges(kept.length, cols, (first: number, end: number): void => {
          for (let k = first; k < end; k++) {
            const i = kept[k];
            const row = denseRow(features, i, scratch);
            for (let j = 0; j < cols; j++) if (row[j] !== 0) visit(k, j, slopes[i] * row[j]);
          }
        }),
    );
    const curvature = (slope: number): number => (loss === 'squared' ? 1 : Math.abs(slope) * (1 - Math.abs(slope)));
    const sums = yield* gram(features, (i: number): number => y[i] * curvature(slopes[i]));
    if (ridge) combine(sums, 1, sums, 1, yield* gram(ridge.matrix, (): number => 1));
    else for (let j = 0; j < cols; j++) sums[j * cols + j] += l2;
    const l2Slope = new Float64Array(cols);
    l2Gradient(fit, cpu)(l2Slope, x);
    const hessian = yield* assemble(cols, cols, (visit: Visit): undefined => {
      for (let j = 0; j < cols; j++) for (let k = 0; k < cols; k++) visit(j, k, sums[j * cols + k]);
    });
    return {
      game: {
        sets: { x: reals(cols), y: simplex(kept.length, { cap }) },
        coupling,
        rowPlayer: 'y',
        hessians: { x: hessian, y: penalty },
        linear: { x: l2Slope, y: Float64Array.from(kept, (i: number): number => -losses[i]) },
      },
      restore(point: Point): Point {
        const all = new Float64Array(rows);
        for (const [k, i] of kept.entries()) all[i] = point.y[k];
        return variables.restore({ x: combine(x.slice(), 1, x, 1, point.x), y: all });
      },
    };
  }

  return { stepWork, modelAt };
}
