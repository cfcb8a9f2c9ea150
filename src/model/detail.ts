import { difference, norm } from '../backend/cpu/vectors.js';
import { alongSimplices, piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';
import { type Evaluation, type Pair, type Point, SIDES } from './point.js';

/** Margins are often this much smaller than their terms with no offset at all, through ordinary cancellation. */
const CANCELLATION = 100;
/** A margin is told from an error of the point if it is this many times that error, and at least `LEAST_MARGIN`. */
const CLEARANCE = 100;
const LEAST_MARGIN = 1e-9;
/** The margins are summed up by this quantile. It is low because slack bounds may give most of them. */
const QUANTILE = 0.1;

/**
 * Measures how much of a problem's numbers is offset. The terms of a sum grow when the origin moves, but widths, distances
 * to bounds and slacks do not. Their ratios to the terms therefore show what share of the terms is the problem's own detail:
 * about 1e-6 for a box of width 1 that lies 1e6 from the origin, and 1 where there is no sign of an offset.
 */
export class Detail {
  private narrowest = 1;
  private readonly margins: number[] = [];
  private readonly least: number;

  /** `error` is the point's own error as a share of the terms. */
  constructor(error: number) {
    this.least = Math.max(CLEARANCE * error, LEAST_MARGIN);
  }

  get share(): number {
    const sorted = Float64Array.from(this.margins).sort();
    return Math.min(this.narrowest, CANCELLATION * (sorted[Math.floor(QUANTILE * sorted.length)] ?? 1));
  }

  /** Takes in a quantity that no shift changes, and the terms that it was computed from. */
  addMargin(margin: number, terms: number): void {
    if (margin > this.least * terms) this.margins.push(Math.min(margin / terms, 1));
  }

  /** Takes in the widths of a set, and the distances from a point to its bounds. */
  addSet(set: ConvexSet, point: Float64Array): void {
    const { lower, upper, blocks } = piecesOf(set);
    const addWidth = (width: number, size: number): void => {
      if (width > 0) this.narrowest = Math.min(this.narrowest, (2 * width) / size);
    };
    for (let i = 0; i < lower.length; i++) {
      addWidth(upper[i] - lower[i], Math.abs(point[i]));
      const distance = Math.min(point[i] - lower[i], upper[i] - point[i]);
      if (distance < Math.abs(point[i])) this.addMargin(distance, Math.abs(point[i]));
    }
    for (const { region, set: block } of blocks)
      addWidth(block.diameter, norm(point.subarray(region.start, region.start + region.length)));
  }
}

/**
 * The share of the gradient's terms that is detail, going by the sets and by the entries that bounds hold. It is above 1
 * only if they rule an offset out.
 */
export function detailAt(sets: Pair<ConvexSet>, at: Evaluation, terms: Point, error: number): number {
  const detail = new Detail(error);
  const boundedStakes: number[] = [];
  let [total, count] = [0, 0];
  for (const side of SIDES) {
    const { lower, upper, blocks } = piecesOf(sets[side]);
    const [point, gradient, sizes] = [at[side], alongSimplices(sets[side], at[side], at.field[side]), terms[side]];
    const widths = difference(upper, lower);
    for (const { region, set } of blocks) widths.fill(set.diameter, region.start, region.start + region.length);
    detail.addSet(sets[side], point);
    for (let i = 0; i < point.length; i++) {
      const isHeld = point[i] === (gradient[i] > 0 ? lower : upper)[i];
      if (isHeld && widths[i] > 0) detail.addMargin(Math.abs(gradient[i]), sizes[i]);
      if (widths[i] > 0 && widths[i] < Infinity && sizes[i] > 0) boundedStakes.push(widths[i] * sizes[i]);
      if (!isHeld && widths[i] > 0) [total, count] = [total + Math.abs(point[i]) * sizes[i], count + 1];
    }
  }
  // An unbounded coordinate has no width, but its offset shows in terms that dwarf those of the bounded ones.
  const sorted = Float64Array.from(boundedStakes).sort();
  const ratioAt = (quantile: number): number => (sorted[Math.floor(quantile * sorted.length)] * count) / total;
  const share = Math.min(detail.share, CANCELLATION * ratioAt(QUANTILE) || 1);
  // Where the bounded coordinates show that there is no offset, no digits need be held in reserve for one.
  const isRuledOut = share === 1 && ratioAt(1 - QUANTILE) < CANCELLATION;
  return isRuledOut ? Math.min(CANCELLATION * ratioAt(QUANTILE), CANCELLATION) ** 2 || 1 : share;
}
