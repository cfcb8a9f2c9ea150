import type { StoredSparse } from '../matrix.js';
import type { VectorHeap } from './vector-heap.js';

/** Returns how many Float64s of a heap the copies of a matrix and of its transpose take. */
export function heapRowsLength({ rows, cols, data }: StoredSparse): number {
  return 3 * data.length + rows + cols + 32;
}

/** Holds a sparse matrix in the heap of a run's vectors, for products that skip the zeros of a vector. */
export class HeapRows {
  private readonly indptr: Float64Array;
  private readonly indices: Float64Array;
  private readonly data: Float64Array;
  private readonly used: Float64Array;

  constructor(
    matrix: StoredSparse,
    private readonly heap: VectorHeap,
  ) {
    this.indptr = heap.words(matrix.indptr);
    this.indices = heap.words(matrix.indices);
    this.data = heap.vector(matrix.data.length);
    this.data.set(matrix.data);
    this.used = heap.words(matrix.indptr);
  }

  /** out = scale·matrixᵀ·v. Does nothing and returns false unless the matrix and both vectors are in the heap. */
  combine(out: Float64Array, scale: number, v: Float64Array): boolean {
    const { heap, indptr, indices, data, used } = this;
    const simd = heap.kernelsFor(out, v) && heap.kernelsFor(indptr, indices, data, used);
    const tables = [indptr.byteOffset, indices.byteOffset, data.byteOffset, used.byteOffset] as const;
    simd?.combineRows(out.byteOffset, out.byteLength, scale, v.byteOffset, v.length, ...tables);
    return simd !== undefined;
  }
}
