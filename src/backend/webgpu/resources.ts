import type { Kernels } from './kernels.js';
import type { Targets } from './launch.js';
import type { Memory } from './memory.js';
import type { KernelShape } from './shape.js';

/** What the lanes of one session have in common. */
export interface Resources {
  readonly memory: Memory;
  readonly kernels: Kernels;
  readonly shape: KernelShape;
  readonly targets: Targets;
}
