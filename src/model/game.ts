import type { Scalar, Variable } from '../backend/scalar.js';
import type { Treeplex } from '../backend/treeplex.js';
import type { Domain, Operations, Vec } from '../backend/types.js';
import type { Gradient } from './model.js';
import type { Pair } from './point.js';

/** The numbers of one player that steps are planned from. */
export interface PlayerConstants {
  readonly diameter: number;
  /** The Lipschitz constant of the player's gradient in its own variable. */
  readonly smoothness: number;
  /** The modulus of the player's cost in its own variable, which is negative for a weakly convex cost. */
  readonly modulus: number;
  /** The inverse of a step size that allows for both the player's smoothness and the coupling. */
  readonly stiffness: number;
}

export interface Constants extends Pair<PlayerConstants> {
  /** The Lipschitz constant of each player's gradient in the other's variable. */
  readonly coupling: number;
  /** The paper's ℓ. */
  readonly smoothness: number;
}

/** One side of a problem, as a method sees it: it minimises its own cost over its domain. */
export interface Player extends PlayerConstants {
  readonly domain: Domain;
  /** The part of `modulus` that the domain's term gives. `smoothness` includes it too, so that it is never the smaller. */
  readonly termModulus: number;
  readonly gradient: Gradient;
  /** Allocates a vector for a point. When the back end moves the origin, it moves such vectors along. */
  readonly position: () => Vec;
  /** A vector for use within one step. */
  readonly direction: () => Vec;
  /** A vector for a gradient that lasts into the next step. The back end may change the part that it leaves out. */
  readonly keptGradient: () => Vec;
}

/** Constants that change as a solve goes on: those of every stage, and the stage that the back end has reached. */
export interface Stages {
  readonly constants: readonly Constants[];
  readonly current: Readonly<Variable<Scalar>>;
}

/** A problem set up on a back end. */
export interface Game extends Constants {
  readonly ops: Operations;
  readonly x: Player;
  readonly y: Player;
  /** Gradients may be taken at feasible points only. */
  readonly feasibleOnly: boolean;
  /** Some coordinates are multipliers, in which f has no curvature whatever the user's f has. */
  readonly hasMultipliers: boolean;
  /** If the game has stages, its own constants are those of the first. */
  readonly stages?: Stages;
}

/** A bilinear game over two treeplexes, set up on a back end. Its largest payoff entry is 1. */
export interface TreeplexGame {
  readonly ops: Operations;
  readonly treeplexes: Pair<Treeplex>;
  readonly field: Pair<Gradient>;
}

/** The game for −f: the players change places. */
export function swapPlayers(game: Game): Game {
  const swapped = <Both extends Constants>(both: Both): Both => ({ ...both, ...swapPair(both) });
  const { stages } = game;
  return { ...swapped(game), stages: stages && { ...stages, constants: stages.constants.map(swapped) } };
}

export function swapPair<T>({ x, y }: Pair<T>): Pair<T> {
  return { x: y, y: x };
}

/** A new position that starts at `point`. */
export function copyOf(ops: Operations, player: Player, point: Vec): Vec {
  const copy = player.position();
  ops.combine(copy, 1, point);
  return copy;
}
