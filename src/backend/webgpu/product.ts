import { forEachEntry } from './elementwise.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import type { ProductName } from './kernels.js';
import type { Arguments, Launch, Resources } from './launch.js';
import { roundUp, type Slice } from './slice.js';
import type { Trace } from './trace.js';

/** Every product kernel takes these. `out` gets a row of sums for each chunk, padded to a multiple of 4. */
export interface ProductOperands {
  readonly condition: Slice;
  readonly vector: Slice;
  readonly out: Slice;
}

/** The sums that a product's kernels leave, which a fused kernel adds up. */
export interface SumsLayout {
  readonly chunks: number;
  /** These further sums follow the chunks. Those of entry i run from firsts[i] up to firsts[i + 1]. */
  readonly pieces?: { readonly count: number; readonly firsts: Slice };
}

/** A matrix on the device. */
export interface GpuMatrix {
  multiply(trace: Trace, product: Product): void;
}

/** out = scale·(matrix or its transpose)·vector + addend. */
export interface Product {
  readonly out: Slice;
  readonly scale: number;
  readonly transposed: boolean;
  readonly vector: Slice;
  readonly addend: Slice | undefined;
}

/** An invocation does at most this many multiply-adds, since Mesa 22 ends a loop after 65,535 rounds. */
const MOST_OWN_WORK = 2 ** 16;

/** A matrix with kernels of its own, split as the device's limits require. */
export abstract class SplitMatrix implements GpuMatrix {
  /** The entries are stored divided by `unit`, so that f32 holds a matrix of any scale. */
  constructor(
    protected readonly resources: Resources,
    protected readonly unit: number,
  ) {}

  protected abstract layout(transposed: boolean): SumsLayout;
  protected abstract launches(transposed: boolean, operands: ProductOperands): Launch[];

  /** The product kernels depend on `vector` alone, so one step's products run together. The rest is fused. */
  multiply(trace: Trace, { out, scale, transposed, vector, addend }: Product): void {
    const { chunks, pieces } = this.layout(transposed);
    const stride = roundUp(out.length, 4);
    const sums = trace.temporaries.take('sums', chunks * stride + (pieces?.count ?? 0));
    const condition = trace.storedCondition();
    const launches = this.launches(transposed, { condition, vector, out: sums });
    trace.add({ scope: 'standalone', reads: [vector, condition], writes: [sums], launches });
    const operands = {
      length: out.length,
      reads: [sums, addend, pieces?.firsts],
      writes: out,
      scalars: [scale * this.unit],
    };
    forEachEntry(trace, operands, (entry: Entry, [factor]: string[], writer: KernelWriter): void => {
      let sum = entry.read(sums);
      const addUp = (first: string, end: string, step: string): void => {
        entry.statement(`var all_${sum} = ${sum};`);
        sum = `all_${sum}`;
        entry.statement(`for (var k = ${first}; k < ${end}; k += ${step}) { ${sum} += ${writer.at(sums, 'k')}; }`);
      };
      if (chunks > 1) {
        const step = writer.word(stride);
        addUp(`i + ${step}`, writer.word(chunks * stride), step);
      }
      if (pieces) {
        const start = writer.word(chunks * stride);
        const firstOf = (index: string): string => `${start} + u32(${writer.at(pieces.firsts, index)})`;
        addUp(firstOf('i'), firstOf('i + 1u'), '1u');
      }
      entry.write(out, `${factor} * ${sum}${addend ? ` + ${entry.read(addend)}` : ''}`);
    });
  }
}

/** Each task goes to a workgroup of `team` invocations, or with no team, to one invocation. */
export type Tasks = { readonly tasks: number; readonly work: number; readonly team?: number };

export function productLaunch(
  { kernels, targets, shape }: Resources,
  name: ProductName,
  { tasks, work, team }: Tasks,
  args: Arguments,
): Launch {
  const worthStarting = Math.min(Math.ceil(Math.max(work, tasks) / shape.leastWork), shape.workgroups);
  const needed = Math.ceil(work / (team ?? shape.width) / MOST_OWN_WORK);
  const workgroups = Math.min(Math.ceil(team ? tasks : tasks / shape.width), Math.max(worthStarting, needed));
  // Few tasks leave most of a GPU idle, so their work counts for more.
  return targets.launch(kernels.product(name, team), args, workgroups, work * (team ? Math.max(1, 16 / tasks) : 1));
}
