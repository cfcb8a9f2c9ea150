export function lanesSum<T>(lanes: v128): T {
  const pair = v128.extract_lane<T>(lanes, 0) + v128.extract_lane<T>(lanes, 1);
  if (sizeof<T>() === 8) return <T>pair;
  return <T>(pair + <T>f32x4.extract_lane(lanes, 2) + <T>f32x4.extract_lane(lanes, 3));
}

export function multiplyAdd<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

export function clear(start: usize, bytes: usize): void {
  // memory.fill goes a byte at a time in shared memory.
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(start + at, i32x4.splat(0));
  for (; at < bytes; at += 4) store<i32>(start + at, 0);
}

/** Stores a pair, or only its first half if the vector ends in the middle of the pair. */
export function storeWithin(start: usize, i: usize, bytes: usize, pair: v128): void {
  if (i + 8 < bytes) v128.store(start + i, pair);
  else v128.store64_lane(start + i, pair, 0);
}
