import { boundAt, type SliceRegion } from '../region.js';

// A bracket of doubles cannot be halved more often than this, and each recentring gains 15 of their 630 digits.
const MAX_PASSES = 2200;
const MAX_RECENTRINGS = 44;
const TOLERANCE = 1024 * Number.EPSILON;
/** Sums go by blocks. In one long sum of equal terms, rounding errors add up and no θ meets the tolerance. */
const BLOCK = 512;

/**
 * Projection onto {lower ≤ v ≤ upper, Σv = total}: v ← clamp(v − θ), with θ the root of the piecewise linear
 * excess(θ) = Σ clamp(v − θ) − total. Newton's method inside a bracket finds it in a few linear passes, and in two
 * from the last call's θ. shaders/fused/threshold.wgsl is the GPU's form.
 */
export class SliceProjector {
  protected theta = 0;
  private excess = 0;
  private lost = 0;
  private free = 0;
  private magnitude = 0;
  /** Whether 0 ≤ v is the only bound. Loops without branches then run six times faster, as zeros are unpredictable. */
  private readonly plain: boolean;
  /** Whether the latest pass used the loops without branches. They are given up if their sum overflows. */
  private branchless = false;

  constructor(private readonly region: SliceRegion) {
    this.plain = region.lower === 0 && region.upper === Infinity;
  }

  /** Projects v in place. With a step of 0, a feasible point stays as it is, exact zeros included. */
  readonly project = (v: Float64Array, step: number): void => {
    const { start, length } = this.region;
    if (!(step > 0)) this.theta = 0;
    // When θ dwarfs the result, its last bit is too coarse: subtract it and solve again for the rest.
    for (let round = 0; round < MAX_RECENTRINGS && !this.search(v); round++) {
      for (let i = start; i < start + length; i++) v[i] -= this.theta;
      this.theta = 0;
    }
    this.clamp(v, this.excess / Math.max(this.free, 1));
  };

  /** Adds a block of entries to the excess at θ and to its slope. */
  protected sum(v: Float64Array, from: number, to: number): void {
    if (this.branchless) this.sumPositive(v, from, to);
    else this.sumClamped(v, from, to);
  }

  protected record(sum: number, magnitude: number, free: number): void {
    // Kahan's summation.
    const term = sum - this.lost;
    const excess = this.excess + term;
    this.lost = Number.isFinite(excess) ? excess - this.excess - term : 0;
    this.excess = excess;
    this.magnitude += magnitude;
    this.free += free;
  }

  /** Sets v to clamp(v − θ), and takes `leftover` from each entry that is not on a bound. */
  protected clamp(v: Float64Array, leftover: number): void {
    const { theta } = this;
    const { start, length, lower, upper } = this.region;
    if (this.branchless) {
      for (let i = start; i < start + length; i++) {
        const shifted = v[i] - theta;
        v[i] = positivePart(shifted - leftover * +(shifted > 0));
      }
      return;
    }
    for (let i = 0; i < length; i++) {
      const shifted = v[start + i] - theta;
      const low = boundAt(lower, i);
      const high = boundAt(upper, i);
      v[start + i] = Math.min(Math.max(shifted > low && shifted < high ? shifted - leftover : shifted, low), high);
    }
  }

  /** Moves θ towards the root. Returns false if θ is as near as a double can be and the excess is still large. */
  private search(v: Float64Array): boolean {
    let low = -Infinity;
    let high = Infinity;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      this.measure(v, this.plain);
      if (this.plain && !(this.magnitude < Infinity)) this.measure(v, false);
      const negligible = TOLERANCE * Math.min(this.magnitude, Number.MAX_VALUE);
      // An excess of NaN also ends the search.
      if (!(Math.abs(this.excess) > negligible)) return true;
      if (this.excess > 0) low = this.theta;
      else high = this.theta;
      let next = this.theta + this.excess / this.free;
      if (next === this.theta) return false;
      if (!(next > low && next < high)) {
        if (low === -Infinity) low = this.outerLimit(v, -1);
        if (high === Infinity) high = this.outerLimit(v, 1);
        next = low / 2 + high / 2;
        if (!(next > low && next < high)) return false;
      }
      this.theta = next;
    }
    return false;
  }

  private measure(v: Float64Array, branchless: boolean): void {
    const { length, total } = this.region;
    this.branchless = branchless;
    this.excess = this.lost = this.magnitude = this.free = 0;
    for (let from = 0; from < length; from += BLOCK) this.sum(v, from, Math.min(from + BLOCK, length));
    this.excess -= total;
  }

  private sumPositive(v: Float64Array, from: number, to: number): void {
    const { theta } = this;
    const { start } = this.region;
    let sum = 0;
    let free = 0;
    for (let i = start + from; i < start + to; i++) {
      sum += positivePart(v[i] - theta);
      free += +(v[i] > theta);
    }
    this.record(sum, sum, free);
  }

  private sumClamped(v: Float64Array, from: number, to: number): void {
    const { theta } = this;
    const { start, lower, upper } = this.region;
    let sum = 0;
    let magnitude = 0;
    let free = 0;
    for (let i = from; i < to; i++) {
      let value = v[start + i] - theta;
      if (value <= boundAt(lower, i)) value = boundAt(lower, i);
      else if (value >= boundAt(upper, i)) value = boundAt(upper, i);
      else free++;
      sum += value;
      magnitude += Math.abs(value);
    }
    this.record(sum, magnitude, free);
  }

  /** Returns a θ above the root (side 1) or below it (side −1). */
  private outerLimit(v: Float64Array, side: number): number {
    const { start, length, lower, total } = this.region;
    let extreme = -Infinity;
    let room = total;
    for (let i = 0; i < length; i++) {
      extreme = Math.max(extreme, side * (v[start + i] - boundAt(lower, i)));
      room -= boundAt(lower, i);
    }
    return side * (extreme + 2 * room);
  }
}

function positivePart(value: number): number {
  return 0.5 * (value + Math.abs(value));
}
