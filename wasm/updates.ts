// The kernels of src/linalg/delayed-updates.ts, whose layout they share.
import { multiplyAdd } from './lanes';

/** The bytes of four lines' factors, for all the updates that may be pending. */
const PANEL: usize = 32 * 4 * 8;

/** out = source + left·rightᵀ on one band of rows, in 4×4 blocks that stay in registers. */
export function addProducts(
  chunk: usize,
  out: usize,
  source: usize,
  stride: usize,
  rows: usize,
  cols: usize,
  height: usize,
  left: usize,
  right: usize,
  depth: usize,
  upperOnly: bool,
): void {
  for (let i = chunk * height; i < min((chunk + 1) * height, rows); i += 4) {
    const factors = left + (i >> 2) * PANEL;
    for (let j: usize = upperOnly ? i : 0; j < cols; j += 4) {
      const offset = i * stride + (j << 3);
      let at = source + offset;
      let a0 = v128.load(at);
      let a1 = v128.load(at, 16);
      at += stride;
      let b0 = v128.load(at);
      let b1 = v128.load(at, 16);
      at += stride;
      let c0 = v128.load(at);
      let c1 = v128.load(at, 16);
      at += stride;
      let d0 = v128.load(at);
      let d1 = v128.load(at, 16);
      let across = right + (j >> 2) * PANEL;
      for (let down = factors, end = factors + (depth << 5); down < end; down += 32, across += 32) {
        const low = v128.load(across);
        const high = v128.load(across, 16);
        const a = v128.load64_splat(down);
        a0 = multiplyAdd<f64>(a0, a, low);
        a1 = multiplyAdd<f64>(a1, a, high);
        const b = v128.load64_splat(down, 8);
        b0 = multiplyAdd<f64>(b0, b, low);
        b1 = multiplyAdd<f64>(b1, b, high);
        const c = v128.load64_splat(down, 16);
        c0 = multiplyAdd<f64>(c0, c, low);
        c1 = multiplyAdd<f64>(c1, c, high);
        const d = v128.load64_splat(down, 24);
        d0 = multiplyAdd<f64>(d0, d, low);
        d1 = multiplyAdd<f64>(d1, d, high);
      }
      at = out + offset;
      storeFour(at, a0, a1);
      storeFour(at + stride, b0, b1);
      storeFour(at + 2 * stride, c0, c1);
      storeFour(at + 3 * stride, d0, d1);
    }
  }
}

function storeFour(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}

/** A row or a column with its pending updates: out = line + panels·factors. */
export function updatedLine(
  out: usize,
  line: usize,
  step: usize,
  count: usize,
  panels: usize,
  factors: usize,
  depth: usize,
): void {
  // On its own, this loop keeps many of a column's cache misses under way at once.
  for (let i: usize = 0; i < count; i++) store<f64>(out + (i << 3), load<f64>(line + i * step));
  for (let i: usize = 0; i < count; i += 4) {
    const panel = panels + (i >> 2) * PANEL;
    let low = v128.load(out + (i << 3));
    let high = v128.load(out + (i << 3), 16);
    for (let k: usize = 0; k < depth << 5; k += 32) {
      const factor = v128.load64_splat(factors + k);
      low = multiplyAdd<f64>(low, factor, v128.load(panel + k));
      high = multiplyAdd<f64>(high, factor, v128.load(panel + k, 16));
    }
    storeFour(out + (i << 3), low, high);
  }
}
