import type { Magnitudes } from '../model/model.js';
import { bothOf, type Evaluation, type Pair, type Side } from '../model/point.js';
import type { ConvexSet, Residuals } from '../sets/set.js';

/** A gradient's terms may be this many times a set's term before they count as an offset that hides it. */
const USUAL_RATIO = 100;

/** A point as the default test sees it: with the sets' terms in its field and in its magnitudes. */
export interface WithTerms {
  readonly at: Evaluation;
  readonly magnitudes: Magnitudes;
  /** The share of the magnitudes that is detail, going by the terms. It is Infinity if there are none. */
  readonly detail: number;
}

export function withTermResiduals(sets: Pair<ConvexSet>, at: Evaluation, magnitudes: Magnitudes): WithTerms {
  const { x, y } = bothOf((side: Side): Residuals | undefined =>
    sets[side].term?.residuals(sets[side], at[side], at.field[side], magnitudes.field[side]),
  );
  if (!x && !y) return { at, magnitudes, detail: Infinity };
  return {
    at: { ...at, field: { x: x?.residuals ?? at.field.x, y: y?.residuals ?? at.field.y } },
    magnitudes: {
      ...magnitudes,
      field: { x: x?.sizes ?? magnitudes.field.x, y: y?.sizes ?? magnitudes.field.y },
      value: magnitudes.value + (x?.stake ?? 0) + (y?.stake ?? 0),
    },
    detail: Math.min(USUAL_RATIO * Math.min(x?.share ?? 1, y?.share ?? 1), 1),
  };
}
