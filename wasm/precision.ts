import { lanesSum } from './lanes';

/** Stores at `out` the least and the greatest entry, which are not finite unless every entry is. Returns whether any is 0. */
export function extremes(start: usize, bytes: usize, out: usize): bool {
  let least = v128.load64_splat(start + bytes - 8);
  let greatest = least;
  let zeros = f64x2.sub(least, least);
  let isZero = f64x2.eq(least, f64x2.splat(0));
  for (let at = start; at + 16 <= start + bytes; at += 16) {
    const pair = v128.load(at);
    least = f64x2.pmin(pair, least);
    greatest = f64x2.pmax(pair, greatest);
    zeros = v128.or(zeros, f64x2.sub(pair, pair));
    isZero = v128.or(isZero, f64x2.eq(pair, f64x2.splat(0)));
  }
  const doubt = lanesSum<f64>(zeros);
  store<f64>(out, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) + doubt);
  store<f64>(out, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)) + doubt, 8);
  return v128.any_true(isZero);
}

export function largest(start: usize, bytes: usize): f64 {
  let most = f64x2.splat(0);
  let other = most;
  let at = start;
  for (; at + 32 <= start + bytes; at += 32) {
    most = f64x2.pmax(most, f64x2.abs(v128.load(at)));
    other = f64x2.pmax(other, f64x2.abs(v128.load(at, 16)));
  }
  for (; at < start + bytes; at += 8) most = f64x2.pmax(most, f64x2.abs(v128.load64_zero(at)));
  most = f64x2.pmax(most, other);
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

function narrowed(pair: v128, scales: v128, least: v128): v128 {
  const scaled = f64x2.mul(pair, scales);
  return f32x4.demote_f64x2_zero(v128.andnot(scaled, f64x2.lt(f64x2.abs(scaled), least)));
}

/** Stores scale·from as f32s, and as 0 what is below `least`. `to` may be `from`. */
export function narrow(to: usize, from: usize, count: usize, scale: f64, least: f64): void {
  const scales = f64x2.splat(scale);
  const bound = f64x2.splat(least);
  let i: usize = 0;
  for (; i + 2 <= count; i += 2)
    v128.store64_lane(to + (i << 2), narrowed(v128.load(from + (i << 3)), scales, bound), 0);
  if (i < count) v128.store32_lane(to + (i << 2), narrowed(v128.load64_zero(from + (i << 3)), scales, bound), 0);
}

/** Turns numbers of type T into Float64s, in place. Every kernel gives its results as Float64s. */
export function widen<T>(start: usize, count: usize): void {
  if (sizeof<T>() === 8) return;
  let i = count;
  if (i & 1) {
    i--;
    store<f64>(start + (i << 3), <f64>load<f32>(start + (i << 2)));
  }
  while (i > 0) {
    i -= 2;
    v128.store(start + (i << 3), f64x2.promote_low_f32x4(v128.load64_zero(start + (i << 2))));
  }
}
