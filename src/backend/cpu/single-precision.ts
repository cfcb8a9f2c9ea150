import { inRanges, type Task } from '../../base/task.js';
import type { StoredDense, StoredMatrix } from '../matrix.js';
import { hasEntries, type Operator } from '../operator.js';
import { denseLength, denseOperand } from './dense-operand.js';
import { createSimdHeap, type Heap, hasSimd, LONGEST_HEAP } from './heap.js';
import { NEGLIGIBLE, type Operand, unitNear } from './operand.js';
import { paysToCopy, placeSingle } from './placement.js';
import { borrowHeap, returnHeap } from './spare-heaps.js';

/** Holds f32 copies of one solve's large matrices. A product then reads half the bytes, four numbers at a time. */
export class SinglePrecision {
  private readonly operands = new Map<Operator, Operand>();
  private readonly heaps = new Map<StoredMatrix, Heap>();

  /** Returns undefined if no matrix is large enough to gain from an f32 copy. */
  static for(operators: readonly Operator[]): SinglePrecision | undefined {
    const large = operators.filter(hasEntries).filter(paysToCopy);
    return large.length > 0 && hasSimd() ? new SinglePrecision(large) : undefined;
  }

  private constructor(private readonly matrices: readonly StoredMatrix[]) {}

  operandOf(matrix: Operator): Operand | undefined {
    return this.operands.get(matrix);
  }

  /** Makes the copies that are missing, where there is room. */
  *copy(): Task<void> {
    for (const matrix of this.matrices) {
      if (this.operands.has(matrix)) continue;
      const operand = yield* matrix.kind === 'dense' ? this.borrowFor(matrix) : placeSingle(matrix);
      if (operand) this.operands.set(matrix, operand);
    }
  }

  private *borrowFor(matrix: StoredDense): Task<Operand | undefined> {
    const length = denseLength(matrix.rows, matrix.cols, 4);
    // With twice the room, the heap can serve an exact finish next, and the two never take memory at once.
    const room = Math.min(2 * length, LONGEST_HEAP);
    const heap = this.heaps.get(matrix) ?? (length <= room ? borrowHeap(length, room, createSimdHeap) : undefined);
    if (!heap) return undefined;
    this.heaps.set(matrix, heap);
    return yield* copyDense(heap, matrix, unitNear(matrix.largest));
  }

  /** Returns the dense copies' heaps for reuse. `copy` can make the copies again. */
  release(): void {
    for (const heap of this.heaps.values()) returnHeap(heap);
    this.heaps.clear();
    this.operands.clear();
  }
}

/** Copies a dense matrix to f32. A kernel converts the entries as they pass through the operand's room for vectors. */
function* copyDense(heap: Heap, { rows, cols, data }: StoredDense, unit: number): Task<Operand> {
  const operand = denseOperand(heap, 0, rows, cols, 4, unit);
  const room = operand.results - operand.input;
  yield* inRanges(data.length, 1, (first: number, end: number): void => {
    for (let start = first; start < end; start += room) {
      const piece = data.subarray(start, Math.min(start + room, end));
      heap.floats.set(piece, operand.input);
      heap.simd?.narrow(4 * start, 8 * operand.input, piece.length, 1 / unit, NEGLIGIBLE.entry);
    }
  });
  return operand;
}
