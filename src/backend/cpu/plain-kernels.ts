import { type Kernels, UPDATE_DEPTH } from './kernels.js';

/** The kernels in JavaScript, for where WebAssembly is forbidden. */
export function plainKernels(floats: Float64Array): Kernels {
  const panelOf = (panels: number, i: number): number => panels / 8 + (i & ~3) * UPDATE_DEPTH + (i & 3);

  function updated(entry: number, left: number, right: number, depth: number): number {
    let sum = entry;
    for (let k = 0; k < 4 * depth; k += 4) sum += floats[left + k] * floats[right + k];
    return sum;
  }

  return {
    multiply64(chunk: number, out: number, ...[matrix, rows, cols, height, vector]: number[]): void {
      for (let i = chunk * height, v = vector / 8; i < Math.min((chunk + 1) * height, rows); i++) {
        let sum = 0;
        for (let j = 0, row = matrix / 8 + i * cols; j < cols; j++) sum += floats[row + j] * floats[v + j];
        floats[out / 8 + i] = sum;
      }
    },
    multiplyTransposed64(chunk: number, out: number, ...[matrix, rows, cols, height, vector]: number[]): void {
      const sums = floats.subarray(out / 8 + chunk * cols, out / 8 + (chunk + 1) * cols).fill(0);
      for (let i = chunk * height; i < Math.min((chunk + 1) * height, rows); i++) {
        const [weight, row] = [floats[vector / 8 + i], matrix / 8 + i * cols];
        if (weight !== 0) for (let j = 0; j < cols; j++) sums[j] += weight * floats[row + j];
      }
    },
    addProducts(chunk: number, out: number, ...args: number[]): void {
      const [source, stride, rows, cols, height, left, right, depth, upperOnly] = args;
      for (let i = chunk * height; i < Math.min((chunk + 1) * height, rows); i++) {
        const [from, to] = [(source + i * stride) / 8, (out + i * stride) / 8];
        for (let j = upperOnly ? i & ~3 : 0; j < cols; j++)
          floats[to + j] = updated(floats[from + j], panelOf(left, i), panelOf(right, j), depth);
      }
    },
    addScaled(out: number, bytes: number, factor: number, terms: number): void {
      for (let i = 0; i < bytes / 8; i++) floats[out / 8 + i] += factor * floats[terms / 8 + i];
    },
    updatedLine(out: number, ...[line, step, count, panels, factors, depth]: number[]): void {
      for (let i = 0; i < count; i++)
        floats[out / 8 + i] = updated(floats[(line + i * step) / 8], factors / 8, panelOf(panels, i), depth);
    },
  };
}
