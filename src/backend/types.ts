import type { CustomGradient } from './custom.js';
import type { EntrywiseStep } from './entrywise.js';
import type { StoredMatrix } from './matrix.js';
import type { Operator } from './operator.js';
import type { Region } from './region.js';
import { type Branch, type Condition, max, plus, type Scalar, times, type Variable } from './scalar.js';
import type { SeparableTerm } from './term.js';
import type { Treeplex, TreeplexPasses } from './treeplex.js';

/** A handle to a vector. Only the back end that made it can see inside. */
export interface Vec {
  readonly length: number;
}

/** A handle to a set that vectors can be projected onto. */
export interface Domain {
  /** Moves the set. The new regions must have the same kinds and extents as the old ones. */
  update(regions: readonly Region[]): void;
}

/** These are all the operations that a method may use. They take effect in order, at once or later, and none waits. */
export interface Operations {
  /** The spacing of this back end's numbers at 1. */
  readonly epsilon: number;
  /** Allocates a vector, whose contents are unspecified. */
  vector(length: number): Vec;
  /** Sets a vector from the host. No operation since the last read may have used it. */
  write(out: Vec, values: Float64Array): void;
  /** With a term, the regions' slices must have the lower bound 0. */
  domain(regions: readonly Region[], term?: SeparableTerm): Domain;
  treeplex(treeplex: Treeplex): TreeplexPasses<Vec>;
  variable(initial: number): Variable;
  flag(initial: boolean): Variable<Condition>;
  /**
   * Lets the operations and assignments in `body` take effect only if the condition holds. A back end that defers the
   * condition calls `body` either way, so `body` may change nothing on the host.
   * @returns Whether the condition holds and so does the one that `body` returns, if any.
   */
  when(condition: Condition, body: Branch): Condition;
  /** out = a·u + b·v + c·w. `out` may be any of the three. */
  combine(out: Vec, a: Scalar, u: Vec, b?: Scalar, v?: Vec, c?: Scalar, w?: Vec): void;
  /** out = Π(point − step·gradient). Where the domain has a term h, Π is the proximal map of step·h. `out` may be either of the two. */
  projectStep(out: Vec, domain: Domain, point: Vec, step: Scalar, gradient: Vec): void;
  /** out = scale·matrix·v + addend. `out` may be `addend`, but not `v`. */
  multiply(out: Vec, scale: number, matrix: Operator, v: Vec, addend?: Vec): void;
  /** out = scale·matrixᵀ·v + addend. */
  multiplyTransposed(out: Vec, scale: number, matrix: Operator, v: Vec, addend?: Vec): void;
  /** out = scale·(matrix or its transpose)·v, for a v that is mostly zeros. */
  multiplyThin(out: Vec, scale: number, matrix: Operator, transposed: boolean, v: Vec): void;
  /** out = (matrix or its transpose)·v, where v and out are matrices of several columns, held row by row. */
  multiplyColumns(out: Vec, matrix: StoredMatrix, transposed: boolean, v: Vec): void;
  /** (a − b)·(c − d), a missing vector being 0. */
  dot(a: Vec, b: Vec | undefined, c: Vec, d: Vec | undefined): Scalar;
  greatest(v: Vec): Scalar;
  /** outᵢ = the last step's result on entry i of the vectors, and the scalars. `out` may be none of the vectors. */
  entrywise(out: Vec, steps: readonly EntrywiseStep[], vectors: readonly Vec[], scalars: readonly Scalar[]): void;
  /** table[index], for a table that no operation writes. */
  entry(table: Vec, index: Scalar): Scalar;
  /** out = the user's partial gradient at (x, y). */
  custom(out: Vec, gradient: CustomGradient, x: Vec, y: Vec): void;
}

/** A back end adds to `Operations` what only the driver may do: reading results and freeing memory. */
export interface Backend extends Operations {
  readonly name: 'cpu' | 'webgpu';
  /** Reads copies of the vectors and variables, as they are after the operations so far. */
  read(items: readonly (Vec | Variable<Scalar | Condition>)[]): Promise<Float64Array[]>;
  /** Frees all vectors, domains and variables for reuse. Uploaded matrices are kept. */
  recycle(): void;
  /** Frees everything. It may be called twice. */
  close(): void;
}

/** A back end that records operations, and runs them beside the host. */
export interface DeviceBackend extends Backend {
  /** The number of problems that share this back end's dispatches and readbacks. */
  readonly lanes: number;
  /** Sets a variable to 0 or false, as `write` sets a vector: with no dispatch. */
  zero(variable: Variable<Scalar | Condition>): void;
  /** Calls `body` once, and returns a function that repeats its operations. No scalar may outlive `body`. */
  compile(body: () => void): () => void;
  /** Whether so much is recorded that the driver should `flush` and look at its clock. */
  readonly full: boolean;
  /** Starts the recorded operations, and waits for those that the previous flush started. */
  flush(): Promise<void>;
}

/** The device was lost, ran out of memory or computed nonsense: the CPU can take over. */
export class DeviceFault extends Error {}

/** ‖a − b‖². */
export function squaredDistance(ops: Operations, a: Vec, b?: Vec): Scalar {
  return ops.dot(a, b, a, b);
}

/** Returns ‖a − b‖², less what rounding in `a` explains, so that a stopping test on it can always be met. */
export function squaredStep(ops: Operations, a: Vec, b: Vec): Scalar {
  const rounding = times(-((4 * ops.epsilon) ** 2), squaredDistance(ops, a));
  return max(plus(squaredDistance(ops, a, b), rounding), 0);
}

export function upload(ops: Operations, values: Float64Array): Vec {
  const vector = ops.vector(values.length);
  ops.write(vector, values);
  return vector;
}
