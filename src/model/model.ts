import type { UserShader } from '../backend/custom.js';
import { type Operator, totalWork } from '../backend/operator.js';
import type { Treeplex } from '../backend/treeplex.js';
import type { Operations, Vec } from '../backend/types.js';
import type { Text } from '../base/message.js';
import type { Recipe } from '../base/recipe.js';
import type { Lazy, Task } from '../base/task.js';
import type { ConvexSet } from '../sets/set.js';
import type { AffineGame } from './affine-game.js';
import type { Evaluation, Pair, Point } from './point.js';

/** An algorithm that `solve` can run. */
export type MethodName =
  'minimax-appa' | 'minimax-ppa' | 'maximin-ag2' | 'pdhg' | 'lpd' | 'extragradient' | 'ogda' | 'gda' | 'cfr';

/** Writes the gradient of one player's own cost: ∇ₓf for x, −∇ᵧf for y. Both players descend. */
export type Gradient = (out: Vec, own: Vec, other: Vec) => void;

/** What a method needs of a problem: its first-order oracle, sets and moduli. */
export interface Oracle {
  readonly sets: Pair<ConvexSet>;
  /** The modulus of convexity in x; undefined if f may be nonconvex. */
  readonly muX: number | undefined;
  readonly muY: number;
  /** Those that its gradients multiply by, for pricing and grouping. */
  readonly matrices: readonly Operator[];
  field(ops: Operations): Pair<Gradient>;
  readonly quadratic?: QuadraticForm;
  readonly sequenceForm?: SequenceForm;
  readonly blackBox?: BlackBox;
  /** A modulus is the user's word, so it is held against the gradients. */
  readonly vouchedFor?: boolean;
  /** f may be undefined outside the sets. */
  readonly confined?: boolean;
  /** If set, this is the Lagrangian of a problem with polyhedra. */
  readonly constraints?: Constraints;
}

/** All that the solver knows of a problem. It asks for what is offered here, never for the family. */
export interface Model extends Oracle {
  value(at: Evaluation): number;
  /** The model to solve, if that takes time to set up. This one then serves only a solve that is cut short before. */
  readonly prepared?: Lazy<Model>;
  /** Where to start unless told, if not nearest the origin. */
  readonly start?: Point;
  /** Lets a batch solve it in a worker. */
  readonly recipe?: Recipe;

  /** Why the moduli are only presumed, so that no gap may rest on them. */
  readonly doubt?: string;
  /** If concavity in y is in doubt: the premise that is missing, and the mend. */
  readonly concavityDoubt?: string;
  /** How far below 0 rounding may have left each player's curvature. */
  readonly deficits?: Pair<number>;
  /** The smoothness that certificates at this point use. Without it, the solver measures one. */
  bounds?(point: Point): Smoothness;
  /** The size of the terms that each gradient sums, where `bounds` would overstate it. */
  termSizes?(point: Point): Pair<number>;

  /** For the default stopping test. Without it they are probed, and the certificate must also fall from the start's. */
  magnitudesAt?(at: Evaluation): Magnitudes;
  /** The size of the terms that each entry of the field sums. A gap's allowance for rounding is then smaller. */
  termsAt?(point: Point): Point;
  /** The same problem as seen from a point, in a form that Float64 and the methods handle better. */
  restated?(view: Viewpoint): Task<Restatement | undefined>;
  /** A measure of progress and its rounding level, where the user's units make the certificate a poor one. */
  progressAt?(at: Evaluation): { readonly value: number; readonly floor: number } | undefined;
  /** Variables in which methods converge faster. A measured smoothness is in those. */
  rescaled?(start: Point): Task<ChangeOfVariables | undefined>;
  /** The same problem in variables where its gap may have a better bound. */
  forGap?(): LinearChange<Model> | undefined;
  /** What could keep it from having a saddle point. */
  infeasibility?(): Task<InfeasibilityProblem | undefined>[];
  /** For a convex problem on the adaptive schedule. Default Minimax-APPA. */
  readonly preferredMethod?: MethodName;
  /** `gradientWork` is the price of a gradient in plain multiply-adds. */
  exactFinishes?(onCpu: boolean, gradientWork: number): ExactFinish[];

  /** A game over mixed strategies has these, and they set its default tolerance. */
  readonly payoffs?: Payoffs;
  /**
   * Warnings for a converged point that may still mislead.
   * @throws InputError if it rests on bad input.
   */
  remarks?(at: Evaluation, certificate: number): Text[];
  /** Why rounding keeps a solve from converging near this point, if the model can tell. */
  whyStalled?(at: Evaluation): Text | undefined;
  /** From one equilibrium, that of greatest entropy, with a gap up to `room` larger; or why there is none. */
  mostEven?(at: Evaluation, room: number, isVertex: boolean): Task<Point | string>;
  /** The inverse of `solutionFields`, for `certify`. Undefined if the fields are not there. */
  pointFromFields?(fields: Readonly<Record<string, unknown>>): Pair<unknown> | undefined;
  solutionFields?(point: Point): object;
}

/** A quadratic f has constant curvature and a bilinear coupling. That allows refinement, PDHG and LPD. */
export interface QuadraticForm {
  /** The field at the origin. */
  readonly linear: Point;
  /** scale·(the field less `linear`) + offsets. */
  affineField(ops: Operations, scale: number, offsets: Pair<Vec>): Pair<Gradient>;
  /** The constants that set step sizes. */
  smoothness(thorough?: boolean): Task<Smoothness>;
}

/** A bilinear f over two treeplexes. That allows regret minimisation, which needs no constants and no projection. */
export interface SequenceForm {
  readonly game: AffineGame;
  readonly treeplexes: Pair<Treeplex>;
  /** Of both together, below the first of each. A device takes them one after another. */
  readonly levels: number;
}

/** Gradients that are a user's code. Their cost is unknown. */
export interface BlackBox {
  readonly declared: Smoothness | undefined;
  /** Without it, they run on the CPU only. */
  readonly shader: UserShader | undefined;
}

/** The same problem in the working variables that a method runs on. */
export interface ChangeOfVariables<Working extends Oracle = Oracle> {
  readonly model: Working;
  /** Those that it took to choose them. */
  readonly gradients?: number;
  /** Where x starts unless the user says, in the user's units. */
  readonly x0?: Float64Array;
  enter(point: Point): Point;
  /** Absent if `restore` is not linear: the working model's field is then evaluated. */
  enterField?(field: Point): Point;
  restore(point: Point): Point;
}

export type LinearChange<Working extends Oracle> = ChangeOfVariables<Working> & { enterField(field: Point): Point };

/** A direct method that tries to end a solve from where the iterations have got to. */
export interface ExactFinish {
  readonly name: 'pivots' | 'interior-point';
  readonly needsNoIterate: boolean;
  /** It has done all that it can. */
  readonly exhausted?: boolean;
  /** Its multiply-adds on a typical problem of this size; Infinity if that would not fit. */
  readonly typicalWork: number;
  /** Prepares an attempt, after `gradients` and with `expected` more to come. False if it is too early for one. */
  begin(at: Evaluation, gradients: number, expected: number): boolean;
  /** Undefined if the attempt gave no point. */
  solve(): Task<Point | undefined>;
  /** Prepares another from the last one's point. False if there is none worth making. */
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
  /** For each entry of the field, the terms that are typical of the whole problem, in that entry's units. */
  readonly typical?: Point;
  /** The part of `value` that remains where all terms vanish. */
  readonly least?: number;
  /** How many times larger the terms are than what matters in them, through drifting multipliers or a shared payoff. */
  readonly growth?: number;
}

/** What the default test needs to know of a game over mixed strategies. */
export interface Payoffs {
  /** The greatest payoff less the least. */
  readonly range: number;
  /** The default gap, as a share of the stake. */
  readonly accuracy: number;
  /** The spread of the payoffs that are in play at a point. Options that nobody takes do not count. */
  stakeAt(at: Evaluation): number;
  /** The size of the game's smaller payoffs, whether they are in play or not. */
  readonly modest: number;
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
  /** Its largest entry has magnitude 1. */
  readonly direction: Float64Array;
}

/** A problem that always has a saddle point, which may prove that another has none. */
export interface InfeasibilityProblem {
  readonly model: Model;
  verdict(point: Point): { readonly cause: string; readonly escape?: Escape } | undefined;
}

/** In a Lagrangian, each player's own coordinates are followed by the multipliers of the other's rows. */
export interface Constraints {
  /** As the user gave them. */
  readonly sets: Pair<ConvexSet>;
  /** In the players' own coordinates. */
  readonly moduli: Pair<number>;
  own(point: Point): Point;
  violation(point: Point): number;
  fields(point: Point): object;
}

/** The moduli in the players' own coordinates, which leaves out any multipliers. */
export function ownModuli({ muX, muY, constraints }: Oracle): { readonly x: number | undefined; readonly y: number } {
  return constraints?.moduli ?? { x: muX, y: muY };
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
