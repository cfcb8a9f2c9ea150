import { not } from '../../backend/scalar.js';
import type { Vec } from '../../backend/types.js';
import type { Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Method } from '../method.js';
import { lipschitzSteps, Simultaneous, type StepSizes } from './simultaneous.js';

/**
 * Optimistic gradient descent-ascent, in the form of Malitsky and Tam (2020), by default at 0.9 of its step limit 1/(2ℓ).
 *
 *     z⁺ = Π(z − η·(2F(z) − F(z₋)))
 */
export function ogda(game: Game, z: Pair<Vec>, steps: StepSizes = lipschitzSteps(game, 0.45)): Method {
  const both = new Simultaneous(game, steps);
  const field = both.direction();
  const previous = { x: game.x.keptGradient(), y: game.y.keptGradient() };
  const started = game.ops.flag(false);
  return {
    ...z,
    step(): boolean {
      both.field(field, z);
      game.ops.when(not(started.value), (): void => both.combine(previous, 1, field));
      both.combine(previous, 2, field, -1, previous);
      both.move(z, z, previous);
      both.combine(previous, 1, field);
      started.value = true;
      return true;
    },
  };
}
