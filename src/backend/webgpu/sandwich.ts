import type { GpuMatrix, Product } from './product.js';
import { poolFor, type Trace } from './trace.js';

/** left·inner·rightᵀ as three products. `rows` and `cols` are those of the inner map. */
export function sandwich(left: GpuMatrix, inner: GpuMatrix, right: GpuMatrix, rows: number, cols: number): GpuMatrix {
  return {
    multiply(trace: Trace, product: Product): void {
      const { transposed, vector } = product;
      const [first, last] = transposed ? [left, right] : [right, left];
      const [before, after] = (transposed ? [rows, cols] : [cols, rows]).map((length: number) =>
        trace.temporaries.take(poolFor(length), length),
      );
      first.multiply(trace, { out: before, scale: 1, transposed: true, vector, addend: undefined });
      inner.multiply(trace, { out: after, scale: 1, transposed, vector: before, addend: undefined });
      last.multiply(trace, { ...product, transposed: false, vector: after });
    },
  };
}
