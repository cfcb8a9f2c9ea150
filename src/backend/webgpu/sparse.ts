import { cached } from '../../base/cached.js';
import type { StoredSparse } from '../matrix.js';
import type { Arguments, Launch, Resources } from './launch.js';
import { type ProductOperands, productLaunch, SplitMatrix, type SumsLayout } from './product.js';
import { roundUp, type Slice, subslice } from './slice.js';
import { type PackedRows, packColumns, packRows } from './sparse-rows.js';
import { SHORT_LIMIT, type SparseSplit, splitByLength, splitIntoSegments } from './sparse-split.js';
import { poolFor } from './trace.js';

/** Consecutive rows that fit one binding, laid out as shaders/lib/sparse.wgsl says. */
interface Block {
  readonly top: number;
  readonly args: Arguments;
  readonly kernels: SparseSplit['kernels'];
}

/** The matrix or its transpose, on the device. */
interface Stored extends SumsLayout {
  readonly blocks: readonly Block[];
}

const UPLOAD_ENTRIES = 2 ** 17;

/** WGSL has no floating-point atomics to scatter with, so the transpose is stored too, once it is needed. */
export class GpuSparse extends SplitMatrix {
  private readonly stored = new Map<boolean, Stored>();

  constructor(
    resources: Resources,
    private readonly matrix: StoredSparse,
    unit: number,
  ) {
    super(resources, unit);
  }

  protected layout(transposed: boolean): Stored {
    const { matrix, unit, resources } = this;
    return cached(
      this.stored,
      transposed,
      (): Stored =>
        this.store(transposed ? packColumns(matrix, 1 / unit) : packRows(matrix, 1 / unit, resources.memory.uploads)),
    );
  }

  protected launches(transposed: boolean, { condition, vector, out }: ProductOperands): Launch[] {
    return this.layout(transposed).blocks.flatMap(({ top, args, kernels }: Block): Launch[] =>
      kernels.map(
        ([name, tasks]: Block['kernels'][number]): Launch =>
          productLaunch(this.resources, name, tasks, { ...args, condition, vector, out: subslice(out, top) }),
      ),
    );
  }

  private store(packed: PackedRows): Stored {
    const { memory, shape } = this.resources;
    const { indptr } = packed;
    const rows = indptr.length - 1;
    const blocks: Block[] = [];
    const pieceRows: number[] = [];
    for (let top = 0, end = 1; top < rows; top = end++) {
      while (end < rows && indptr[end + 1] - indptr[top] <= memory.bindingWords / 2) end++;
      const starts = indptr.subarray(top, end + 1);
      const placePiece = (row: number): number => roundUp(rows, 4) - top + pieceRows.push(top + row) - 1;
      const split = shape.coalesced ? splitIntoSegments(shape, starts, placePiece) : splitByLength(shape, starts);
      blocks.push({ top, kernels: split.kernels, args: this.upload(packed, starts, split) });
    }
    if (pieceRows.length === 0) return { blocks, chunks: 1 };
    return { blocks, chunks: 1, pieces: { count: pieceRows.length, firsts: this.uploadFirsts(rows, pieceRows) } };
  }

  private upload(packed: PackedRows, indptr: Uint32Array, { list, listed }: SparseSplit): Arguments {
    const { memory } = this.resources;
    const n = indptr.length - 1;
    const [base, end] = [indptr[0], indptr[n]];
    const starts = memory.allocate('matrices', n + 1 + list.length);
    memory.uploads.add(starts, (): Uint32Array => {
      const words = new Uint32Array(starts.length);
      for (let i = 0; i <= n; i++) words[i] = indptr[i] - base;
      words.set(list, n + 1);
      return words;
    });
    const entries = memory.allocate('matrices', 2 * (end - base));
    for (let first = base; first < end; first += UPLOAD_ENTRIES) {
      const last = Math.min(first + UPLOAD_ENTRIES, end);
      memory.uploads.add(subslice(entries, 2 * (first - base)), (): Uint32Array => packed.entries(first, last));
    }
    return { n, starts, entries, listed, shortLimit: SHORT_LIMIT };
  }

  private uploadFirsts(rows: number, pieceRows: readonly number[]): Slice {
    const { memory } = this.resources;
    const firsts = memory.allocate(poolFor(rows), rows + 1);
    memory.uploads.add(firsts, (): Float32Array => {
      const floats = new Float32Array(rows + 1);
      for (const row of pieceRows) floats[row + 1]++;
      for (let i = 0; i < rows; i++) floats[i + 1] += floats[i];
      return floats;
    });
    return firsts;
  }
}
