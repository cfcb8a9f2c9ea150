import type { KernelWriter } from './kernel-writer.js';
import type { Launch } from './launch.js';
import type { Slice } from './slice.js';
import type { Value } from './value.js';

/** Slices are told apart by identity, so these are whole ones. */
interface Accesses {
  readonly reads: readonly Slice[];
  readonly writes: readonly Slice[];
}

/** Launches of kernels of their own, independent of each other. */
export interface Standalone extends Accesses {
  readonly scope: 'standalone';
  readonly launches: readonly Launch[];
}

/** Code that shares a kernel with its neighbours: in one workgroup, or over a grid of them. */
export interface Fusible extends Accesses {
  readonly scope: 'team' | 'grid';
  /** The entries that it goes through. */
  readonly length: number;
  readonly values: readonly Value[];
  /** Those of its slices in which an invocation touches entries that are not its own. */
  readonly crosswise?: readonly Slice[];
  emit(writer: KernelWriter): void;
}

export type Instruction = Standalone | Fusible;
