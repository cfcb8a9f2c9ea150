import { negative, type Scalar } from '../../backend/scalar.js';
import type { Operations, Vec } from '../../backend/types.js';
import type { Player, PlayerConstants } from '../game.js';
import type { Gradient } from '../model.js';

/** The gradient of a player's cost plus (weight/2)·‖own − center‖²: a proximal term, or a reduction's regulariser. */
export function proximalGradient(ops: Operations, player: Player, center: Vec, weight: () => Scalar): Gradient {
  return (out: Vec, own: Vec, other: Vec): void => {
    player.gradient(out, own, other);
    const rho = weight();
    if (rho !== 0) ops.combine(out, rho, own, negative(rho), center, 1, out);
  };
}

/** A player's constants with such a term. */
export function stiffened<Own extends PlayerConstants>(player: Own, weight: number): Own {
  return { ...player, smoothness: player.smoothness + weight, modulus: player.modulus + weight };
}
