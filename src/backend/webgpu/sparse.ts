import { cached } from '../../base/cached.js';
import { complete } from '../../base/task.js';
import { type StoredSparse, transposeSparse } from '../matrix.js';
import type { ProductName } from './kernels.js';
import type { Arguments, Launch, Resources } from './launch.js';
import { type ProductOperands, productLaunch, SplitMatrix, type Tasks } from './product.js';
import { subslice } from './slice.js';

/** Consecutive rows that fit one binding, laid out as shaders/lib/sparse.wgsl says. */
interface Block {
  readonly top: number;
  readonly args: Arguments;
  /** Short rows and long rows have a kernel each. A kind of row that the block lacks is left out. */
  readonly kernels: readonly (readonly [ProductName, Tasks])[];
}

const SHORT_LIMIT = 128;
const UPLOAD_ENTRIES = 2 ** 17;
/** A gathered entry costs about this many dense ones. */
const ENTRY_WORK = 4;

/** WGSL has no floating-point atomics to scatter with, so the transpose is stored too, once it is needed. */
export class GpuSparse extends SplitMatrix {
  private readonly blocks = new Map<boolean, Block[]>();

  constructor(
    resources: Resources,
    private readonly matrix: StoredSparse,
    unit: number,
  ) {
    super(resources, unit);
  }

  protected chunks(): number {
    return 1;
  }

  protected launches(transposed: boolean, { condition, vector, out }: ProductOperands): Launch[] {
    const { resources, matrix } = this;
    const blocks = cached(this.blocks, transposed, (): Block[] =>
      this.split(transposed ? complete(transposeSparse(matrix)) : matrix),
    );
    return blocks.flatMap(({ top, args, kernels }: Block): Launch[] =>
      kernels.map(
        ([name, tasks]: Block['kernels'][number]): Launch =>
          productLaunch(resources, name, tasks, { ...args, condition, vector, out: subslice(out, top) }),
      ),
    );
  }

  private split(matrix: StoredSparse): Block[] {
    const { rows, indptr } = matrix;
    const most = this.resources.memory.bindingWords / 2;
    const blocks: Block[] = [];
    for (let top = 0, end = 1; top < rows; top = end++) {
      while (end < rows && indptr[end + 1] - indptr[top] <= most) end++;
      blocks.push(this.upload(matrix, top, end));
    }
    return blocks;
  }

  private upload({ indptr, indices, data }: StoredSparse, top: number, end: number): Block {
    const { unit } = this;
    const { memory, shape } = this.resources;
    const rows = end - top;
    const base = indptr[top];
    const count = indptr[end] - base;
    const long: number[] = [];
    let longEntries = 0;
    let longestRow = 0;
    for (let i = 0; i < rows; i++) {
      const length = indptr[top + i + 1] - indptr[top + i];
      if (length <= SHORT_LIMIT) continue;
      long.push(i);
      longEntries += length;
      longestRow = Math.max(longestRow, length);
    }
    const starts = memory.allocate('matrices', rows + 1 + long.length);
    memory.uploads.add(starts, (): Uint32Array => {
      const words = new Uint32Array(starts.length);
      for (let i = 0; i <= rows; i++) words[i] = indptr[top + i] - base;
      words.set(long, rows + 1);
      return words;
    });
    const entries = memory.allocate('matrices', 2 * count);
    for (let first = 0; first < count; first += UPLOAD_ENTRIES) {
      memory.uploads.add(subslice(entries, 2 * first), (): Uint32Array => {
        const floats = memory.uploads.staging(2 * Math.min(UPLOAD_ENTRIES, count - first));
        const words = new Uint32Array(floats.buffer, 0, floats.length);
        for (let k = 0; 2 * k < floats.length; k++) {
          words[2 * k] = indices[base + first + k];
          floats[2 * k + 1] = data[base + first + k] / unit;
        }
        return words;
      });
    }
    const kernels: [ProductName, Tasks][] = [];
    if (long.length < rows)
      kernels.push(['sparseShortRows', { tasks: rows, work: ENTRY_WORK * (rows + count - longEntries) }]);
    if (long.length > 0)
      kernels.push([
        'sparseLongRows',
        { tasks: long.length, work: ENTRY_WORK * longEntries, team: shape.team(longestRow) },
      ]);
    return { top, kernels, args: { n: rows, starts, entries, longRows: long.length, shortLimit: SHORT_LIMIT } };
  }
}
