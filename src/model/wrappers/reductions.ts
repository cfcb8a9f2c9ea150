import type { Vec } from '../../backend/types.js';
import { copyOf, type Game, type Player } from '../game.js';
import type { Pair, Side } from '../point.js';
import { proximalGradient, stiffened } from './proximal.js';

/** A game that is strongly concave, and the accuracy to which it must be solved. */
export interface Reduced {
  readonly game: Game;
  readonly accuracy: number;
}

/** The paper's Sections 5.2 and 5.3: ε/(4D²)·‖· − start‖² on one player, or ε/(8D²) on both. */
export function reduceConvexConcave(game: Game, start: Pair<Vec>, accuracy: number): Reduced {
  const flat = Number(game.x.modulus === 0) + Number(game.y.modulus === 0);
  if (flat === 0) return { game, accuracy };
  const weightOf = (player: Player): number => (player.modulus > 0 ? 0 : accuracy / (2 * flat * player.diameter ** 2));
  return { game: regularise(game, start, weightOf(game.x), weightOf(game.y)), accuracy: accuracy / 2 };
}

/** Section 6.2 for stationarity of f: ε/(4D)·‖y − y₀‖². The appendix for the Moreau envelope: ε²/(200ℓD²). */
export function reduceNonconvexConcave(game: Game, start: Pair<Vec>, accuracy: number, moreau: boolean): Reduced {
  const { modulus, diameter } = game.y;
  if (modulus > 0) return { game, accuracy };
  const weight = moreau ? accuracy ** 2 / (100 * game.smoothness * diameter ** 2) : accuracy / (2 * diameter);
  return { game: regularise(game, start, 0, weight), accuracy: accuracy / (moreau ? 10 : 2) };
}

function regularise(game: Game, start: Pair<Vec>, weightX: number, weightY: number): Game {
  const { ops, smoothness } = game;
  // A set of one point would get an infinite weight, and any weight serves it.
  const weights = { x: Math.min(weightX, smoothness), y: Math.min(weightY, smoothness) };
  const regularised = (side: Side): Player => ({
    ...stiffened(game[side], weights[side]),
    gradient: proximalGradient(ops, game[side], copyOf(ops, game[side], start[side]), (): number => weights[side]),
  });
  return { ...game, x: regularised('x'), y: regularised('y'), smoothness: smoothness + Math.max(weights.x, weights.y) };
}
