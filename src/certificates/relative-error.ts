import type { Magnitudes } from '../problems/model.js';
import { type Evaluation, type Pair, SIDES } from '../problems/point.js';
import { piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';

/**
 * How far a point is from the optimality conditions, in a way that no change of units alters. Each entry of the gradient
 * is either a residual, judged against its own terms, or is held by a bound. What the point could gain by reaching those
 * bounds, and what the residuals are worth at its own size, is judged against the terms of f.
 */
export function relativeError(sets: Pair<ConvexSet>, at: Evaluation, terms: Magnitudes): number {
  if (terms.errorAt) return terms.errorAt(at);
  let [residual, gain] = [0, 0];
  for (const side of SIDES) {
    const { lower, upper, blocks } = piecesOf(sets[side]);
    const [point, gradient, sizes] = [at[side], at.field[side], terms.field[side]];
    const judge = (start: number, end: number, toBounds: number): void => {
      let [worst, worth] = [0, 0];
      for (let i = start; i < end; i++) {
        worst = Math.max(worst, ratio(Math.abs(gradient[i]), sizes[i]));
        worth += Math.abs(gradient[i] * point[i]);
      }
      const held = ratio(toBounds, terms.value) <= Math.max(worst, ratio(worth, terms.value));
      residual = held ? residual : Math.max(residual, worst);
      gain += held ? toBounds : worth;
    };
    let i = 0;
    for (const { region, set } of [...blocks, { region: { start: point.length, length: 0 }, set: undefined }]) {
      for (; i < region.start; i++) {
        if (gradient[i] !== 0) judge(i, i + 1, gradient[i] * (point[i] - (gradient[i] > 0 ? lower : upper)[i]));
      }
      i += region.length;
      if (set) judge(region.start, i, set.descent(point.subarray(region.start, i), gradient.subarray(region.start, i)));
    }
  }
  const error = Math.max(residual, ratio(gain, terms.value));
  return Number.isNaN(error) ? Infinity : error;
}

function ratio(part: number, whole: number): number {
  return part <= 0 ? 0 : part / whole;
}
