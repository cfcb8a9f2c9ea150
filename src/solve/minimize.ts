import { cpu } from '../backend/cpu/backend.js';
import { CpuDomain } from '../backend/cpu/domain.js';
import { distance, norm } from '../backend/cpu/vectors.js';
import type { Vec } from '../backend/types.js';
import { InputError } from '../base/errors.js';
import { checkFunction, checkKeys, checkNonnegative, checkPositive, readVector } from '../input/checks.js';
import { Agd } from '../methods/paper/agd.js';
import { InexactAppa } from '../methods/paper/inexact-appa.js';
import { momentumFor } from '../methods/paper/momentum.js';
import { CheckedCallback, NonFiniteResult } from '../model/callback.js';
import { reals } from '../sets/box.js';
import { type ConvexSet, checkSet } from '../sets/set.js';

/** What {@link agd} and {@link inexactAppa} both take. */
export interface MinimizeOptions {
  /** The starting point. */
  readonly x0: ArrayLike<number>;
  /** The modulus of strong convexity. Default 0: momentum then relies on restarts. */
  readonly mu?: number;
  /** A bound on the result's `residual`. Default 1e-8 of the first one, floored at rounding level. */
  readonly tolerance?: number;
  /** Default a million. */
  readonly maxIterations?: number;
}

/** Options of {@link agd}. */
export interface AgdOptions extends MinimizeOptions {
  /** Writes ∇g(x) into `out`, which starts as zeros. It is called at feasible points only. */
  readonly gradient: (x: Float64Array, out: Float64Array) => void;
  /** A Lipschitz constant of the gradient. */
  readonly smoothness: number;
  /** Default `reals`. */
  readonly X?: ConvexSet;
}

/** Options of {@link inexactAppa}. */
export interface InexactAppaOptions extends MinimizeOptions {
  /** Writes a point near argmin g(x) + (weight/2)·‖x − center‖² into `out`. */
  readonly prox: (center: Float64Array, weight: number, out: Float64Array) => void;
  /** The weight passed to `prox`. A larger one makes each subproblem easier, and more of them necessary. */
  readonly weight: number;
}

/** The result of a plain minimisation. */
export interface Minimum {
  readonly x: Float64Array;
  readonly status: 'converged' | 'budget' | 'diverged';
  /** The length of the last step times `smoothness` or `weight`: the norm of the gradient, in effect. */
  readonly residual: number;
  /** The calls of `gradient` or `prox`. */
  readonly iterations: number;
}

/** The two halves of an accelerated method: a step from `from` to `point`, and the move to the next `from`. */
interface Iteration {
  readonly point: Vec;
  readonly from: Vec;
  step(): void;
  extrapolate(): void;
}

const SHARED_KEYS = ['x0', 'mu', 'tolerance', 'maxIterations'];

/** Minimises a smooth convex function over a set by accelerated gradient descent, synchronously on the CPU. */
export function agd(options: AgdOptions): Minimum {
  checkKeys('agd', options, ['gradient', 'smoothness', 'X', ...SHARED_KEYS]);
  checkFunction('gradient', options.gradient, '(x, out) that writes the gradient into out');
  const smoothness = checkPositive('smoothness', options.smoothness);
  const mu = checkNonnegative('mu', options.mu ?? 0);
  if (mu > smoothness)
    throw new InputError(`mu is ${mu}, above smoothness, ${smoothness}. Lower mu or raise smoothness.`);
  const given = options.X === undefined ? undefined : checkSet('X', options.X);
  if (given?.rows)
    throw new InputError('agd cannot project onto a polyhedron. Give it to solve, as the X of a smoothGame.');
  const start = readVector(
    'x0',
    options.x0,
    given && { length: given.dimension, because: `X has dimension ${given.dimension}` },
  );
  const domain = new CpuDomain((given ?? reals(start.length)).regions);
  const vector = (): Vec => cpu.vector(start.length);
  const gradient = new CheckedCallback('gradient', options.gradient, 1, options);
  const method = new Agd(
    cpu,
    { domain, position: vector, direction: vector },
    (out: Vec, at: Vec): unknown => gradient.call(at as Float64Array, undefined, out as Float64Array),
    domain.project(start),
    { feasible: true, restarts: true },
  );
  const plan = { step: 1 / smoothness, momentum: momentumFor(smoothness / mu), limit: Infinity };
  const [step, extrapolate] = [(): void => method.descend(plan), (): void => method.extrapolate(plan)];
  return iterate({ point: method.point, from: method.lookahead, step, extrapolate }, smoothness, options, gradient);
}

/** Minimises a convex function, smooth or not, through its proximal operator, synchronously on the CPU. */
export function inexactAppa(options: InexactAppaOptions): Minimum {
  checkKeys('inexactAppa', options, ['prox', 'weight', ...SHARED_KEYS]);
  checkFunction('prox', options.prox, '(center, weight, out) that writes the proximal point into out');
  const weight = checkPositive('weight', options.weight);
  const start = readVector('x0', options.x0);
  const prox = new CheckedCallback('prox', options.prox, 2);
  const point = new Float64Array(start.length);
  const center = new Float64Array(start.length);
  const solver = {
    point,
    begin: (at: Vec): void => center.set(at as Float64Array),
    step(): boolean {
      prox.call(center, weight, point);
      return true;
    },
  };
  const method = new InexactAppa(cpu, (): Vec => cpu.vector(start.length), solver, start, true);
  const theta = momentumFor(1 + weight / checkNonnegative('mu', options.mu ?? 0));
  const [step, extrapolate] = [(): unknown => method.step(), (): void => method.extrapolate(theta)];
  method.begin();
  return iterate({ point: method.point, from: center, step, extrapolate }, weight, options, prox);
}

/** Steps until stiffness·‖point − from‖ is within the tolerance. */
function iterate(method: Iteration, stiffness: number, options: MinimizeOptions, callback: CheckedCallback): Minimum {
  const most = checkPositive('maxIterations', options.maxIterations ?? 1e6);
  let tolerance = options.tolerance === undefined ? undefined : checkPositive('tolerance', options.tolerance);
  const x = method.point as Float64Array;
  for (let iterations = 1; ; iterations++) {
    try {
      method.step();
    } catch (error) {
      if (error instanceof NonFiniteResult) return { x, status: 'diverged', residual: Infinity, iterations };
      throw error;
    }
    const rounding = stiffness * Number.EPSILON * norm(x);
    const residual = stiffness * distance(x, method.from as Float64Array) + rounding;
    tolerance ??= Math.max(1e-8 * residual, 64 * rounding);
    if (!(residual < Infinity)) return { x, status: 'diverged', residual: Infinity, iterations };
    if (residual <= tolerance) callback.doubt();
    if (residual <= tolerance) return { x, status: 'converged', residual, iterations };
    if (iterations >= most) return { x, status: 'budget', residual, iterations };
    method.extrapolate();
  }
}
