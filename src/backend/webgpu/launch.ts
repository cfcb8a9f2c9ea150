import { cached } from '../../base/cached.js';
import type { Kernel } from './kernel.js';
import type { Kernels } from './kernels.js';
import type { Memory } from './memory.js';
import type { KernelShape } from './shape.js';
import type { Page, Slice } from './slice.js';

/** A kernel with its buffers. Launches of one target can share a dispatch. */
export interface Target {
  readonly kernel: Kernel;
  /** Each operand of the kernel is bound as a whole page, or as a slice that is indexed from 0. */
  readonly bound: readonly (Page | Slice)[];
  bindGroups?: readonly GPUBindGroup[];
}

/** One entry of a kernel's table of operations, ready to be submitted any number of times. */
export interface Launch {
  readonly target: Target;
  readonly record: Uint32Array;
  readonly workgroups: number;
  /** The cost of the launch, in multiply-adds. */
  readonly work: number;
  /** Whether the launch is independent of the one before it, so that the two may share a dispatch. */
  readonly independent?: boolean;
}

/** A launch's operands and whole numbers, under the names that its kernel gives them. */
export type Arguments = Readonly<Record<string, Slice | number>>;

const MOST_WORKGROUPS = 65535;

interface Node {
  readonly next: Map<object, Node>;
  target?: Target;
}

/** The targets of one session, in a trie of their kernels and buffers. */
export class Targets {
  private readonly root: Node = { next: new Map() };

  of(kernel: Kernel, bound: readonly (Page | Slice)[]): Target {
    let node = this.root;
    for (const key of [kernel, ...bound]) node = cached(node.next, key, (): Node => ({ next: new Map() }));
    node.target ??= { kernel, bound };
    return node.target;
  }

  /** Builds a launch. An operand for which the kernel has no offset field is bound as a slice, not as a page. */
  launch(kernel: Kernel, args: Arguments, workgroups: number, work: number): Launch {
    const bound = kernel.operands.map(({ name }: { name: string }): Page | Slice => {
      const slice = args[name] as Slice;
      return kernel.fields.includes(name) ? slice.page : slice;
    });
    const record = Uint32Array.from(kernel.fields, (name: string): number => {
      const value = args[name];
      return typeof value === 'number' ? value : value.offset;
    });
    return { target: this.of(kernel, bound), record, workgroups: Math.min(workgroups, MOST_WORKGROUPS), work };
  }
}

/** The lanes of one session share these resources. */
export interface Resources {
  readonly memory: Memory;
  readonly kernels: Kernels;
  readonly shape: KernelShape;
  readonly targets: Targets;
}
