import { complete } from '../../base/task.js';
import { type StoredSparse, transposeSparse } from '../matrix.js';
import type { Launch, Resources } from './launch.js';
import { type ProductOperands, productLaunch, SplitMatrix, storageUnit } from './product.js';
import { type Slice, subslice } from './slice.js';

/** Consecutive rows that fit one binding, laid out as shaders/lib/sparse.wgsl says. */
interface Block {
  readonly top: number;
  readonly rows: number;
  readonly longRows: number;
  readonly shortEntries: number;
  readonly longEntries: number;
  readonly longestRow: number;
  readonly starts: Slice;
  readonly entries: Slice;
}

const SHORT_LIMIT = 128;
const UPLOAD_ENTRIES = 2 ** 17;
/** A gathered entry costs about this many dense ones. */
const ENTRY_WORK = 4;

/** WGSL has no floating-point atomics to scatter with, so the transpose is stored too, once it is needed. */
export class GpuSparse extends SplitMatrix {
  private forward: Block[] | undefined;
  private backward: Block[] | undefined;
  protected readonly unit: number;

  constructor(
    private readonly resources: Resources,
    private readonly matrix: StoredSparse,
  ) {
    super();
    this.unit = storageUnit(matrix);
  }

  protected chunks(): number {
    return 1;
  }

  protected launches(transposed: boolean, { condition, vector, out }: ProductOperands): Launch[] {
    const { resources } = this;
    return this.blocks(transposed).flatMap((block: Block): Launch[] => {
      const { top, rows, longRows, starts, entries } = block;
      const args = {
        condition,
        vector,
        out: subslice(out, top),
        n: rows,
        starts,
        entries,
        longRows,
        shortLimit: SHORT_LIMIT,
      };
      const short = { tasks: rows, work: ENTRY_WORK * (rows + block.shortEntries) };
      const long = {
        tasks: longRows,
        work: ENTRY_WORK * block.longEntries,
        team: resources.shape.team(block.longestRow),
      };
      return [
        ...(longRows < rows ? [productLaunch(resources, 'sparseShortRows', short, args)] : []),
        ...(longRows > 0 ? [productLaunch(resources, 'sparseLongRows', long, args)] : []),
      ];
    });
  }

  private blocks(transposed: boolean): Block[] {
    if (transposed) {
      this.backward ??= this.split(complete(transposeSparse(this.matrix)));
      return this.backward;
    }
    this.forward ??= this.split(this.matrix);
    return this.forward;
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
    const { memory } = this.resources;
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
    return {
      top,
      rows,
      longRows: long.length,
      shortEntries: count - longEntries,
      longEntries,
      longestRow,
      starts,
      entries,
    };
  }
}
