import type { EntrywiseFunction } from '../../../backend/entrywise.js';

/** What holds of a function all over an interval. */
export interface Traits {
  readonly convex: boolean;
  readonly concave: boolean;
  readonly rising: boolean;
  readonly falling: boolean;
}

const NONE: Traits = { convex: false, concave: false, rising: false, falling: false };
export const CONVEX_RISING: Traits = { ...NONE, convex: true, rising: true };

/** The traits of multiplying by a factor between `least` and `greatest`. */
export function ofScaling(least: number, greatest: number): Traits {
  return { convex: true, concave: true, rising: least >= 0, falling: greatest <= 0 };
}

export function ofBoth(a: Traits, b: Traits): Traits {
  return {
    convex: a.convex && b.convex,
    concave: a.concave && b.concave,
    rising: a.rising && b.rising,
    falling: a.falling && b.falling,
  };
}

/**
 * The traits of a function between `low` and `high`, with `second` as its other argument. A logarithm or a root counts
 * as −∞ where it is undefined, which keeps it concave and rising.
 */
export function traitsOf(name: EntrywiseFunction, low: number, high: number, second: number): Traits {
  switch (name) {
    case 'exp':
    case 'softplus':
      return CONVEX_RISING;
    case 'log':
    case 'sqrt':
      return { ...NONE, concave: true, rising: true };
    case 'square':
    case 'huber':
      return ofPower(2, low, high);
    case 'reciprocal':
      return ofPower(-1, low, high);
    case 'power':
      return ofPower(second, low, high);
    case 'tanh':
    case 'sigmoid':
      return { convex: high <= 0, concave: low >= 0, rising: true, falling: false };
    case 'clip':
      return { ...NONE, rising: true };
    case 'sin':
      return ofSine(low, high);
    case 'cos':
      return ofSine(low + Math.PI / 2, high + Math.PI / 2);
    default:
      return NONE;
  }
}

function ofPower(p: number, low: number, high: number): Traits {
  const positive = { convex: p >= 1 || p <= 0, concave: p >= 0 && p <= 1, rising: p >= 0, falling: p <= 0 };
  if (low >= 0 || (p > 0 && p < 1)) return positive;
  if (!Number.isInteger(p) || (p < 0 && !(high < 0))) return NONE;
  const negative =
    p % 2 === 0
      ? { ...positive, rising: positive.falling, falling: positive.rising }
      : { ...positive, convex: positive.concave, concave: positive.convex };
  return high <= 0 ? negative : ofBoth(positive, negative);
}

function ofSine(low: number, high: number): Traits {
  /** Whether the interval lies in the half turn that starts at this many quarter turns. */
  const liesAfter = (quarters: number): boolean => {
    const start = (quarters * Math.PI) / 2;
    const turns = 2 * Math.PI * Math.floor((low - start) / (2 * Math.PI));
    return Math.abs(low) < 1e6 && high <= start + turns + Math.PI;
  };
  return { convex: liesAfter(2), concave: liesAfter(0), rising: liesAfter(-1), falling: liesAfter(1) };
}
