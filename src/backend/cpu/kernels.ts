// Addresses and steps count bytes. wasm/ has the formulas.

/** Computes one chunk of a result that starts at `out`. Chunks do not depend on each other. */
type ChunkKernel = (chunk: number, out: number, ...args: number[]) => void;

/** Every heap has these kernels, in WebAssembly or in JavaScript. */
export interface Kernels {
  readonly multiply64: ChunkKernel;
  readonly multiplyTransposed64: ChunkKernel;
  readonly addProducts: ChunkKernel;
  addScaled(out: number, bytes: number, factor: number, terms: number): void;
  updatedLine(out: number, line: number, step: number, n: number, panels: number, factors: number, depth: number): void;
}

/** These arguments give a region's address and length in bytes, then the address and the mask of each bound. */
export type Bounded = [v: number, bytes: number, lower: number, lowerMask: number, upper: number, upperMask: number];

/** Only a WebAssembly heap has these kernels. Their callers fall back on plain loops. */
export interface SimdKernels extends Kernels {
  readonly multiply32: ChunkKernel;
  readonly multiplyTransposed32: ChunkKernel;
  readonly multiplyTiles32: ChunkKernel;
  readonly multiplyTiles64: ChunkKernel;
  readonly magnitudeTiles: ChunkKernel;
  readonly bothProducts: ChunkKernel;
  combine1(out: number, bytes: number, a: number, u: number): void;
  combine2(out: number, bytes: number, a: number, u: number, b: number, v: number): void;
  combine3(out: number, bytes: number, a: number, u: number, b: number, v: number, c: number, w: number): void;
  multiplyDiagonal(out: number, bytes: number, scale: number, diagonal: number, v: number, addend: number): void;
  dot(bytes: number, a: number, b: number, c: number, d: number): number;
  extremes(start: number, bytes: number, out: number): 0 | 1;
  largest(start: number, bytes: number): number;
  narrow(to: number, from: number, count: number, scale: number, least: number): void;
  combineRows(out: number, bytes: number, scale: number, v: number, rows: number, ...tables: number[]): void;
  realize(out: number, weights: number, table: number, count: number): void;
  regrets(costs: number, weights: number, table: number, count: number): void;
  clampStep(...args: [...Bounded, point: number, step: number, gradient: number]): void;
  clampedSums(...args: [...Bounded, theta: number, sums: number]): void;
  clampShifted(...args: [...Bounded, theta: number, leftover: number]): void;
}

export const CHUNK_KERNELS = [
  'multiply32',
  'multiply64',
  'multiplyTransposed32',
  'multiplyTransposed64',
  'multiplyTiles32',
  'multiplyTiles64',
  'magnitudeTiles',
  'bothProducts',
  'addProducts',
] as const;

/** One call of a kernel is cut into chunks by the operands' shapes alone, so no result depends on the threads. */
export interface ChunkedCall {
  readonly kernel: (typeof CHUNK_KERNELS)[number];
  readonly chunks: number;
  readonly args: readonly number[];
}

/** `addProducts` applies up to this many rank-one updates at once. */
export const UPDATE_DEPTH: number = 32;
