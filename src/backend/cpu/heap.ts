import binary from '../../../wasm/kernels.ts?wasm';
import { InputError } from '../../base/errors.js';
import type { Kernels, SimdKernels } from './kernels.js';
import { plainKernels } from './plain-kernels.js';
import { threadsAreOffered } from './threads/workers.js';

/** A heap is memory with the kernels that work on it. It never grows, and the garbage collector frees it. */
export interface Heap {
  readonly floats: Float64Array;
  readonly kernels: Kernels;
  /** The full set of kernels, which only a heap that is a WebAssembly memory has. */
  readonly simd?: SimdKernels;
  /** The module and the memory that another thread needs to work on this heap. */
  readonly shared?: SharedHeap;
  /** Whether the heap may hold old data. A new heap holds zeros. */
  reused: boolean;
}

export interface SharedHeap {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

const FLOATS_PER_PAGE = 8192;
/** A heap holds at most the Float64s that 32-bit addresses reach, less a page. */
export const LONGEST_HEAP: number = 2 ** 29 - FLOATS_PER_PAGE;

/** The compiled kernels are null where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

/**
 * V8 does not count shared memory when it decides to collect, so dead heaps would pile up. It does count an ordinary
 * buffer of the same size, whose pages are never touched.
 */
const counted = new WeakMap<Heap, ArrayBuffer>();

function compile(): WebAssembly.Module | null {
  try {
    // The module imports a shared memory. The byte that says so follows the import's name and kind.
    const bytes = threadsAreOffered() ? atob(binary) : atob(binary).replace('memory\x02\x03', 'memory\x02\x01');
    return new WebAssembly.Module(Uint8Array.from(bytes, (byte: string): number => byte.charCodeAt(0)));
  } catch {
    return null;
  }
}

export function hasSimd(): boolean {
  if (compiled === undefined) compiled = compile();
  return compiled !== null;
}

/** Returns undefined if WebAssembly is missing, or cannot allocate a memory of this length. */
export function createSimdHeap(length: number): Heap | undefined {
  if (!hasSimd() || !compiled) return undefined;
  try {
    const [pages, shared] = [Math.ceil(length / FLOATS_PER_PAGE), threadsAreOffered()];
    const weight = new ArrayBuffer(shared ? Math.min(8 * length, 2 ** 30) : 0);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    const simd = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as SimdKernels;
    const floats = new Float64Array(memory.buffer);
    const heap = {
      floats,
      kernels: simd,
      simd,
      shared: shared ? { module: compiled, memory } : undefined,
      reused: false,
    };
    counted.set(heap, weight);
    return heap;
  } catch {
    // Engines cap the number of live memories.
    return undefined;
  }
}

export function createHeap(length: number): Heap {
  const heap = createSimdHeap(length);
  if (heap) return heap;
  try {
    const floats = new Float64Array(length);
    return { floats, kernels: plainKernels(floats), reused: false };
  } catch (cause) {
    const megabytes = Math.ceil((8 * length) / 1e6);
    throw new InputError(
      `This device has no room for ${megabytes} MB more. Free some memory, or give a smaller or sparse matrix.`,
      { cause },
    );
  }
}
