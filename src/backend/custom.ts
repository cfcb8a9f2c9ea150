import '../base/gpu-globals.js';

/** Contents for one of a user's shader bindings: numbers to upload, or a buffer of the device in use. */
export type ShaderData = ArrayLike<number> | GPUBuffer;

/** A user's gradients, or an operator's products, as shader code. */
export interface UserShader {
  /**
   * WGSL that defines `fn gradX(i: u32) -> f32` and `fn gradY(j: u32) -> f32`. It may read the arrays `x` and `y`,
   * and its own read-only bindings in `@group(1)`. For an operator it defines `multiply` and `multiplyTransposed`
   * in the same way, and they read the array `v`.
   */
  readonly code: string;
  /** The contents of the shader's own bindings, by variable name. */
  readonly data?: Readonly<Record<string, ShaderData>>;
}

/** What a user's shader computes. */
export type ShaderRole = 'gradients' | 'products';

/** One of a user's partial gradients: the CPU calls the callback, the GPU the shader function of this name. */
export interface CustomGradient {
  readonly name: 'gradX' | 'gradY';
  readonly callback: (x: Float64Array, y: Float64Array, out: Float64Array) => void;
}
