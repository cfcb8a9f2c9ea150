import { dot, sum } from '../../backend/cpu/vectors.js';
import { mention, message, type Text } from '../../base/message.js';
import type { Point } from '../../model/point.js';

/** A mean loss this large overwhelms a penalty of n, which suits losses of about 1. */
const LARGE_LOSS = 10;

interface Outcome {
  /** Each sample's loss under the fitted model, and under zero weights. */
  readonly losses: Float64Array;
  readonly zeroLosses: Float64Array;
  readonly l2: number;
  readonly penalty: number;
}

/** Warnings for an answer that is right, and probably not what was meant. */
export function remarksOn({ x, y }: Point, { losses, zeroLosses, l2, penalty }: Outcome, gap: number): Text[] {
  const n = y.length;
  const [atZero, meanLoss] = [dot(y, zeroLosses), sum(losses) / n];
  const gain = atZero - dot(y, losses) - (l2 * dot(x, x)) / 2;
  const weighed = 1 / dot(y, y);
  const isFierce = weighed < n / 2;
  const remarks: Text[] = [];
  if (atZero > 0 && Math.abs(gain) <= Math.min(Math.max(2 * gap, 1e-7 * atZero), 1e-4 * atZero)) {
    const cause =
      weighed < 0.9 * n
        ? message`The adversary can put its weight on samples that contradict each other. Raise ${mention('worst')} or ${mention('penalty')}.`
        : message`The features do not predict the labels, or ${mention('l2')} is too large for their units.`;
    remarks.push(message`The answer is the zero model: no weights do better than none. ${cause}`);
  }
  if (penalty > 0 && isFierce && meanLoss >= LARGE_LOSS && n * meanLoss >= LARGE_LOSS * penalty) {
    const mild = Number((n * meanLoss).toPrecision(1)).toExponential();
    remarks.push(message`In these units the losses, about ${meanLoss.toPrecision(2)}, dwarf the penalty, so the adversary
      weighs only about ${Math.round(weighed)} of the ${n} samples. For a mild one, set ${mention('penalty')} to
      ${mild.replace('+', '')}.`);
  }
  return remarks;
}
