// biome-ignore lint/style/useImportType: AssemblyScript has no imports of types alone.
import { Magnitude, Nonzero, powerOfTwo, Signed, Square } from './entries';
import { clear, lanesSum, multiplyAdd } from './lanes';

function read<Power>(entries: v128, scales: v128): v128 {
  if (sizeof<Power>() === sizeof<Signed>()) return entries;
  const scaled = f64x2.mul(entries, scales);
  if (sizeof<Power>() === sizeof<Square>()) return f64x2.mul(scaled, scaled);
  if (sizeof<Power>() === sizeof<Magnitude>()) return f64x2.abs(scaled);
  return v128.and(f64x2.ne(scaled, f64x2.splat(0)), f64x2.splat(1));
}

function weightOf(left: usize, i: usize, rows: usize): v128 {
  return i < rows ? v128.load64_splat(left + (i << 3)) : f64x2.splat(0);
}

/**
 * Stores matrix·right at `out`, and matrixᵀ·left after it, reading each entry once. Rows go in three streams, which
 * prefetch better than one. Past the last row, they repeat it with weight 0.
 */
function pass<Power>(out: usize, matrix: usize, rows: usize, cols: usize, left: usize, right: usize, scale: f64): void {
  const width = cols << 3;
  const whole = width & ~15;
  const byColumn = out + (rows << 3);
  const scales = f64x2.splat(scale);
  const third = (rows + 2) / 3;
  clear(byColumn, width);
  for (let i0: usize = 0; i0 < third; i0++) {
    const i1 = min(i0 + third, rows - 1);
    const i2 = min(i1 + third, rows - 1);
    const row0 = matrix + i0 * width;
    const row1 = matrix + i1 * width;
    const row2 = matrix + i2 * width;
    const weight0 = weightOf(left, i0, rows);
    const weight1 = weightOf(left, i0 + third, rows);
    const weight2 = weightOf(left, i0 + 2 * third, rows);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    for (let j: usize = 0; j < whole; j += 16) {
      const factors = v128.load(right + j);
      const pair0 = read<Power>(v128.load(row0 + j), scales);
      const pair1 = read<Power>(v128.load(row1 + j), scales);
      const pair2 = read<Power>(v128.load(row2 + j), scales);
      sum0 = multiplyAdd<f64>(sum0, pair0, factors);
      sum1 = multiplyAdd<f64>(sum1, pair1, factors);
      sum2 = multiplyAdd<f64>(sum2, pair2, factors);
      const column = multiplyAdd<f64>(v128.load(byColumn + j), pair0, weight0);
      v128.store(byColumn + j, multiplyAdd<f64>(multiplyAdd<f64>(column, pair1, weight1), pair2, weight2));
    }
    if (whole < width) {
      const factor = v128.load64_zero(right + whole);
      const last0 = read<Power>(v128.load64_zero(row0 + whole), scales);
      const last1 = read<Power>(v128.load64_zero(row1 + whole), scales);
      const last2 = read<Power>(v128.load64_zero(row2 + whole), scales);
      sum0 = multiplyAdd<f64>(sum0, last0, factor);
      sum1 = multiplyAdd<f64>(sum1, last1, factor);
      sum2 = multiplyAdd<f64>(sum2, last2, factor);
      const column = multiplyAdd<f64>(v128.load64_zero(byColumn + whole), last0, weight0);
      v128.store64_lane(
        byColumn + whole,
        multiplyAdd<f64>(multiplyAdd<f64>(column, last1, weight1), last2, weight2),
        0,
      );
    }
    store<f64>(out + (i0 << 3), lanesSum<f64>(sum0));
    store<f64>(out + (i1 << 3), lanesSum<f64>(sum1));
    store<f64>(out + (i2 << 3), lanesSum<f64>(sum2));
  }
}

/** A power from 0 to 2 applies to the magnitudes of scale·matrix. A negative one leaves the entries as they are. */
function passAt(power: i32, out: usize, a: usize, m: usize, n: usize, left: usize, right: usize, scale: f64): void {
  if (power < 0) pass<Signed>(out, a, m, n, left, right, scale);
  else if (power === 0) pass<Nonzero>(out, a, m, n, left, right, scale);
  else if (power === 1) pass<Magnitude>(out, a, m, n, left, right, scale);
  else pass<Square>(out, a, m, n, left, right, scale);
}

/** One band of rows gives its piece of the product, and then its term of the transposed one. `left` is followed by `right`. */
export function bothProducts(
  chunk: usize,
  out: usize,
  matrix: usize,
  rows: usize,
  cols: usize,
  height: usize,
  left: usize,
  exponent: i32,
  power: i32,
): void {
  const first = chunk * height;
  const band = matrix + ((first * cols) << 3);
  const results = out + ((chunk * (height + cols)) << 3);
  const count = min(height, rows - first);
  passAt(power, results, band, count, cols, left + (first << 3), left + (rows << 3), powerOfTwo(exponent));
}
