import type { Backend, Vec } from '../backend/types.js';
import { randomStream } from '../base/random.js';
import type { Frame } from '../model/frame.js';
import { type Game, type Player, swapPair, swapPlayers } from '../model/game.js';
import type { Model, Oracle, Smoothness } from '../model/model.js';
import type { Evaluation, Pair } from '../model/point.js';
import { type Instrument, pose, poseSequenceForm } from '../model/pose.js';
import { reduceConvexConcave, reduceNonconvexConcave } from '../model/wrappers/reductions.js';
import { termModulus } from '../sets/set.js';
import { cfr } from './first-order/cfr.js';
import { regretsAt } from './first-order/cfr-start.js';
import { extragradient } from './first-order/extragradient.js';
import { gda } from './first-order/gda.js';
import { lpd } from './first-order/lpd.js';
import { ogda } from './first-order/ogda.js';
import { Pdhg } from './first-order/pdhg.js';
import type { StepSizes } from './first-order/simultaneous.js';
import type { Method, PlannedMethod, Restartable } from './method.js';
import { ADAPTIVE } from './paper/adaptive-schedule.js';
import { maximinAg2 } from './paper/maximin-ag2.js';
import { minimaxAppa } from './paper/minimax-appa.js';
import { minimaxPpa } from './paper/minimax-ppa.js';
import { paperSchedule } from './paper/printed-schedule.js';
import { needsRegulariser, staged } from './staged.js';

/** An algorithm that `solve` can run. */
export type MethodName =
  | 'minimax-appa'
  | 'minimax-ppa'
  | 'maximin-ag2'
  | 'pdhg'
  | 'lpd'
  | 'extragradient'
  | 'ogda'
  | 'gda'
  | 'cfr'
  | 'double-oracle';

/** A method of your own, from `defineMethod` in `saddlepoint/lab`. */
export interface OwnMethod {
  readonly name: string;
  /** @internal */
  readonly entry: MethodEntry;
}

/** What a method is started with. */
export interface Launch {
  readonly model: Oracle;
  readonly backend: Backend;
  readonly from: Evaluation;
  /** It is undefined only for a method that has no step sizes. */
  readonly smoothness: Smoothness | undefined;
  readonly instrument: Instrument;
  /** The steps that the user has fixed, in the user's units. */
  readonly stepSize?: Pair<number>;
  /** A method that sets its own steps calls this with the smoothness that it has passed on to the user's code. */
  readonly noteTold: (smoothness: number) => void;
  /** The inputs of the printed algorithms, if the solve follows the paper's schedule. */
  readonly paper?: { readonly tolerance: number; readonly kind: string; readonly seed: number };
}

export interface Started {
  readonly method: Method | PlannedMethod;
  readonly frames: Pair<Frame>;
}

export interface MethodEntry {
  /** It is absent for a method that takes no steps on a back end, but solves subgames. */
  start?(launch: Launch): Started;
  /** Each condition gives the reason why the method does not fit a problem, if it does not. */
  readonly needs: readonly ((model: Model) => string | false)[];
  /** The method has a printed schedule in the paper. */
  readonly isPrinted?: boolean;
  /** The method minimises regrets on the sequence form as posed. It has no step sizes, and a restart loses its regrets. */
  readonly keepsRegrets?: boolean;
  /** The method may spiral away from a saddle point even with steps of the right size. */
  readonly mayDiverge?: boolean;
  /** The method has one step size for each player, which the user may fix. */
  readonly takesStepSize?: boolean;
  /** The method is a user's code. The solver cannot tell its points from its directions, so it cannot refine them. */
  readonly setsOwnSteps?: boolean;
}

type Build = (game: Game, start: Pair<Vec>) => Method;
type Printed = (game: Game, start: Pair<Vec>, schedule: typeof ADAPTIVE) => Method;

const convex = ({ user, source, proof }: Model): string | false =>
  user.moduli.x === undefined &&
  `it needs f convex in x${source.blackBox || proof.doubt ? ' (if it is, give muX, 0 or more)' : ''}`;
const stronglyConvex = ({ user: { moduli, sets } }: Model): string | false =>
  !((moduli.x || termModulus(sets.x)) && (moduli.y || termModulus(sets.y))) &&
  'it needs f strongly convex in x and strongly concave in y';
const bilinear = ({ quadratic }: Model): string | false =>
  !quadratic && 'it needs the bilinear coupling of a matrixGame or quadraticGame';
const mixed = ({ sequenceForm }: Model): string | false =>
  !sequenceForm && 'it needs a bilinear game over mixed strategies';
const scannable = ({ setUp }: Model): string | false =>
  !setUp.scanning && 'it needs a matrixGame that is given by its entries';

/** The players that get a vanishing regulariser: those without curvature, only y among those, or only multipliers. */
const flat = (game: Game): Pair<boolean> => ({ x: needsRegulariser(game.x), y: needsRegulariser(game.y) });
const flatY = (game: Game): Pair<boolean> => ({ ...flat(game), x: false });
const multipliers = (game: Game): Pair<boolean> => (game.hasMultipliers ? flat(game) : { x: false, y: false });

// The worse-conditioned player takes Minimax-APPA's outer loop. Maximin-AG2 costs κx·√κy, so there it is the reverse.
const appa = (game: Game, start: Pair<Vec>): Restartable => oriented(game, start, isWorse(game.y, game.x), minimaxAppa);
const ag2 = (game: Game, start: Pair<Vec>): Restartable => oriented(game, start, isWorse(game.x, game.y), maximinAg2);
const ppa = (game: Game, start: Pair<Vec>): Restartable => minimaxPpa(game, start, ADAPTIVE);

export const METHODS: Readonly<Record<MethodName, MethodEntry>> = {
  'minimax-appa': { start: projected(regularised(flat, appa), minimaxAppa), needs: [convex], isPrinted: true },
  'minimax-ppa': { start: projected(regularised(flatY, ppa), minimaxPpa), needs: [], isPrinted: true },
  'maximin-ag2': {
    start: projected(regularised(multipliers, ag2), maximinAg2),
    needs: [convex, stronglyConvex],
    isPrinted: true,
  },
  pdhg: {
    start: projected((game: Game, start: Pair<Vec>): Method => new Pdhg(game, start)),
    needs: [bilinear, convex],
  },
  lpd: { start: projected(regularised(flat, lpd)), needs: [bilinear, convex] },
  extragradient: baseline(extragradient),
  ogda: baseline(ogda),
  gda: { ...baseline(gda, regularised(multipliers, gda)), mayDiverge: true },
  cfr: { start: startCfr, needs: [mixed], keepsRegrets: true },
  'double-oracle': { needs: [scannable] },
};

export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];

/** Starts a method that takes projected steps, on the adaptive schedule or as printed with the printed reduction. */
function projected(adaptive: Build, printed?: Printed): (launch: Launch) => Started {
  return ({ model, backend, from, smoothness, instrument, paper }: Launch): Started => {
    const { game, frames, scale } = pose(model, backend, smoothness as Smoothness, from, instrument);
    const start = { x: frames.x.start, y: frames.y.start };
    if (!paper || !printed) return { method: adaptive(game, start), frames };
    const accuracy = (scale * paper.tolerance) / frames.x.unit ** (paper.kind === 'gap' ? 2 : 1);
    const reduced =
      printed === minimaxPpa
        ? reduceNonconvexConcave(game, start, accuracy, paper.kind === 'moreau')
        : reduceConvexConcave(game, start, accuracy);
    const schedule = paperSchedule(reduced.accuracy, game.ops.epsilon, randomStream(paper.seed));
    return { method: printed(reduced.game, start, schedule), frames };
  };
}

/** A method that takes the user's step size if there is one. */
function baseline(
  build: (game: Game, start: Pair<Vec>, steps?: StepSizes) => Method,
  adaptive: Build = build,
): MethodEntry {
  function start(launch: Launch): Started {
    const { model, backend, from, smoothness, instrument, stepSize } = launch;
    if (!stepSize) return projected(adaptive)(launch);
    const { game, frames, scale } = pose(model, backend, smoothness as Smoothness, from, instrument);
    const steps = { x: stepSize.x / scale, y: stepSize.y / scale };
    return { method: build(game, { x: frames.x.start, y: frames.y.start }, (): Pair<number> => steps), frames };
  }
  return { start, needs: [], takesStepSize: true };
}

export function entryOf(method: MethodName | OwnMethod): MethodEntry {
  return typeof method === 'string' ? METHODS[method] : method.entry;
}

export function nameOf(method: MethodName | OwnMethod): string {
  return typeof method === 'string' ? method : method.name;
}

function regularised(
  players: (game: Game) => Pair<boolean>,
  build: (game: Game, start: Pair<Vec>) => Restartable,
): Build {
  return (game: Game, start: Pair<Vec>): Method => {
    const chosen = players(game);
    return chosen.x || chosen.y
      ? staged(game, start, chosen, (strong: Game): Restartable => build(strong, start))
      : build(game, start);
  };
}

function startCfr({ model, backend, from, instrument }: Launch): Started {
  const { game, frames } = poseSequenceForm(model, backend, from, instrument);
  return { method: cfr(game, regretsAt(model, from)), frames };
}

/** Two regularised players have the same condition number, and rounding must not choose between them. */
function isWorse(player: Player, other: Player): boolean {
  return condition(player) > (1 + 1e-9) * condition(other);
}

function condition({ stiffness, modulus, diameter }: Player): number {
  return diameter === 0 ? 0 : stiffness / modulus;
}

function oriented<M extends Method>(
  game: Game,
  start: Pair<Vec>,
  swapped: boolean,
  build: (game: Game, start: Pair<Vec>, schedule: typeof ADAPTIVE) => M,
): M {
  if (!swapped) return build(game, start, ADAPTIVE);
  const method = build(swapPlayers(game), swapPair(start), ADAPTIVE);
  return { ...method, ...swapPair(method), iterate: method.iterate && swapPair(method.iterate) };
}
