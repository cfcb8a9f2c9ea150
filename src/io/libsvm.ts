import { MAX_DIMENSION } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { quote } from './messages.js';
import { numberOnLine, wholeNumberOnLine } from './numbers.js';
import { wordsByLine } from './text.js';
import { Triplets } from './triplets.js';
import type { RawSamples } from './types.js';

/** Reads lines of `label index:value ...`. Indices count from 1, or from 0 if a 0 occurs, as scikit-learn writes. */
export function readLibsvm(text: string): RawSamples {
  const triplets = new Triplets();
  const targets: string[] = [];
  const lines: number[] = [];
  let first = 1;
  let last = -1;
  for (const { line, words } of wordsByLine(text, '#')) {
    const [target, ...features] = words;
    if (target.includes(':')) throw new InputError(`Line ${line} starts with ${quote(target)}: its label is missing.`);
    const seen = new Set<number>();
    for (const feature of features) {
      const parts = feature.split(':');
      if (parts.length !== 2) throw new InputError(`Line ${line}: expected index:value, but found ${quote(feature)}.`);
      if (parts[0] === 'qid') continue;
      const index = wholeNumberOnLine(parts[0], line, 'the index of a feature');
      if (index >= MAX_DIMENSION) {
        throw new InputError(`Line ${line}: the index ${index} is too large: the limit is ${MAX_DIMENSION - 1}.`);
      }
      if (seen.has(index)) throw new InputError(`Line ${line} gives feature ${index} twice.`);
      seen.add(index);
      first = Math.min(first, index);
      last = Math.max(last, index);
      triplets.add(targets.length, index, numberOnLine(parts[1], line));
    }
    targets.push(target);
    lines.push(line);
  }
  if (last < 0) throw new InputError('The file has no features. Each line should read like "+1 1:0.5 3:-2".');
  const byIndex = triplets.toCsr(targets.length, last + 1);
  return {
    features: { ...byIndex, cols: last + 1 - first, indices: Uint32Array.from(byIndex.indices, (at) => at - first) },
    featureNames: first === 0 ? Array.from({ length: last + 1 }, (_, index) => `feature ${index}`) : undefined,
    targets,
    placeOf: (sample) => `line ${lines[sample]}`,
  };
}
