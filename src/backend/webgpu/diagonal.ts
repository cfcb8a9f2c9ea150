import { scaled } from '../cpu/vectors.js';
import { forEachEntry } from './elementwise.js';
import type { Entry } from './kernel-writer.js';
import type { Memory } from './memory.js';
import type { GpuMatrix, Product } from './product.js';
import type { Slice } from './slice.js';
import { poolFor, type Trace } from './trace.js';

/** A diagonal matrix has elementwise products, which need no dispatch of their own. */
export class GpuDiagonal implements GpuMatrix {
  private readonly entries: Slice;

  constructor(
    memory: Memory,
    diagonal: Float64Array,
    private readonly unit: number,
  ) {
    this.entries = memory.allocate(poolFor(diagonal.length), diagonal.length);
    memory.uploads.add(this.entries, (): Float32Array => new Float32Array(scaled(1 / unit, diagonal)));
  }

  multiply(trace: Trace, { out, scale, vector, addend }: Product): void {
    const { entries, unit } = this;
    const operands = { length: out.length, reads: [entries, vector, addend], writes: out, scalars: [scale * unit] };
    forEachEntry(trace, operands, (entry: Entry, [factor]: string[]): void => {
      const product = `${factor} * (${entry.read(entries)} * ${entry.read(vector)})`;
      entry.write(out, addend ? `${product} + ${entry.read(addend)}` : product);
    });
  }
}
