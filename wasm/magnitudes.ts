import { clear, lanesSum, multiplyAdd, storeWithin } from './lanes';

function magnitude(entries: v128, scales: v128, power: i32): v128 {
  const size = f64x2.abs(f64x2.mul(entries, scales));
  if (power === 2) return f64x2.mul(size, size);
  return power === 1 ? size : v128.and(f64x2.ne(size, f64x2.splat(0)), f64x2.splat(1));
}

/** Loads a pair of entries, or the last entry of a row beside a 0. */
function pairAt(row: usize, j: usize, width: usize): v128 {
  return j + 8 < width ? v128.load(row + j) : v128.load64_zero(row + j);
}

function weightOf(left: usize, i: usize, rows: usize): v128 {
  return i < rows ? v128.load64_splat(left + (i << 3)) : f64x2.splat(0);
}

/**
 * `vectors` holds left, right, and then the results by row and by column. Rows go in three streams, which prefetch
 * better than one. Past the last row, they repeat it with weight 0.
 */
export function magnitudeProducts(
  matrix: usize,
  rows: usize,
  cols: usize,
  scale: f64,
  power: i32,
  vectors: usize,
): void {
  const width = cols << 3;
  const right = vectors + (rows << 3);
  const byRow = right + width;
  const byColumn = byRow + (rows << 3);
  const scales = f64x2.splat(scale);
  const third = (rows + 2) / 3;
  clear(byColumn, width);
  for (let i0: usize = 0; i0 < third; i0++) {
    const i1 = min(i0 + third, rows - 1);
    const i2 = min(i1 + third, rows - 1);
    const weight0 = weightOf(vectors, i0, rows);
    const weight1 = weightOf(vectors, i0 + third, rows);
    const weight2 = weightOf(vectors, i0 + 2 * third, rows);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    for (let j: usize = 0; j < width; j += 16) {
      const factors = pairAt(right, j, width);
      const sizes0 = magnitude(pairAt(matrix + i0 * width, j, width), scales, power);
      const sizes1 = magnitude(pairAt(matrix + i1 * width, j, width), scales, power);
      const sizes2 = magnitude(pairAt(matrix + i2 * width, j, width), scales, power);
      sum0 = multiplyAdd<f64>(sum0, sizes0, factors);
      sum1 = multiplyAdd<f64>(sum1, sizes1, factors);
      sum2 = multiplyAdd<f64>(sum2, sizes2, factors);
      let column = multiplyAdd<f64>(pairAt(byColumn, j, width), sizes0, weight0);
      column = multiplyAdd<f64>(multiplyAdd<f64>(column, sizes1, weight1), sizes2, weight2);
      storeWithin(byColumn, j, width, column);
    }
    store<f64>(byRow + (i0 << 3), lanesSum<f64>(sum0));
    store<f64>(byRow + (i1 << 3), lanesSum<f64>(sum1));
    store<f64>(byRow + (i2 << 3), lanesSum<f64>(sum2));
  }
}
