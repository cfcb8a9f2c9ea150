import { cached } from '../../base/cached.js';
import { SoftRef } from '../../base/soft-ref.js';
import { Lazy, type Task } from '../../base/task.js';
import { entryCount, type StoredDense, type StoredMatrix, type StoredSparse, transposeSparse } from '../matrix.js';
import type { Operator } from '../operator.js';
import { denseLength, denseOperand } from './dense-operand.js';
import { createHeap, createSimdHeap, type Heap, LONGEST_HEAP } from './heap.js';
import type { Operand } from './operand.js';
import { zeros } from './short-vectors.js';
import { Tiles, tiledLength } from './tiled-operand.js';

// This file places matrices where the Float64 kernels can reach them. Small ones take turns in one common heap, and
// larger ones fill pooled heaps side by side, since a page may have only so many WebAssembly memories.

/** From this many entries on, a matrix is worth a place of its own. */
const LARGE = 2 ** 17;
/** From this many entries on, a sparse matrix's rows take so much memory that it pays to rebuild them on demand. */
const HUGE = 2 ** 22;
const COMMON_LENGTH = 2 ** 20;
const MOST_IN_COMMON = 16;
/** A pooled heap lives as long as any matrix in it, so one matrix keeps at most this much alive. */
const LONGEST_POOLED = 2 ** 23;

let common: Heap | undefined;
let used = 0;
/** The matrices in the common heap are a list, since a WeakMap would cost a tiny game more than its products do. */
let inCommon: { readonly matrix: StoredDense; readonly operand: Operand }[] = [];
let pooled: { readonly heap: SoftRef<Heap>; used: number } | undefined;
const placed = new WeakMap<StoredMatrix, Lazy<Operand | undefined>>();
const tilesOf = new WeakMap<StoredMatrix, Tiles>();
const released = new WeakSet<StoredMatrix>();

const transposes = new WeakMap<StoredSparse, Lazy<StoredSparse>>();

const even = (length: number): number => 2 * Math.ceil(length / 2);

/** Lends the common heap, with unspecified contents, until the next matrix product. */
export function briefHeap(): Heap {
  common ??= createHeap(COMMON_LENGTH);
  common.reused = true;
  inCommon = [];
  used = 0;
  return common;
}

/** Allocates zeroed room in a pooled heap, and returns the heap and the index at which the room starts. */
function allocate<Made extends Heap | undefined>(
  length: number,
  create: (length: number) => Made,
): [Heap | Made, number] {
  let heap: Heap | Made | undefined = pooled?.heap.deref();
  if (!pooled || !heap || pooled.used + length > heap.floats.length) {
    // Heaps double while their matrices stay in use. Pages that are never written take no memory.
    heap = create(Math.max(length, Math.min(2 * (heap?.floats.length ?? 0), LONGEST_POOLED)));
    if (!heap) return [heap, 0];
    pooled?.heap.release();
    pooled = { heap: new SoftRef(heap), used: 0 };
  }
  pooled.used += even(length);
  return [heap, pooled.used - even(length)];
}

export function allocateDense(rows: number, cols: number): Pick<StoredDense, 'data' | 'heap'> {
  if (rows * cols < LARGE) return { data: zeros(rows * cols), heap: undefined };
  const [heap, start] = allocate(denseLength(rows, cols), createHeap);
  return { data: heap.floats.subarray(start, start + rows * cols), heap };
}

export function placeDense(matrix: StoredDense): Operand {
  const { rows, cols, data, heap } = matrix;
  if (heap) return denseOperand(heap, data.byteOffset / 8, rows, cols);
  for (const known of inCommon) if (known.matrix === matrix) return known.operand;
  const length = even(denseLength(rows, cols));
  const target = common && used + length <= COMMON_LENGTH && inCommon.length < MOST_IN_COMMON ? common : briefHeap();
  target.floats.set(data, used);
  const operand = denseOperand(target, used, rows, cols);
  used += length;
  inCommon.push({ matrix, operand });
  return operand;
}

/** Copies a sparse matrix into tiles. The result is undefined if plain loops are as fast, or if it does not fit. */
export function placeSparse(matrix: StoredSparse): Lazy<Operand | undefined> | undefined {
  if (!paysToCopy(matrix)) return undefined;
  return cached(placed, matrix, (): Lazy<Operand | undefined> => new Lazy(copyTiled(matrix)));
}

/** Returns the transpose, which is computed once for each matrix. */
export function byColumns(matrix: StoredSparse): Lazy<StoredSparse> {
  return cached(transposes, matrix, (): Lazy<StoredSparse> => new Lazy(transposeSparse(matrix)));
}

/** Whether a copy in a heap speeds products up. Their vectors are copied too, so the matrix must outweigh them. */
export function paysToCopy(matrix: StoredMatrix): boolean {
  return entryCount(matrix) >= Math.max(LARGE, 2 * Math.max(matrix.rows, matrix.cols));
}

function* copyTiled(matrix: StoredSparse): Task<Operand | undefined> {
  const length = tiledLength(matrix);
  const [heap, start] = length <= LONGEST_HEAP ? allocate(length, createSimdHeap) : [];
  if (!heap?.simd) return undefined;
  const tiles = new Tiles(heap, start ?? 0, matrix);
  yield* tiles.fill();
  tilesOf.set(matrix, tiles);
  return tiles.operand;
}

/** Returns a sparse matrix's f32 operand, which lies beside its Float64 tiles, if it has those. */
export function* placeSingle(matrix: StoredSparse): Task<Operand | undefined> {
  yield* placeAll([matrix]);
  const tiles = tilesOf.get(matrix);
  return tiles && (yield* tiles.single.get());
}

/**
 * Frees the `indices` and `data` of a huge sparse matrix whose tiles hold the same entries. If either is read again, both
 * are rebuilt exactly, and then stay.
 */
export function releaseRows(matrix: Operator): void {
  const tiles = matrix.kind === 'sparse' && entryCount(matrix) >= HUGE && !released.has(matrix) && tilesOf.get(matrix);
  if (!tiles) return;
  released.add(matrix as StoredSparse);
  const rebuild = (): ReturnType<Tiles['toRows']> => {
    const rows = tiles.toRows();
    Object.defineProperties(matrix, { indices: { value: rows.indices }, data: { value: rows.data } });
    return rows;
  };
  Object.defineProperties(matrix, {
    indices: { get: (): Uint32Array => rebuild().indices },
    data: { get: (): Float64Array => rebuild().data },
  });
}

/** Places the matrices in a task that can pause. Otherwise the first product with each would block to do it. */
export function* placeAll(matrices: readonly Operator[]): Task<void> {
  for (const matrix of matrices) if (matrix.kind === 'sparse') yield* placeSparse(matrix)?.get() ?? [];
}
