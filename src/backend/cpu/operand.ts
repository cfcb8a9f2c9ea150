import type { Heap } from './heap.js';
import type { ChunkedCall, SimdKernels } from './kernels.js';
import { runChunks } from './threads/chunks.js';

/** The bytes of a stored entry: f32 or Float64. */
export type EntrySize = 4 | 8;

/** A product, whose chunks each give `length` numbers: a piece of the result or, if `summed`, a term of all of it. */
export interface Product extends ChunkedCall {
  readonly length: number;
  readonly summed: boolean;
}

/** A matrix laid out in a heap for the kernels, with room for a vector and for each thread's result. */
export interface Operand {
  readonly heap: Heap;
  readonly size: EntrySize;
  /** `input` and `results` index the heap's Float64s, and `area` is the length of one thread's results. */
  readonly input: number;
  readonly results: number;
  readonly area: number;
  /** The stored entries are the matrix's entries divided by this number. */
  readonly unit: number;
  readonly forward: Product;
  readonly transposed: Product;
}

/** A chunk covers about this many entries, which take some tens of microseconds. */
export const CHUNK_ENTRIES: number = 2 ** 16;

/** Relative to a largest value of 1, f32s below these are stored as 0, since subnormal products are very slow. */
export const NEGLIGIBLE = { entry: 2 ** -70, factor: 2 ** -50 } as const;

/** Returns a power of two near the magnitude. The power and its inverse are both finite. */
export function unitNear(magnitude: number): number {
  return 2 ** Math.min(Math.max(Math.round(Math.log2(magnitude)), -1000), 1000);
}

/** out = scale·matrix·v + addend, or the same with the transpose. */
export function multiplyOperand(
  out: Float64Array,
  scale: number,
  operand: Operand,
  transposed: boolean,
  v: Float64Array,
  addend?: Float64Array,
): void {
  const { heap, size, input, results, area } = operand;
  const product = transposed ? operand.transposed : operand.forward;
  heap.floats.set(v, input);
  const factor = scale * operand.unit * (size === 4 ? narrow(heap.simd as SimdKernels, 8 * input, v.length) : 1);
  const owners = runChunks(heap, product, { own: 8 * results, others: 8 * (results + area), area: 8 * area });
  const { chunks, length, summed } = product;
  // The sum is formed where the vector was: copies and a kernel are quicker than one loop here.
  if (addend) heap.floats.set(addend, input);
  else heap.floats.fill(0, input, input + out.length);
  for (let chunk = 0; chunk < chunks; chunk++) {
    const start = summed ? 0 : chunk * length;
    const terms = results + owners[chunk] * area + chunk * length;
    heap.kernels.addScaled(8 * (input + start), 8 * Math.min(length, out.length - start), factor, 8 * terms);
  }
  out.set(heap.floats.subarray(input, input + out.length));
}

/** Divides a vector by a power of two near its largest entry, converts it to f32 in place, and returns that power. */
function narrow(simd: SimdKernels, address: number, length: number): number {
  const unit = unitNear(simd.largest(address, 8 * length) || 1);
  simd.narrow(address, address, length, 1 / unit, NEGLIGIBLE.factor);
  return unit;
}
