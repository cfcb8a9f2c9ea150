import { InputError, type RobustLearningOptions, robustLearning } from '../index.js';
import { formatDigits, formatValue } from '../io/digits.js';
import { type ReadSamplesOptions, readSamples, type Samples } from '../io/index.js';
import { count, quote } from '../io/messages.js';
import type { RunFlags } from './flags.js';
import { readInput, readOptions } from './input.js';
import { certificateFact, columns, listVector } from './listing.js';
import { run } from './run.js';
import type { Task } from './task.js';

type FitFlags = RunFlags & ReadSamplesOptions & Omit<RobustLearningOptions, 'features' | 'labels'>;

/** `saddlepoint fit` */
export function fitCommand(path: string, flags: FitFlags): Promise<void> {
  return run(path, flags, async () => {
    const { label, ignore, positive, intercept, loss } = flags;
    const options = { ...readOptions(path, flags), label, ignore, positive, intercept, regression: loss === 'squared' };
    return fitTask(await readSamples(await readInput(path, flags.format), options), flags);
  });
}

function fitTask({ features, labels, featureNames, classes, notes }: Samples, flags: FitFlags): Task {
  const { loss, l2, worst, intercept = false } = flags;
  const { rows, cols } = features;
  if (worst !== undefined && worst > rows)
    throw new InputError(`--worst is ${worst}, but there are only ${rows} samples.`);
  // A penalty of n keeps the adversary as strong whatever the number of samples.
  const penalty = flags.penalty ?? (worst === undefined ? rows : 0);
  const problem = robustLearning({ features, labels, loss, l2, penalty, worst });
  const ownFeatures = cols - Number(intercept);
  const ownNames = featureNames ?? Array.from({ length: ownFeatures }, (_, at) => `feature ${at + 1}`);
  const names = intercept ? [...ownNames, '(intercept)'] : ownNames;
  const model = { loss, l2, penalty, worst, intercept };
  const heading = [
    `${count(rows, 'sample')}, ${count(ownFeatures, 'feature')}; ${loss} loss, l2 ${l2}, penalty ${penalty}${worst ? `, worst ${worst}` : ''}.`,
    ...(classes ? [`A positive score predicts ${quote(classes[1])}, a negative one ${quote(classes[0])}.`] : []),
  ];
  return {
    problem,
    labels: { x: names },
    notes,
    report(solution) {
      const losses = problem.losses(solution.x);
      const meanLoss = losses.reduce((sum, sample) => sum + sample, 0) / rows;
      const worstCaseLoss = losses.reduce((sum, sample, at) => sum + solution.y[at] * sample, 0);
      const largestLoss = losses.reduce((most, sample) => Math.max(most, sample), 0);
      const weights = { name: 'weight', values: solution.x, labels: names };
      return {
        fields: { model, featureNames: names, classes, meanLoss, worstCaseLoss, largestLoss },
        parts: [weights, { name: 'sample', values: solution.y }],
        paragraphs: [
          heading,
          columns([
            ['Objective', formatValue(solution.value, solution)],
            certificateFact(solution),
            ['Mean loss', formatDigits(meanLoss)],
            ['Worst-case loss', `${formatDigits(worstCaseLoss)} (under the adversary's weights on the samples)`],
            ['Largest loss', `${formatDigits(largestLoss)} (of one sample)`],
          ]),
          listVector('Weights', weights),
        ],
      };
    },
  };
}
