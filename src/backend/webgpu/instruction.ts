import type { KernelWriter } from './kernel-writer.js';
import type { Launch } from './launch.js';
import type { Slice } from './slice.js';
import type { Value } from './value.js';

/** Dependences are found by comparing slices by identity, so these must be whole slices and not parts of them. */
interface Accesses {
  readonly reads: readonly Slice[];
  readonly writes: readonly Slice[];
}

/** A standalone instruction launches kernels of its own, which do not depend on each other. */
export interface Standalone extends Accesses {
  readonly scope: 'standalone';
  readonly launches: readonly Launch[];
}

/** A fusible instruction shares a kernel with its neighbours, in one workgroup or over a grid of them. */
export interface Fusible extends Accesses {
  readonly scope: 'team' | 'grid';
  /** The number of entries that the instruction visits. */
  readonly length: number;
  readonly values: readonly Value[];
  /** The slices in which an invocation touches entries that are not its own. */
  readonly crosswise?: readonly Slice[];
  /**
   * Writes code that runs before any instruction's, and so may read only what earlier dispatches wrote. Returns the
   * WGSL conditions under which the first workgroup must take all the entries of the grid.
   */
  prepare?(writer: KernelWriter): string[];
  emit(writer: KernelWriter): void;
}

export type Instruction = Standalone | Fusible;
