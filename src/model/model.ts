import type { ShaderRole, UserShader } from '../backend/custom.js';
import { hasEntries, type MatrixFree, type Operator, totalWork } from '../backend/operator.js';
import type { Region } from '../backend/region.js';
import type { Treeplex } from '../backend/treeplex.js';
import type { Operations, Vec } from '../backend/types.js';
import type { Text } from '../base/message.js';
import type { Recipe } from '../base/recipe.js';
import type { Lazy, Task } from '../base/task.js';
import type { ConvexSet } from '../sets/set.js';
import type { AffineGame } from './affine-game.js';
import type { Evaluation, Pair, Point, Side } from './point.js';

/** Writes the gradient of one player's own cost: ∇ₓf for x, −∇ᵧf for y. Both players descend. */
export type Gradient = (out: Vec, own: Vec, other: Vec) => void;

/** What a method needs of a problem: its gradients, its sets and its moduli. */
export interface Oracle {
  readonly sets: Pair<ConvexSet>;
  /** The modulus of convexity in x. It is undefined if f may be nonconvex. */
  readonly muX: number | undefined;
  readonly muY: number;
  /** The modulus of each player's most curved coordinate, where that is known. No certificate rests on it. */
  readonly greatestModuli?: Pair<number>;
  /** The matrices that the gradients multiply by. The solver estimates costs and groups batches by them. */
  readonly matrices: readonly Operator[];
  field(ops: Operations): Pair<Gradient>;
  readonly quadratic?: QuadraticForm;
  readonly sequenceForm?: SequenceForm;
  readonly scanner?: Scanner;
  readonly source: Source;
  readonly user: UserView;
}

/** All that the solver knows of a problem. The solver asks what these parts offer, and never for the family. */
export interface Model extends Oracle, Parts {
  value(at: Evaluation): number;
}

/** A family provides what it has of each part, and parts.ts fills in the rest. */
export interface Parts {
  readonly setUp: SetUp;
  readonly proof: Proof;
  readonly stopping: Stopping;
  readonly strategy: Strategy;
  readonly result: Result;
}

/** Where the gradients come from, and so how far they can be trusted. A wrapper hands this on whole. */
export interface Source {
  readonly blackBox?: BlackBox;
  /** A modulus is only the user's word, so the solver tests it against the gradients. */
  readonly vouchedFor?: boolean;
  /** f may be undefined outside the sets. */
  readonly confined?: boolean;
  /** If the model is in other units than the user's: those units, and the moduli in the user's own. */
  readonly posed?: { readonly units: Point; readonly moduli: UserView['moduli'] };
}

/** The problem as the user sees it. It differs from the model only where rows of a polyhedron have been relaxed. */
export interface UserView {
  readonly sets: Pair<ConvexSet>;
  readonly moduli: { readonly x: number | undefined; readonly y: number };
  /** The model is a Lagrangian, in which each player's coordinates are followed by the multipliers of the other's rows. */
  readonly isRelaxed: boolean;
  /** The user's coordinates of a point of the model. */
  own(point: Point): Point;
  /** How far a point of the model is outside the user's sets. */
  violation(point: Point): number;
  /** What the relaxed rows add to a solution. */
  fields(point: Point): object;
}

/** How a model is made ready to solve. */
export interface SetUp {
  /** The model to solve, if making it takes time. The first model then serves only a solve that is cut short before. */
  readonly prepared?: Lazy<Model>;
  /** A game whose payoffs are computed on demand, with all of them stored. It is absent if they would not fit. */
  readonly stored?: Lazy<Model>;
  /** If terms have been split off f, this is the same problem with them in its field, for what needs f's own gradient. */
  readonly unsplit?: Lazy<Model>;
  /** Makes a model of the same game that has a `scanner`, with a memory of its own for one solve. */
  scanning?(): Model;
  /** The default start, if that is not the point nearest the origin. */
  readonly start?: Point;
  /** A batch's worker rebuilds the model from this recipe. */
  readonly recipe?: Recipe;
  /** Variables in which methods converge faster. A measured smoothness refers to those variables. */
  rescaled(start: Point): Task<ChangeOfVariables | undefined>;
  /** If the sets have no projection, this is the least change that gives them one. It serves where scaling is turned off. */
  projectable(): Task<ChangeOfVariables | undefined>;
  /** The same problem as seen from a point, in a form that Float64 and the methods handle better. */
  restated?(view: Viewpoint): Task<Restatement | undefined>;
}

/** What certificates may rest on. */
export interface Proof {
  /** A warning that the moduli are only presumed, so that no gap may rest on them. */
  readonly doubt?: string;
  /** If concavity in y is unproved, this names the missing premise and says how to supply it. */
  readonly concavityDoubt?: string;
  /** How far below 0 rounding may have left each player's curvature. */
  readonly deficits: Pair<number>;
  /** A modulus for each of a player's own coordinates, 0 or more: its Hessian less their diagonal matrix is semidefinite. */
  readonly coordinateModuli?: Pair<Float64Array | undefined>;
  /** The proved smoothness at a point. If the model has none, the solver measures one. */
  bounds?(point: Point): Smoothness;
  /** The size of the terms that each gradient sums, where `bounds` would overstate it. */
  termSizes?(point: Point): Pair<number>;
  /** The size of the terms that each single entry sums, which allows a smaller allowance for rounding. */
  termsAt?(point: Point): Point;
  /** How much of each player's regret rounding may hide, if the model has worked that out along with the field. */
  noiseAt?(at: Evaluation): Pair<number>;
  /** The same problem in variables where its gap may have a better bound. */
  readonly forGap?: LinearChange<Model>;
}

/** What the default stopping test judges a point by. */
export interface Stopping {
  /** A game over mixed strategies is judged by its payoffs alone. */
  readonly payoffs?: Payoffs;
  /** If the model cannot give the magnitudes, they are probed, and the certificate must also fall from the start's. */
  magnitudesAt?(at: Evaluation): Magnitudes;
  /** How many times the probed magnitudes may exceed what decides the answer, because of offsets in the data. */
  readonly growth?: Lazy<number>;
  /** A further error that a point with no gap must bring down to 1. */
  excessAt?(point: Point, start: Point): number;
  /** A measure of progress and its rounding level, for a problem whose writing makes the certificate a poor one. */
  progressAt?(at: Evaluation): { readonly value: number; readonly floor: number } | undefined;
  /** Why rounding keeps a solve from converging near a point, if the model can tell. */
  whyStalled(at: Evaluation): Text | undefined;
}

/** The ways to an answer that a model suggests. */
export interface Strategy {
  /** The method that `'auto'` takes for a convex problem on the adaptive schedule. */
  readonly preferredMethod: 'minimax-appa' | 'pdhg' | 'lpd' | 'extragradient' | 'cfr' | 'double-oracle';
  /** `gradientWork` is the cost of one gradient in plain multiply-adds. */
  exactFinishes(onCpu: boolean, gradientWork: number): ExactFinish[];
  /** The auxiliary problems whose solutions can prove that this one has no saddle point. */
  infeasibility?(): Task<InfeasibilityProblem | undefined>[];
  /** The solution of a model that has no use for iterations. Its field then serves only the certificate. */
  induced?(): Point;
  /** Moves from a solution with this gap to one that plays well off the path, whose gap may be `room` larger. */
  sensible?(at: Evaluation, gap: number, room: number): Task<Point | undefined>;
  /** Moves from one equilibrium to that of greatest entropy, whose gap may be `room` larger. A text says why it failed. */
  mostEven?(at: Evaluation, room: number, isVertex: boolean): Task<Point | string>;
}

/** What a model adds to a solution. */
export interface Result {
  /**
   * Warnings for a converged point that may still mislead.
   * @throws InputError if the point rests on bad input.
   */
  remarks(at: Evaluation, certificate: number): Text[];
  fields(point: Point): object;
  /** A model that has coordinates of its own after the user's says here what the user sees. */
  readonly shown?: Shown;
  /** The inverse of `fields`, for `certify`. The result is undefined if those fields are not given. */
  pointFromFields(fields: Readonly<Record<string, unknown>>): Pair<unknown> | undefined;
}

/** The leading coordinates of a model, which are all that the user posed. */
export interface Shown {
  readonly sets: Pair<ConvexSet>;
  /** Some of the other coordinates are weights that the user's point does not determine. */
  readonly hasDuals: boolean;
  /** Adds the other coordinates to a point. The weights are those of a subgradient, unless a whole point is given for them. */
  complete(point: Point, duals?: Point): Point;
}

/** The sets as the user posed them. */
export function shownSets({ user, result }: Model): Pair<ConvexSet> {
  return result.shown?.sets ?? user.sets;
}

/** A quadratic f has constant curvature and a bilinear coupling. That allows refinement, PDHG and LPD. */
export interface QuadraticForm {
  /** The field at the origin. */
  readonly linear: Point;
  /** scale·(the field less `linear`) + offsets. */
  affineField(ops: Operations, scale: number, offsets: Pair<Vec>): Pair<Gradient>;
  /** The constants that set step sizes. A thorough estimate costs more and is never too low. */
  smoothness(thorough?: boolean): Task<Smoothness>;
  /** With this, the norm can be estimated on the back end that a method runs on. */
  readonly coupling?: Coupling;
  /** The whole field in Float64, where that is quicker than the two gradients in turn. */
  fieldAt?(point: Point): Point | undefined;
}

/** A matrix between two subspaces. Each is given by the regions that project onto it, and no regions mean all of ℝⁿ. */
export interface RestrictedMatrix {
  readonly matrix: Operator;
  readonly rows: readonly Region[];
  readonly columns: readonly Region[];
}

/** A quadratic game's coupling, between the directions in which its sets extend. */
export interface Coupling extends RestrictedMatrix {
  /** The game's constants, given an estimate of the coupling's norm. */
  smoothnessWith(norm: number): Smoothness;
}

/** A bilinear f over two treeplexes. That allows regret minimisation, which needs no constants and no projection. */
export interface SequenceForm {
  readonly game: AffineGame<Operator>;
  readonly treeplexes: Pair<Treeplex>;
  /** The levels of both treeplexes below their first. A device takes one dispatch for each. */
  readonly levels: number;
}

/** A game over two simplices whose field costs only the rows and columns that are played. That allows a double oracle. */
export interface Scanner {
  /** The payoffs that have been computed so far. */
  readonly entriesRead: number;
  /** The field at a point. Each player's part may be off by a constant, which changes no regret. */
  scan(point: Point): Task<Evaluation>;
  /** The stored game on some of the strategies, up to a constant. `near` is the latest scan. */
  subgame(strategies: Pair<readonly number[]>, near: Evaluation): Task<Model>;
}

/** Gradients that are a user's code, so that their cost is unknown. */
export interface BlackBox {
  readonly declared: Smoothness | undefined;
  /** Gradients that have no shader run on the CPU only. */
  readonly shader: UserShader | undefined;
}

/** The same problem in the working variables that a method runs on. */
export interface ChangeOfVariables<Working extends Oracle = Oracle> {
  readonly model: Working;
  /** The gradients that were spent on choosing these variables. */
  readonly gradients?: number;
  /** Where x starts unless the user says, in the user's units. */
  readonly x0?: Float64Array;
  /** The whole problem in the units of these variables. Points are measured and judged there, as a measured smoothness refers to them. */
  readonly judged?: Rescaled;
  enter(point: Point): Point;
  /** If this is absent, the working model's field is evaluated afresh. */
  enterField?(field: Point): Point;
  restore(point: Point): Point;
}

export type LinearChange<Working extends Oracle> = ChangeOfVariables<Working> & { enterField(field: Point): Point };

/** A problem in the variables point/units. */
export type Rescaled = LinearChange<Model> & { readonly units: Point };

/** A direct method that tries to end a solve from where the iterations have got to. */
export interface ExactFinish {
  readonly name: 'pivots' | 'interior-point' | 'backward-induction';
  readonly needsNoIterate: boolean;
  /** The finish has made its one attempt. */
  readonly exhausted?: boolean;
  /** The multiply-adds of the finish on a typical problem of this size, or Infinity if it would not fit in memory. */
  readonly typicalWork: number;
  /** Prepares an attempt, after `gradients`, that may cost as much as `worth` more. Returns false if it is too early for one. */
  begin(at: Evaluation, gradients: number, worth: number): boolean;
  /** The result is undefined if the attempt gave no point. */
  solve(): Task<Point | undefined>;
  /** Prepares another attempt from the last one's point. Returns false if none is worth making. */
  widen?(at: Evaluation): boolean;
}

/** The multiply-adds that an exact finish may always spend: about a millisecond. */
export const FREE_WORK: number = 2 ** 22;

/** The sizes of what f and each entry of its gradient are sums of, at a point. Ratios to them have no units. */
export interface Magnitudes {
  readonly field: Point;
  readonly value: number;
  /** A point's relative distance from the optimality conditions, if single entries of the gradient cannot show it. */
  errorAt?(at: Evaluation): number;
  /** For each entry of a player's gradient, the terms that are typical of the whole problem, in that entry's units. */
  readonly typical?: (side: Side) => Float64Array;
  /** The part of `value` that remains where all terms vanish. */
  readonly least?: number;
  /** How many times larger the terms are than what matters in them, through drifting multipliers or a shared payoff. */
  readonly growth?: number;
}

/** What the default test needs to know of a game over mixed strategies. */
export interface Payoffs {
  /** The greatest payoff less the least, or a bound on that, which may be Infinity. */
  readonly range: number;
  /** The default gap, as a share of the stake. */
  readonly accuracy: number;
  /** The spread of the payoffs that are in play at a point. Options that nobody takes do not count. */
  stakeAt(at: Evaluation): number;
  /** The size of the game's smaller payoffs, in play or not. Without it, rounding excuses no gap until the solve has stalled. */
  readonly modest: number | undefined;
}

/** The point from which a problem is restated, and why. */
export interface Viewpoint {
  readonly at: Evaluation;
  readonly start: Evaluation;
  /** How many restatements from this point have dropped too much. */
  readonly caution: number;
  /** The point is as good as the present statement allows, so only its remaining errors are in play. */
  readonly refining: boolean;
  /** Nothing has been tried yet, so a problem that shows no sign of trouble is not worth a close look. */
  readonly isStart: boolean;
}

/** A problem without what is far out of play. Its answers are always checked against the whole problem. */
export interface Restatement {
  /** Restatements with the same key leave out the same things. */
  readonly key: number;
  /** Where to go on from, if not from the viewpoint. */
  readonly from?: Point;
  build(): Task<ChangeOfVariables<Model>>;
}

/** A direction along which one player gains without bound, whatever the other does. */
export interface Escape {
  readonly player: 'x' | 'y';
  /** The direction's largest entry has magnitude 1. */
  readonly direction: Float64Array;
}

/** A problem that always has a saddle point, which may prove that another has none. */
export interface InfeasibilityProblem {
  readonly model: Model;
  verdict(point: Point): { readonly cause: string; readonly escape?: Escape } | undefined;
}

/** The model's map that has no entries, if any. Only a coupling can be such a map. */
export function matrixFreeOf({ matrices }: Oracle): MatrixFree | undefined {
  return matrices.find((matrix: Operator): matrix is MatrixFree => !hasEntries(matrix));
}

/** The user's own code in a model's gradients, if there is any. Its cost is unknown, and a GPU needs its shader. */
export function userCodeOf(model: Oracle): { readonly role: ShaderRole; readonly shader?: UserShader } | undefined {
  const [{ blackBox }, map] = [model.source, matrixFreeOf(model)];
  return blackBox ? { role: 'gradients', shader: blackBox.shader } : map && { role: 'products', shader: map.shader };
}

/** The multiply-adds of one gradient, roughly. */
export function gradientWork({ sets, matrices }: Oracle): number {
  return 2 * totalWork(matrices) + 16 * (sets.x.dimension + sets.y.dimension);
}

/** Lipschitz constants of ∇ₓf in x, of ∇ᵧf in y, of each in the other's variable, and of ∇f as a whole. */
export interface Smoothness extends Pair<number> {
  readonly coupling: number;
  readonly joint: number;
}

/** The blocks' constants, with the norm of the 2×2 matrix that they form as the joint one. */
export function blockSmoothness(x: number, y: number, coupling: number): Smoothness {
  return { x, y, coupling, joint: (x + y) / 2 + Math.hypot((x - y) / 2, coupling) };
}
