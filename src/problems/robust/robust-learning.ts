import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { checkChoice, checkKeys, checkNonnegative, describe, readVector } from '../../input/checks.js';
import { readMatrix } from '../../input/matrix.js';
import type { Matrix } from '../../input/types.js';
import { type Problem, problemOf } from '../../model/problem.js';
import type { Loss } from './losses.js';
import { RobustModel } from './robust-model.js';

/** The parts of a {@link robustLearning} problem. */
export interface RobustLearningOptions {
  /** A row aᵢ for each sample. For an intercept, add a constant column. */
  readonly features: Matrix;
  /** −1 or +1 for each sample; any numbers under the `'squared'` loss. */
  readonly labels: ArrayLike<number>;
  /** With s = aᵢᵀx: log(1 + e^(−label·s)), ½(s − label)², or the nonconvex 1/(1 + e^(label·s)). */
  readonly loss: 'logistic' | 'squared' | 'sigmoid';
  /** The weight of ½‖x‖². Default 0. A convex loss gets a gap certificate only when this is above 0. */
  readonly l2?: number;
  /** The weight of ½‖y − 1/n‖², which holds the adversary near equal weights. Default 0. */
  readonly penalty?: number;
  /** Caps each weight at 1/worst, so that the adversary takes the mean of the `worst` largest losses. Default 1. */
  readonly worst?: number;
}

/** A linear model x against an adversary y who weights the samples. */
export interface RobustLearning extends Problem {
  /** Each sample's loss under the model x. */
  losses(x: ArrayLike<number>): Float64Array;
}

/** f(x, y) = Σ yᵢ·lossᵢ(x) + ½·l2·‖x‖² − ½·penalty·‖y − 1/n‖², with y on the simplex. */
export function robustLearning(options: RobustLearningOptions): RobustLearning {
  checkKeys('robustLearning', options, ['features', 'labels', 'loss', 'l2', 'penalty', 'worst']);
  const { matrix } = readMatrix('features', options.features);
  const { rows, cols } = matrix;
  const loss = checkChoice<Loss>('loss', options.loss, ['logistic', 'squared', 'sigmoid']);
  const labels = readVector('labels', options.labels, { length: rows, because: `features has ${rows} rows` });
  const stray = loss === 'squared' ? -1 : labels.findIndex((label: number): boolean => Math.abs(label) !== 1);
  if (stray >= 0) {
    throw new InputError(message`labels[${stray}] is ${labels[stray]}. The '${loss}' loss takes labels of -1 and +1:
      recode them.`);
  }
  const { worst = 1 } = options;
  if (typeof worst !== 'number' || !(worst >= 1 && worst <= rows)) {
    throw new InputError(`worst is ${describe(worst)}. Give a number of samples, from 1 to ${rows}.`);
  }
  const l2 = checkNonnegative('l2', options.l2 ?? 0);
  const penalty = checkNonnegative('penalty', options.penalty ?? 0);
  const model = new RobustModel(matrix, labels, loss, l2, penalty, 1 / worst);
  return Object.assign(problemOf('robustLearning', model), {
    losses: (x: ArrayLike<number>): Float64Array =>
      model.losses(readVector('x', x, { length: cols, because: `features has ${cols} columns` })),
  });
}
