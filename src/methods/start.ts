import type { Vec } from '../backend/types.js';
import { randomStream } from '../base/random.js';
import { type Game, type Player, swapPair, swapPlayers } from '../model/game.js';
import type { MethodName } from '../model/model.js';
import type { Pair } from '../model/point.js';
import { reduceConvexConcave, reduceNonconvexConcave } from '../model/wrappers/reductions.js';
import { extragradient } from './first-order/extragradient.js';
import { gda } from './first-order/gda.js';
import { lpd } from './first-order/lpd.js';
import { ogda } from './first-order/ogda.js';
import { Pdhg } from './first-order/pdhg.js';
import type { Method, Restartable } from './method.js';
import { ADAPTIVE } from './paper/adaptive-schedule.js';
import { maximinAg2 } from './paper/maximin-ag2.js';
import { minimaxAppa } from './paper/minimax-appa.js';
import { minimaxPpa } from './paper/minimax-ppa.js';
import { paperSchedule } from './paper/printed-schedule.js';
import { needsRegulariser, staged } from './staged.js';

/** Whether a method takes projected steps, whose sizes need constants. One that does not runs on the problem as posed. */
export function takesSteps(name: MethodName): name is Exclude<MethodName, 'cfr'> {
  return name !== 'cfr';
}

/** The inputs of the printed algorithms. */
export interface PaperInputs {
  /** ε, in the game's units. */
  readonly accuracy: number;
  readonly moreau: boolean;
  readonly seed: number;
}

/** Starts a method on the adaptive schedule, with the reduction that the game needs. It may overwrite `start`. */
export function startAdaptive(name: Exclude<MethodName, 'cfr'>, game: Game, start: Pair<Vec>): Method {
  const flat = { x: needsRegulariser(game.x), y: needsRegulariser(game.y) };
  const multipliers = game.hasMultipliers ? flat : { x: false, y: false };
  const inStages = (regularised: Pair<boolean>, build: (strong: Game) => Restartable): Method =>
    regularised.x || regularised.y ? staged(game, start, regularised, build) : build(game);
  // The worse-conditioned player takes the outer loop.
  const appa = (strong: Game): Restartable =>
    oriented(strong, start, condition(strong.y) > condition(strong.x), minimaxAppa);
  switch (name) {
    case 'minimax-appa':
      return inStages(flat, appa);
    case 'minimax-ppa':
      return inStages({ ...flat, x: false }, (strong: Game): Restartable => minimaxPpa(strong, start, ADAPTIVE));
    case 'maximin-ag2':
      // Its cost is κx·√κy.
      return inStages(
        multipliers,
        (strong: Game): Restartable => oriented(strong, start, condition(strong.x) > condition(strong.y), maximinAg2),
      );
    case 'lpd':
      return inStages(flat, (strong: Game): Restartable => lpd(strong, start));
    case 'pdhg':
      return new Pdhg(game, start);
    case 'extragradient':
      return extragradient(game, start);
    case 'ogda':
      return ogda(game, start);
    case 'gda':
      return inStages(multipliers, (strong: Game): Restartable => gda(strong, start));
  }
}

/** Starts one of the paper's three minimax methods as printed, with the printed reduction. */
export function startPrinted(name: MethodName, game: Game, start: Pair<Vec>, inputs: PaperInputs): Method {
  const reduced =
    name === 'minimax-ppa'
      ? reduceNonconvexConcave(game, start, inputs.accuracy, inputs.moreau)
      : reduceConvexConcave(game, start, inputs.accuracy);
  const method = name === 'minimax-ppa' ? minimaxPpa : name === 'maximin-ag2' ? maximinAg2 : minimaxAppa;
  return method(reduced.game, start, paperSchedule(reduced.accuracy, game.ops.epsilon, randomStream(inputs.seed)));
}

/** A player whose set is one point has nothing to solve, whatever its constants are. */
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
