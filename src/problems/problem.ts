import { distance, norm } from '../backend/cpu/vectors.js';
import type { UserShader } from '../backend/custom.js';
import type { StoredMatrix } from '../backend/matrix.js';
import type { Operations, Vec } from '../backend/types.js';
import { InputError } from '../errors.js';
import { describe } from '../input/checks.js';
import type { ConvexSet } from '../sets/set.js';
import type { QuadraticModel } from './quadratic-model.js';

/** min over x in X, max over y in Y of f(x, y), from one of the problem constructors. */
export interface Problem {
  /** The minimiser's set. */
  readonly X: ConvexSet;
  /** The maximiser's set. */
  readonly Y: ConvexSet;
  /** @internal */
  readonly model: Model;
}

export type Side = 'x' | 'y';

/** One thing for each player. */
export interface Pair<T> {
  readonly x: T;
  readonly y: T;
}

export const OTHER: Pair<Side> = { x: 'y', y: 'x' };

export type Point = Pair<Float64Array>;

/** The point at which one player stands at `own` and its opponent at `other`. */
export function pointOf(side: Side, own: Float64Array, other: Float64Array): Point {
  return side === 'x' ? { x: own, y: other } : { x: other, y: own };
}

export function pointNorm({ x, y }: Point): number {
  return Math.hypot(norm(x), norm(y));
}

export function pointDistance(a: Point, b: Point): number {
  return Math.hypot(distance(a.x, b.x), distance(a.y, b.y));
}

/** A feasible point and the field there. */
export interface Evaluation extends Point {
  readonly field: Point;
}

/** Writes the gradient of one player's own cost: ∇ₓf for x, −∇ᵧf for y. Both players descend. */
export type Gradient = (out: Vec, own: Vec, other: Vec) => void;

/** Lipschitz constants of ∇ₓf in x, of ∇ᵧf in y, of each in the other's variable, and of ∇f as a whole. */
export interface Smoothness extends Pair<number> {
  readonly coupling: number;
  readonly joint: number;
}

/** What every family of problems tells the solver. */
export interface ModelBase {
  readonly sets: Pair<ConvexSet>;
  /** The modulus of convexity in x; undefined if f may be nonconvex. */
  readonly muX: number | undefined;
  readonly muY: number;
  /** Why the moduli are only presumed, so that no gap may rest on them. */
  readonly doubt?: string;
  readonly matrices: readonly StoredMatrix[];
  field(ops: Operations): Pair<Gradient>;
  value(at: Evaluation): number;
}

/** A problem whose curvature varies, so that the solver measures it as it goes. */
export interface GeneralModel extends ModelBase {
  readonly family: 'robust' | 'smooth';
  /** The smoothness that certificates at this point use, if it is known. */
  bounds(point: Point): Smoothness | undefined;
  /** The size of the terms that each gradient sums, where `bounds` would overstate it. */
  termSizes?(point: Point): Pair<number>;
  readonly shader?: UserShader;
  /** For an unconstrained x: a unit for each coordinate, in which methods converge much faster. */
  readonly units?: Float64Array;
}

export type Model = QuadraticModel | GeneralModel;

export function problemOf(model: Model): Problem {
  return { X: model.sets.x, Y: model.sets.y, model };
}

export function modelOf(name: string, problem: unknown): Model {
  const model = (problem as Problem | undefined)?.model;
  if (typeof model?.field === 'function') return model;
  throw new InputError(
    `${name} is ${describe(problem)}. Build it with matrixGame, quadraticGame, robustLearning or smoothGame.`,
  );
}

/** The multiply-adds of one gradient, roughly. */
export function gradientWork({ sets, matrices }: Model): number {
  const entries = matrices.reduce((sum: number, matrix: StoredMatrix): number => sum + matrix.data.length, 0);
  return 2 * entries + 16 * (sets.x.dimension + sets.y.dimension);
}

/** The blocks' constants, with the norm of the 2×2 matrix that they form as the joint one. */
export function blockSmoothness(x: number, y: number, coupling: number): Smoothness {
  return { x, y, coupling, joint: (x + y) / 2 + Math.hypot((x - y) / 2, coupling) };
}
