import { cached } from '../../base/cached.js';
import { isDiagonal, mainDiagonal, type StoredSparse } from '../matrix.js';
import type { Operator } from '../operator.js';
import type { Region } from '../region.js';
import type { SeparableTerm } from '../term.js';
import type { Treeplex } from '../treeplex.js';
import { upload } from '../types.js';
import { CpuBackend } from './backend.js';
import type { CpuDomain } from './domain.js';
import { HeapRows, heapRowsLength } from './heap-rows.js';
import { multiplyOperand } from './operand.js';
import { byColumns } from './placement.js';
import { SimdDomain } from './simd-domain.js';
import { SimdTreeplex } from './simd-treeplex.js';
import type { SinglePrecision } from './single-precision.js';
import { VectorHeap } from './vector-heap.js';

/**
 * The CPU back end for one run on a large problem. Its Float64 vectors lie in a heap, where kernels update and project
 * them; any that find no room there get the plain loops. With `single`, its products are in f32.
 */
export class SimdBackend extends CpuBackend {
  override readonly epsilon: number;
  private readonly heap: VectorHeap;
  private readonly diagonals = new Map<Operator, Float64Array | undefined>();
  private readonly rows = new Map<StoredSparse, HeapRows>();

  /** `coordinates` counts both players' coordinates, and `thin` is the matrix that `multiplyThin` will get, if any. */
  constructor(
    coordinates: number,
    private readonly single?: SinglePrecision,
    thin?: Operator,
  ) {
    super();
    this.epsilon = single ? 2 ** -23 : Number.EPSILON;
    this.heap = new VectorHeap(coordinates, thin?.kind === 'sparse' ? heapRowsLength(thin) : 0);
  }

  override vector(length: number): Float64Array {
    return this.heap.vector(length);
  }

  override domain(regions: readonly Region[], term?: SeparableTerm<CpuDomain>): CpuDomain {
    return term?.onCpu(regions) ?? new SimdDomain(regions, this.heap);
  }

  override treeplex(treeplex: Treeplex): SimdTreeplex {
    return new SimdTreeplex(treeplex, this.heap);
  }

  override combine(
    out: Float64Array,
    a: number,
    u: Float64Array,
    b = 0,
    v?: Float64Array,
    c = 0,
    w?: Float64Array,
  ): void {
    const simd = this.heap.kernelsFor(out, u, v, w);
    const [at, bytes] = [out.byteOffset, out.byteLength];
    if (!simd) super.combine(out, a, u, b, v, c, w);
    else if (v && w) simd.combine3(at, bytes, a, u.byteOffset, b, v.byteOffset, c, w.byteOffset);
    else if (v) simd.combine2(at, bytes, a, u.byteOffset, b, v.byteOffset);
    else simd.combine1(at, bytes, a, u.byteOffset);
  }

  override projectStep(
    out: Float64Array,
    domain: CpuDomain,
    point: Float64Array,
    step: number,
    slope: Float64Array,
  ): void {
    if (domain instanceof SimdDomain && domain.stepInBox(out, point, step, slope)) return;
    this.combine(out, 1, point, -step, slope);
    domain.project(out, step);
  }

  override multiplyThin(
    out: Float64Array,
    scale: number,
    matrix: Operator,
    transposed: boolean,
    v: Float64Array,
  ): void {
    const sparse = matrix.kind !== 'sparse' ? undefined : transposed ? matrix : byColumns(matrix).now();
    const rows = sparse && cached(this.rows, sparse, (): HeapRows => new HeapRows(sparse, this.heap));
    if (!rows?.combine(out, scale, v)) super.multiplyThin(out, scale, matrix, transposed, v);
  }

  override dot(a: Float64Array, b: Float64Array | undefined, c: Float64Array, d?: Float64Array): number {
    const simd = this.heap.kernelsFor(a, b, c, d);
    if (!simd) return super.dot(a, b, c, d);
    return simd.dot(a.byteLength, a.byteOffset, b?.byteOffset ?? 0, c.byteOffset, d?.byteOffset ?? 0);
  }

  protected override product(
    out: Float64Array,
    scale: number,
    matrix: Operator,
    transposed: boolean,
    v: Float64Array,
    addend?: Float64Array,
  ): void {
    const operand = this.single?.operandOf(matrix);
    const diagonal = operand || matrix.kind !== 'sparse' ? undefined : this.diagonalOf(matrix);
    const simd = diagonal && this.heap.kernelsFor(out, diagonal, v, addend);
    const [at, bytes] = [out.byteOffset, out.byteLength];
    if (operand) multiplyOperand(out, scale, operand, transposed, v, addend);
    else if (simd) simd.multiplyDiagonal(at, bytes, scale, diagonal.byteOffset, v.byteOffset, addend?.byteOffset ?? 0);
    else super.product(out, scale, matrix, transposed, v, addend);
  }

  /** Returns a copy in the heap of the matrix's diagonal, or undefined if the matrix is not diagonal. */
  private diagonalOf(matrix: StoredSparse): Float64Array | undefined {
    return cached(this.diagonals, matrix, (): Float64Array | undefined =>
      isDiagonal(matrix) ? (upload(this, mainDiagonal(matrix)) as Float64Array) : undefined,
    );
  }

  override close(): void {
    this.heap.release();
  }
}
