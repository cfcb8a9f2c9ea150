import type { Vec } from '../../backend/types.js';
import type { Constants, Game, PlayerConstants } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Restartable } from '../method.js';
import { planFor } from '../plan.js';
import { Simultaneous, type StepSizes } from './simultaneous.js';

/**
 * Simultaneous gradient descent-ascent, with a step for each player.
 *
 *     z⁺ = Π(z − η·F(z))
 */
export function gda(game: Game, z: Pair<Vec>, steps: StepSizes = planFor(game, stableSteps)): Restartable {
  const both = new Simultaneous(game, steps);
  const field = both.direction();
  return {
    ...z,
    restart(): void {},
    step(): boolean {
      both.field(field, z);
      both.move(z, z, field);
      return true;
    },
  };
}

function stableSteps({ x, y, coupling }: Constants): Pair<number> {
  return { x: stableStep(x, y, coupling), y: stableStep(y, x, coupling) };
}

/** Returns a stable step. A mode ½px² + axy − ½qy² contracts when a² < p/ηy + q/ηx − pq, so never if p = q = 0. */
function stableStep(own: PlayerConstants, other: PlayerConstants, coupling: number): number {
  if (other.modulus <= 0) return (own.modulus > 0 ? 1 : 0.1) / own.stiffness;
  const step = 1 / (own.smoothness + coupling ** 2 / other.modulus || own.stiffness);
  if (own.modulus > 0) return step;
  // A nonconvex player must also be slower than the other's contraction.
  return Math.min(step, other.modulus / other.stiffness / Math.abs(own.modulus)) / 2;
}
