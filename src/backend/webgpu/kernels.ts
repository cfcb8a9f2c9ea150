import blocksPacked from '../../../shaders/lib/blocks-packed.wgsl?raw';
import blocksRowMajor from '../../../shaders/lib/blocks-row-major.wgsl?raw';
import dense from '../../../shaders/lib/dense.wgsl?raw';
import product from '../../../shaders/lib/product.wgsl?raw';
import reduceSolo from '../../../shaders/lib/reduce-solo.wgsl?raw';
import reduceTeam from '../../../shaders/lib/reduce-team.wgsl?raw';
import sparse from '../../../shaders/lib/sparse.wgsl?raw';
import table from '../../../shaders/lib/table.wgsl?raw';
import multiplySolo from '../../../shaders/multiply-solo.wgsl?raw';
import multiplyTeam from '../../../shaders/multiply-team.wgsl?raw';
import sparseLongRows from '../../../shaders/sparse-long-rows.wgsl?raw';
import sparseShortRows from '../../../shaders/sparse-short-rows.wgsl?raw';
import transposedSolo from '../../../shaders/transposed-solo.wgsl?raw';
import transposedTeam from '../../../shaders/transposed-team.wgsl?raw';
import { cached } from '../../base/cached.js';
import { Kernel } from './kernel.js';
import type { KernelShape } from './shape.js';
import { HUGE } from './slice.js';

// These placeholders are replaced by the version of each library that suits the adapter.
const REDUCE = 'reduce';
const BLOCKS = 'blocks';
const SOLO_PACK = 4;
/** The members of a large team that share the first round of shaders/lib/reduce-team.wgsl. */
const REDUCTION_FAN = 16;

/** The quads of columns that a workgroup of shaders/transposed-team.wgsl takes: 256 bytes of a row. */
export const TRANSPOSED_SPAN: number = 16;

/** Each product kernel's own file, then the libraries that it uses. */
const PRODUCTS = {
  multiplySolo: [multiplySolo, dense, BLOCKS],
  multiplyTeam: [multiplyTeam, dense, BLOCKS, REDUCE],
  transposedSolo: [transposedSolo, dense, BLOCKS],
  transposedTeam: [transposedTeam, dense, BLOCKS],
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
      const { width, groups, packed } = this.shape;
      const pack = team === 1 ? SOLO_PACK : 1;
      // Older versions of naga cannot evaluate select() in a constant, so the shaders get this one ready-made.
      const fan = team > REDUCTION_FAN ? REDUCTION_FAN : 1;
      const sizes = { WIDTH: width, TEAM: team, FAN: fan, PACK: pack, GROUPS: groups, SPAN: TRANSPOSED_SPAN };
      const constants = Object.entries(sizes).map(
        ([size, value]: [string, number]): string => `const ${size} = ${value}u;`,
      );
      const reduce = team === 1 ? reduceSolo : reduceTeam;
      const blocks = packed ? blocksPacked : blocksRowMajor;
      const code = parts().map((part: string): string => (part === REDUCE ? reduce : part === BLOCKS ? blocks : part));
      return new Kernel(name, [...constants, `const HUGE = ${HUGE}f;`, ...code, table].join('\n'), pack);
    });
  }
}
