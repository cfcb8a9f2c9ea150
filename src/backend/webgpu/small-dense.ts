import { cached } from '../../base/cached.js';
import type { StoredDense } from '../matrix.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import type { Resources } from './launch.js';
import type { Memory } from './memory.js';
import type { GpuMatrix, Product } from './product.js';
import type { Slice } from './slice.js';
import type { Trace } from './trace.js';

/** Up to this size, an invocation of one workgroup takes at most 512 multiply-adds of a product. */
const LONGEST_SIDE = 256;

/**
 * A small matrix of a problem with long vectors, such as a fit's change of basis. One workgroup takes its products
 * inside a fused kernel, which saves two dispatches each.
 */
export class GpuSmallDense implements GpuMatrix {
  private readonly copies = new Map<boolean, Slice>();

  /** Problems with only short vectors take few dispatches anyway, and a batch of them would hold each matrix twice. */
  static suits({ shape, memory }: Resources, { rows, cols }: StoredDense): boolean {
    return shape.fewDispatches && memory.holds('long') && Math.max(rows, cols) <= LONGEST_SIDE;
  }

  constructor(
    private readonly memory: Memory,
    private readonly matrix: StoredDense,
    private readonly unit: number,
  ) {}

  multiply(trace: Trace, { out, scale, transposed, vector, addend }: Product): void {
    const entries = cached(this.copies, transposed, (): Slice => this.upload(transposed));
    const { condition } = trace;
    const emit = (writer: KernelWriter): void => {
      const factor = writer.scalar(scale * this.unit);
      const term = `${writer.at(entries, `k * ${writer.word(out.length)} + i`)} * ${writer.at(vector, 'k')}`;
      // Every invocation reads all of the vector, so barriers part this loop from the writes before and after it.
      writer.statement('team_sync();');
      writer.each(out.length, condition, (entry: Entry): void => {
        entry.statement(`var sum = 0.0; for (var k = 0u; k < ${writer.word(vector.length)}; k++) { sum += ${term}; }`);
        entry.write(out, `${factor} * sum${addend ? ` + ${entry.read(addend)}` : ''}`);
      });
      writer.statement('team_sync();');
    };
    const reads = addend ? [entries, vector, addend] : [entries, vector];
    trace.add({ scope: 'team', length: entries.length, reads, writes: [out], values: [condition], emit });
  }

  /** Each direction has a copy in which the entries for neighbouring outputs are neighbours. */
  private upload(transposed: boolean): Slice {
    const { rows, cols, data } = this.matrix;
    const slice = this.memory.allocate('short', data.length);
    const entryAt = (_: number, k: number): number =>
      data[transposed ? k : (k % rows) * cols + Math.floor(k / rows)] / this.unit;
    this.memory.uploads.add(slice, (): Float32Array => new Float32Array(data.length).map(entryAt));
    return slice;
  }
}
