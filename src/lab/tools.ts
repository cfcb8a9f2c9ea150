/** A handle to a vector that holds x and y together. Its entries may be on a GPU, so only a method's tools can reach them. */
export interface JointVector {
  /** @hidden This field only carries the type. */
  readonly isJointVector: true;
}

/** One number for both players, or one for each. */
export type Coefficient = number | { readonly x: number; readonly y: number };

/** The operations that a method of your own is written in. */
export interface VectorTools {
  /** The iterate. It starts feasible, and its projection is what the solve certifies after a step. */
  readonly z: JointVector;
  /** Makes a new vector with the entries of `v`. Only `setUp` may call it. */
  copy(v: JointVector): JointVector;
  /** Sets `out` to (∇ₓf, −∇ᵧf) at `at`, which counts as one gradient. The two must be different vectors. */
  field(out: JointVector, at: JointVector): void;
  /** Sets `out` to a·u + b·v + c·w, with one to three terms. `out` may be one of the three. */
  combine(
    out: JointVector,
    a: Coefficient,
    u: JointVector,
    ...more: [] | [b: Coefficient, v: JointVector] | [b: Coefficient, v: JointVector, c: Coefficient, w: JointVector]
  ): void;
  /** Replaces `v` by the nearest feasible point. */
  project(v: JointVector): void;
}

/** What the set-up of a method of your own gets. */
export interface MethodTools extends VectorTools {
  /** The Lipschitz constant ℓ of the field. */
  readonly smoothness: number;
  /** The modulus of convexity in x. It is undefined if f may be nonconvex. */
  readonly muX: number | undefined;
  /** The modulus of concavity in y. */
  readonly muY: number;
}

/** Sets a method of your own up, and returns its step. The step gets its number, from 0. */
export type MethodSetUp = (tools: MethodTools) => (k: number) => void;
