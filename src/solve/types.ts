import type { Mention } from '../base/message.js';
import type { Certificate } from '../certificates/measure.js';
import type { MethodName, OwnMethod } from '../methods/table.js';
import type { Escape } from '../model/model.js';
import '../base/gpu-globals.js';

/** How a solve ended. Every status but `'converged'` comes with its cause in `warnings`. */
export type Status = 'converged' | 'budget' | 'stalled' | 'diverged' | 'aborted';

/** The best certificate after some amount of work. */
export interface HistoryEntry {
  readonly gradients: number;
  readonly seconds: number;
  readonly certificate: Certificate;
  /** The certificate of the point that was just checked, which rises when a method moves away. */
  readonly latest: Certificate;
}

/** What `onProgress` receives at each check: the point just checked and its certificate. */
export interface Progress extends HistoryEntry {
  /** The problem's place in a `solveBatch`; 0 in `solve`. */
  readonly index: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/**
 * Options of `solve` and `solveBatch`.
 * @typeParam Own `OwnMethod`, where `method` may be a method of your own.
 */
export interface SolveOptions<Own extends OwnMethod = never> {
  /** The default, `'auto'`, picks the fastest method for the problem's structure. */
  readonly method?: MethodName | 'auto' | Own;
  /** `'paper'` runs the paper's methods with their printed constants and cold starts. */
  readonly schedule?: 'adaptive' | 'paper';
  /** `'none'` iterates on the problem exactly as posed, where the default, `'auto'`, may change its variables. */
  readonly scaling?: 'auto' | 'none';
  /**
   * The fixed step of `'gda'`, `'ogda'` or `'extragradient'`, in your units: one number, or one for each player. It implies
   * `scaling: 'none'`, and turns off backtracking and restarts.
   */
  readonly stepSize?: number | { readonly x: number; readonly y: number };
  /** The steps between two checks. With 1, `onProgress` sees the start and then every iterate. */
  readonly checkEvery?: number;
  /** `'auto'` takes a hardware GPU for large problems, else the CPU. `'webgpu'` with no GPU is an error. */
  readonly backend?: 'auto' | 'webgpu' | 'cpu';
  /** A device to borrow. It is never destroyed. */
  readonly device?: GPUDevice;
  /** The most CPU threads to use. By default, those that pay. The result does not depend on it. */
  readonly threads?: number;
  /** Absolute bound on the certificate. The default follows the problem's scale. */
  readonly tolerance?: number;
  /** The certificate of a nonconvex problem. */
  readonly measure?: 'stationarity' | 'moreau';
  /** Which equilibrium of a matrix game to give: `'max-entropy'` is the most even one, which is unique. */
  readonly equilibrium?: 'any' | 'max-entropy';
  /** Warm start of the minimiser, projected if infeasible. */
  readonly x0?: ArrayLike<number>;
  /** Warm start of the maximiser, projected if infeasible. */
  readonly y0?: ArrayLike<number>;
  /** Seeds the output of Minimax-PPA on the paper's schedule, and the replies that a double oracle draws. */
  readonly seed?: number;
  /** Limit on gradient evaluations. */
  readonly maxGradients?: number;
  /** Limit on wall-clock time. */
  readonly maxSeconds?: number;
  /** Ends the solve with status `'aborted'` and the best point so far. */
  readonly signal?: AbortSignal;
  /** Called at each check. */
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * The best certified point of a solve. `JSON.stringify` writes its vectors as arrays.
 * @typeParam Name `string`, where the method may be one of your own.
 */
export interface Solution<Name extends string = MethodName> {
  /** The minimiser's point. */
  readonly x: Float64Array;
  /** The maximiser's point. */
  readonly y: Float64Array;
  /** f(x, y); NaN for a `smoothGame` that has no `value` function. */
  readonly value: number;
  readonly status: Status;
  readonly certificate: Certificate;
  /** The tolerance that applied: yours, or the default for this problem. */
  readonly tolerance: number;
  /** All gradient evaluations, checks included. A partial gradient counts ½. */
  readonly gradients: number;
  /** How many of `gradients` ran on the GPU. */
  readonly gpuGradients: number;
  readonly method: Name;
  /** Whether the method iterated in other variables than yours. The results are in yours either way. */
  readonly scaled: boolean;
  /** The exact finish that gave the answer, if one did. */
  readonly finish?: 'pivots' | 'interior-point' | 'backward-induction';
  /** With a polyhedron: the largest violation of a row, relative to that row's terms. */
  readonly violation?: number;
  /** For each row of a polyhedron, what its player gains by a unit rise of the row's bounds: ≥ 0 at `upper`, ≤ 0 at `lower`. */
  readonly multipliers?: { readonly x?: Float64Array; readonly y?: Float64Array };
  /** With `'diverged'`, the proof that a convex quadratic game has no saddle point. */
  readonly escape?: Escape;
  /** The back end that the solve started on. */
  readonly backend: 'webgpu' | 'cpu';
  readonly seconds: number;
  /** The best certificate against work, thinned to a bounded length. */
  readonly history: readonly HistoryEntry[];
  readonly warnings: readonly string[];
  /** For each warning, the options that it names. It is not enumerable. */
  readonly mentions?: readonly (readonly Mention[])[];
}
