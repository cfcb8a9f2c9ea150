// A bound is an address and a mask for offsets from it: all ones for a vector, 0 for a pair that serves every entry.
import { lanesSum, multiplyAdd, storeWithin } from './lanes';

/** Clamps a pair of values. A NaN stays NaN. */
function clamp(value: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, lower), upper);
}

function between(value: v128, lower: v128, upper: v128): v128 {
  return v128.and(f64x2.gt(value, lower), f64x2.lt(value, upper));
}

/** out = clamp(point − step·gradient). */
export function clampStep(
  out: usize,
  bytes: usize,
  lower: usize,
  lowerMask: usize,
  upper: usize,
  upperMask: usize,
  point: usize,
  step: f64,
  gradient: usize,
): void {
  const back = f64x2.splat(-step);
  for (let i: usize = 0; i < bytes; i += 16) {
    const moved = multiplyAdd<f64>(v128.load(point + i), back, v128.load(gradient + i));
    storeWithin(out, i, bytes, clamp(moved, v128.load(lower + (i & lowerMask)), v128.load(upper + (i & upperMask))));
  }
}

/** Stores at `sums` the sum of clamp(v − θ), that of its magnitudes, and how many entries no bound holds. */
export function clampedSums(
  v: usize,
  bytes: usize,
  lower: usize,
  lowerMask: usize,
  upper: usize,
  upperMask: usize,
  theta: f64,
  sums: usize,
): void {
  const shift = f64x2.splat(theta);
  let sum = f64x2.splat(0);
  let magnitude = sum;
  let free = sum;
  for (let i: usize = 0; i < bytes; i += 16) {
    const value = f64x2.sub(v128.load(v + i), shift);
    const low = v128.load(lower + (i & lowerMask));
    const high = v128.load(upper + (i & upperMask));
    let clamped = clamp(value, low, high);
    let inside = between(value, low, high);
    if (i + 8 === bytes) {
      clamped = f64x2.replace_lane(clamped, 1, 0);
      inside = i64x2.replace_lane(inside, 1, 0);
    }
    sum = f64x2.add(sum, clamped);
    magnitude = f64x2.add(magnitude, f64x2.abs(clamped));
    free = i64x2.sub(free, inside);
  }
  store<f64>(sums, lanesSum<f64>(sum));
  store<f64>(sums, lanesSum<f64>(magnitude), 8);
  store<f64>(sums, <f64>(i64x2.extract_lane(free, 0) + i64x2.extract_lane(free, 1)), 16);
}

/** v = clamp(v − θ), with `leftover` taken from each entry that no bound holds. */
export function clampShifted(
  v: usize,
  bytes: usize,
  lower: usize,
  lowerMask: usize,
  upper: usize,
  upperMask: usize,
  theta: f64,
  leftover: f64,
): void {
  const shift = f64x2.splat(theta);
  const share = f64x2.splat(leftover);
  for (let i: usize = 0; i < bytes; i += 16) {
    const value = f64x2.sub(v128.load(v + i), shift);
    const low = v128.load(lower + (i & lowerMask));
    const high = v128.load(upper + (i & upperMask));
    storeWithin(v, i, bytes, clamp(f64x2.sub(value, v128.and(share, between(value, low, high))), low, high));
  }
}
