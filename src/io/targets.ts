import { InputError } from '../base/errors.js';
import { message, type Text } from '../base/message.js';
import { quote, quoteAll, setting } from './messages.js';
import { typedNumber } from './numbers.js';
import { rivalSpellings } from './spellings.js';
import { nameKey } from './table/cell.js';
import type { RawSamples, ReadSamplesOptions, Samples } from './types.js';

/** Turns labels as the file spells them into ±1, or into the numbers of a regression. */
export function readTargets(
  samples: RawSamples,
  options: ReadSamplesOptions,
  notes: Text[],
): Pick<Samples, 'labels' | 'classes'> {
  const { targets, placeOf } = samples;
  const missing = targets.findIndex((target) => /^(?:|nan|n\/?a|\?|#n\/a)$/i.test(String(target)));
  if (missing >= 0) throw new InputError(`The label at ${placeOf(missing)} is missing. Fill it in, or remove the row.`);
  // Labels that differ only in case are one class, unless the file has no other labels.
  const asWritten = targets.map(keyOf);
  const fold = (key: string | number): string | number =>
    typeof key === 'string' && !isTwoWithCase ? nameKey(key) : key;
  const isTwoWithCase = new Set(asWritten).size === 2 && new Set(asWritten.map(nameKey)).size === 1;
  const keys = asWritten.map(fold);
  const text = keys.findIndex((key) => typeof key === 'string');
  if (options.regression && text < 0 && options.positive === undefined)
    return { labels: Float64Array.from(keys, Number) };

  const rivals = !isTwoWithCase && rivalSpellings(asWritten.filter((key) => typeof key === 'string'));
  if (rivals) notes.push(`The labels ${rivals} were read as one class.`);
  const distinct = [...new Set(keys)];
  const spelling = (key: string | number): string => String(targets[keys.indexOf(key)]);
  if (distinct.length < 2 || (distinct.length > 2 && options.positive === undefined)) {
    if (options.regression && text >= 0) {
      throw new InputError(`The label at ${placeOf(text)}, ${quote(targets[text])}, is not a finite number.`);
    }
    const third = distinct.length > 2 ? `; the third first stands at ${placeOf(keys.indexOf(distinct[2]))}` : '';
    throw new InputError(message`The labels must be of two classes, but there ${third ? 'are' : 'is'}
      ${distinct.length} (${quoteAll(distinct.slice(0, 5).map(spelling))}${distinct.length > 5 ? ', ...' : ''})${third}.
      Choose their column with ${setting('label')}, take one class against the rest with ${setting('positive')}, or fit numbers with --loss squared (option regression: true).`);
  }
  distinct.sort((a, b) => (text < 0 ? Number(a) - Number(b) : String(a).localeCompare(String(b), 'en')));
  const positive = options.positive === undefined ? distinct[1] : fold(keyOf(options.positive));
  if (!distinct.includes(positive)) {
    throw new InputError(message`${setting('positive')} must be one of the classes
      ${quoteAll(distinct.map(spelling))}.`);
  }
  return {
    labels: Float64Array.from(keys, (key) => (key === positive ? 1 : -1)),
    classes: [
      distinct.length > 2 ? `not ${spelling(positive)}` : spelling(distinct[1 - distinct.indexOf(positive)]),
      spelling(positive),
    ],
  };
}

/** "+1", "1" and "1.0" are one class. */
function keyOf(target: string | number): string | number {
  if (typeof target === 'number') return target;
  const value = typedNumber(target);
  const number = Number.isNaN(value) ? typedNumber(target, 'comma') : value;
  return Number.isNaN(number) ? target : number;
}
