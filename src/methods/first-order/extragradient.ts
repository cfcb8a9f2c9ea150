import type { Vec } from '../../backend/types.js';
import type { Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Method } from '../method.js';
import { lipschitzSteps, Simultaneous, type StepSizes } from './simultaneous.js';

/**
 * Extragradient (Korpelevich, 1976), by default at 0.9 of its step limit 1/ℓ.
 *
 *     w = Π(z − η·F(z)),  z⁺ = Π(z − η·F(w))
 */
export function extragradient(game: Game, z: Pair<Vec>, steps: StepSizes = lipschitzSteps(game, 0.9)): Method {
  const both = new Simultaneous(game, steps);
  const field = both.direction();
  const w = both.position();
  return {
    ...z,
    step(): boolean {
      both.field(field, z);
      both.move(w, z, field);
      both.field(field, w);
      both.move(z, z, field);
      return true;
    },
  };
}
