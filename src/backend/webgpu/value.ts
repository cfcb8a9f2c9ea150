import type { Condition, Scalar, Stored } from '../scalar.js';
import type { Slice } from './slice.js';

export type Value = Scalar | Condition;

/** A scalar in a slice: its first word, or the one at `index`. */
export interface Cell extends Stored {
  readonly slice: Slice;
  readonly index?: Scalar;
  /** Whether the scalar is instead the sum of the slice, to which each workgroup of a grid gave one word. */
  readonly inParts?: boolean;
}

/** Returns the cells that the values are computed from. */
export function cellsOf(values: readonly Value[]): Cell[] {
  const seen = new Set<Value>();
  const cells: Cell[] = [];
  const visit = (value: Value): void => {
    if (typeof value !== 'object' || seen.has(value)) return;
    seen.add(value);
    if (value.operator === 'stored') {
      cells.push(value as Cell);
      visit((value as Cell).index ?? 0);
    } else {
      value.operands.forEach(visit);
    }
  };
  values.forEach(visit);
  return cells;
}
