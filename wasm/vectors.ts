// Vectors have room for an even number of entries, so an update may run one past the last.
import { lanesSum, multiplyAdd } from './lanes';

export function combine1(out: usize, bytes: usize, a: f64, u: usize): void {
  const byA = f64x2.splat(a);
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, f64x2.mul(byA, v128.load(u + i)));
}

export function combine2(out: usize, bytes: usize, a: f64, u: usize, b: f64, v: usize): void {
  const byA = f64x2.splat(a);
  const byB = f64x2.splat(b);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(out + i, multiplyAdd<f64>(f64x2.mul(byA, v128.load(u + i)), byB, v128.load(v + i)));
  }
}

export function combine3(out: usize, bytes: usize, a: f64, u: usize, b: f64, v: usize, c: f64, w: usize): void {
  const byA = f64x2.splat(a);
  const byB = f64x2.splat(b);
  const byC = f64x2.splat(c);
  for (let i: usize = 0; i < bytes; i += 16) {
    const two = multiplyAdd<f64>(f64x2.mul(byA, v128.load(u + i)), byB, v128.load(v + i));
    v128.store(out + i, multiplyAdd<f64>(two, byC, v128.load(w + i)));
  }
}

function difference(a: usize, b: usize, i: usize): v128 {
  return b ? f64x2.sub(v128.load(a + i), v128.load(b + i)) : v128.load(a + i);
}

/** (a − b)·(c − d). The address 0 stands for a vector of zeros. */
export function dot(bytes: usize, a: usize, b: usize, c: usize, d: usize): f64 {
  let sum = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) sum = multiplyAdd<f64>(sum, difference(a, b, i), difference(c, d, i));
  const last = i < bytes ? f64x2.extract_lane(f64x2.mul(difference(a, b, i), difference(c, d, i)), 0) : 0;
  return lanesSum<f64>(sum) + last;
}

/** out += factor·terms, with nothing written past the last entry. */
export function addScaled(out: usize, bytes: usize, factor: f64, terms: usize): void {
  combine2(out, bytes & ~15, 1, out, factor, terms);
  const last = bytes - 8;
  if (bytes & 8) store<f64>(out + last, load<f64>(out + last) + factor * load<f64>(terms + last));
}

/** out = scale·diagonal∘v + addend. The address 0 stands for a vector of zeros. */
export function multiplyDiagonal(out: usize, bytes: usize, scale: f64, diagonal: usize, v: usize, addend: usize): void {
  const scales = f64x2.splat(scale);
  for (let i: usize = 0; i < bytes; i += 16) {
    const product = f64x2.mul(v128.load(diagonal + i), v128.load(v + i));
    v128.store(out + i, multiplyAdd<f64>(addend ? v128.load(addend + i) : f64x2.splat(0), scales, product));
  }
}
