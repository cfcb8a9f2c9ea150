import type { Condition, Scalar, Stored } from '../scalar.js';
import type { Slice } from './slice.js';

export type Value = Scalar | Condition;

/** A scalar in a slice: its first word, or the one at `index`. */
export interface Cell extends Stored {
  readonly slice: Slice;
  readonly index?: Scalar;
}

/** Returns the slices that the values are computed from. */
export function sourcesOf(values: readonly Value[]): Slice[] {
  const seen = new Set<Value>();
  const slices: Slice[] = [];
  const visit = (value: Value): void => {
    if (typeof value !== 'object' || seen.has(value)) return;
    seen.add(value);
    if (value.operator === 'stored') {
      const { slice, index = 0 } = value as Cell;
      slices.push(slice);
      visit(index);
    } else {
      value.operands.forEach(visit);
    }
  };
  values.forEach(visit);
  return slices;
}
