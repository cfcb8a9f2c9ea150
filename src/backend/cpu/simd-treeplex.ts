import type { Treeplex } from '../treeplex.js';
import { CpuTreeplex } from './treeplex.js';
import type { VectorHeap } from './vector-heap.js';

/** A treeplex whose passes are kernels. */
export class SimdTreeplex extends CpuTreeplex {
  /** The table has two 32-bit words for each simplex, as wasm/treeplex.ts reads them. */
  private readonly table: Float64Array;

  constructor(
    treeplex: Treeplex,
    private readonly heap: VectorHeap,
  ) {
    super(treeplex);
    const { starts, parents } = treeplex;
    const offset = (_: number, at: number): number => 8 * (at % 2 === 0 ? parents[at / 2] : starts[(at + 1) / 2]);
    this.table = heap.words(new Int32Array(2 * parents.length).map(offset));
  }

  override realize(out: Float64Array, weights: Float64Array): void {
    const { heap, table } = this;
    const simd = heap.kernelsFor(out, weights, table);
    if (simd) simd.realize(out.byteOffset, weights.byteOffset, table.byteOffset, table.length);
    else super.realize(out, weights);
  }

  override regrets(costs: Float64Array, weights: Float64Array): void {
    const { heap, table } = this;
    const simd = heap.kernelsFor(costs, weights, table);
    if (simd) simd.regrets(costs.byteOffset, weights.byteOffset, table.byteOffset, table.length);
    else super.regrets(costs, weights);
  }
}
