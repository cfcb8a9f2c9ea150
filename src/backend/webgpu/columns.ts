import { cached } from '../../base/cached.js';
import { complete } from '../../base/task.js';
import { unitNear } from '../cpu/operand.js';
import { entryCount, type StoredMatrix, transposeSparse } from '../matrix.js';
import { DeviceFault } from '../types.js';
import { forEachEntry } from './elementwise.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import type { Memory } from './memory.js';
import type { Slice } from './slice.js';
import type { Trace } from './trace.js';

/** Indices are held as f32, which is exact up to here. */
const MOST_ENTRIES = 2 ** 24;

/** A sparse matrix has `starts` and `indices`, as it is applied. A dense one is row-major as it is stored. */
interface Copy {
  readonly values: Slice;
  readonly starts?: Slice;
  readonly indices?: Slice;
}

/** Multiplies a matrix by all the columns of another at once. An invocation sums one entry, beside those of the next columns. */
export class GpuColumns {
  private readonly copies = new Map<boolean, Copy>();
  private readonly unit: number;

  constructor(
    private readonly memory: Memory,
    private readonly matrix: StoredMatrix,
  ) {
    if (entryCount(matrix) > Math.min(MOST_ENTRIES, memory.bindingWords))
      throw new DeviceFault('A matrix that multiplies a matrix variable is too large for the GPU');
    this.unit = unitNear(matrix.largest || 1);
  }

  multiply(trace: Trace, out: Slice, transposed: boolean, v: Slice): void {
    const { matrix, unit } = this;
    const isTurned = transposed && matrix.kind === 'sparse';
    const { values, starts, indices } = cached(this.copies, isTurned, (): Copy => this.upload(isTurned));
    const depth = transposed ? matrix.rows : matrix.cols;
    const columns = v.length / depth;
    const length = Math.max(out.length, columns * entryCount(matrix));
    const reads = [v, values, starts, indices];
    const operands = { length, count: out.length, reads, writes: out, crosswise: [v, out], scalars: [unit] };
    forEachEntry(trace, operands, (entry: Entry, [factor]: string[], writer: KernelWriter): void => {
      const [width, cols] = [writer.word(columns), writer.word(matrix.cols)];
      const index = (slice: Slice, at: string): string => `u32(${writer.at(slice, at)})`;
      const [first, end, line, place] =
        starts && indices
          ? [index(starts, 'row'), index(starts, 'row + 1u'), index(indices, 'k'), 'k']
          : ['0u', writer.word(depth), 'k', transposed ? `k * ${cols} + row` : `row * ${cols} + k`];
      entry.statement(`{
        let row = i / ${width};
        var sum = 0.0;
        for (var k = ${first}; k < ${end}; k++) { sum += ${writer.at(values, place)} * ${writer.at(v, `${line} * ${width} + i % ${width}`)}; }
        ${writer.at(out, 'i')} = ${factor} * sum;
      }`);
    });
  }

  private upload(isTurned: boolean): Copy {
    const matrix = isTurned && this.matrix.kind === 'sparse' ? complete(transposeSparse(this.matrix)) : this.matrix;
    const placed = (numbers: Float64Array | Uint32Array, unit = 1): Slice => {
      const slice = this.memory.allocate('long', numbers.length);
      const narrowed = (_: number, k: number): number => numbers[k] / unit;
      this.memory.uploads.add(slice, (): Float32Array => new Float32Array(numbers.length).map(narrowed));
      return slice;
    };
    const values = placed(matrix.data, this.unit);
    return matrix.kind === 'dense'
      ? { values }
      : { values, starts: placed(matrix.indptr), indices: placed(matrix.indices) };
  }
}
