import blocksPacked from '../../../shaders/lib/blocks-packed.wgsl?raw';
import blocksPlanar from '../../../shaders/lib/blocks-planar.wgsl?raw';
import dense from '../../../shaders/lib/dense.wgsl?raw';
import lineSum from '../../../shaders/lib/line-sum.wgsl?raw';
import product from '../../../shaders/lib/product.wgsl?raw';
import reduceSolo from '../../../shaders/lib/reduce-solo.wgsl?raw';
import reduceTeam from '../../../shaders/lib/reduce-team.wgsl?raw';
import sparse from '../../../shaders/lib/sparse.wgsl?raw';
import table from '../../../shaders/lib/table.wgsl?raw';
import multiplyCoalesced from '../../../shaders/multiply-coalesced.wgsl?raw';
import multiplySolo from '../../../shaders/multiply-solo.wgsl?raw';
import multiplyTeam from '../../../shaders/multiply-team.wgsl?raw';
import sparseCoalesced from '../../../shaders/sparse-coalesced.wgsl?raw';
import sparseLongRows from '../../../shaders/sparse-long-rows.wgsl?raw';
import sparseShortRows from '../../../shaders/sparse-short-rows.wgsl?raw';
import transposedCoalesced from '../../../shaders/transposed-coalesced.wgsl?raw';
import transposedSolo from '../../../shaders/transposed-solo.wgsl?raw';
import { cached } from '../../base/cached.js';
import { Kernel } from './kernel.js';
import type { KernelShape } from './shape.js';
import { HUGE } from './slice.js';

// This placeholder is replaced by the version of the library that suits the team.
const REDUCE = 'reduce';
const SOLO_PACK = 4;
/** The members of a large team that share the first round of shaders/lib/reduce-team.wgsl. */
const REDUCTION_FAN = 16;

/** The products that a workgroup of shaders/sparse-coalesced.wgsl holds at once. */
export const SEGMENT_ENTRIES: number = 512;

/** Each product kernel's own file, then the libraries that it uses. */
const PRODUCTS = {
  multiplySolo: [multiplySolo, dense, blocksPacked],
  multiplyTeam: [multiplyTeam, dense, blocksPacked, REDUCE],
  transposedSolo: [transposedSolo, dense, blocksPacked],
  multiplyCoalesced: [multiplyCoalesced, dense, blocksPlanar, lineSum],
  transposedCoalesced: [transposedCoalesced, dense, blocksPlanar, lineSum],
  sparseCoalesced: [sparseCoalesced, sparse, lineSum],
  sparseShortRows: [sparseShortRows, sparse],
  sparseLongRows: [sparseLongRows, sparse, REDUCE],
} satisfies Record<string, readonly string[]>;

export type ProductName = keyof typeof PRODUCTS;

/** The kernels of one device in one shape, each built when first asked for. */
export class Kernels {
  private static readonly libraries = new WeakMap<GPUDevice, Map<KernelShape, Kernels>>();
  private readonly built = new Map<string, Kernel>();

  private constructor(private readonly shape: KernelShape) {}

  static of(device: GPUDevice, shape: KernelShape): Kernels {
    const byShape = cached(Kernels.libraries, device, (): Map<KernelShape, Kernels> => new Map());
    return cached(byShape, shape, (): Kernels => new Kernels(shape));
  }

  /** Returns a product kernel. With no `team`, its invocations work independently. */
  product(name: ProductName, team = 0): Kernel {
    return this.get(name, name, team, (): string[] => [...PRODUCTS[name], product]);
  }

  /** Builds a kernel from generated code. The code must determine the libraries, since it alone is the cache's key. */
  fused(code: string, team: number, libraries: () => string[]): Kernel {
    return this.get('fused', code, team, (): string[] => [code, ...libraries(), REDUCE]);
  }

  private get(name: string, identity: string, team: number, parts: () => string[]): Kernel {
    return cached(this.built, `${team} ${identity}`, (): Kernel => {
      const { width, groups } = this.shape;
      const pack = team === 1 ? SOLO_PACK : 1;
      // Older versions of naga cannot evaluate select() in a constant, so the shaders get this one ready-made.
      const fan = team > REDUCTION_FAN ? REDUCTION_FAN : 1;
      const sizes = { WIDTH: width, TEAM: team, FAN: fan, PACK: pack, GROUPS: groups, SEGMENT: SEGMENT_ENTRIES };
      const constants = Object.entries(sizes).map(
        ([size, value]: [string, number]): string => `const ${size} = ${value}u;`,
      );
      const reduce = team === 1 ? reduceSolo : reduceTeam;
      const code = parts().map((part: string): string => (part === REDUCE ? reduce : part));
      return new Kernel(name, [...constants, `const HUGE = ${HUGE}f;`, ...code, table].join('\n'), pack);
    });
  }
}
