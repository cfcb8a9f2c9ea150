import simdKernels from '../../../wasm/dense.ts?wasm';
import { InputError } from '../../errors.js';
import { type DenseKernels, plainKernels } from './plain-kernels.js';

/** Memory and the kernels that work on it. It never grows, and the garbage collector frees it. */
export interface Heap {
  readonly floats: Float64Array;
  readonly kernels: DenseKernels;
}

const FLOATS_PER_PAGE = 8192;

/** Null where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(simdKernels), (byte: string): number => byte.charCodeAt(0)));
  } catch {
    return null;
  }
}

export function createHeap(length: number): Heap {
  if (compiled === undefined) compiled = compile();
  if (compiled) {
    try {
      const pages = Math.ceil(length / FLOATS_PER_PAGE);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
      return { floats: new Float64Array(memory.buffer), kernels: exports as unknown as DenseKernels };
    } catch {
      // Engines cap the number of live memories; an ordinary array may still be had.
    }
  }
  try {
    const floats = new Float64Array(length);
    return { floats, kernels: plainKernels(floats) };
  } catch (cause) {
    const megabytes = Math.ceil((8 * length) / 1e6);
    throw new InputError(
      `This device has no room for ${megabytes} MB more. Free some memory, or give a smaller or sparse matrix.`,
      { cause },
    );
  }
}
