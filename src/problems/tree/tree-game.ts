import { InputError } from '../../base/errors.js';
import { checkFunction } from '../../input/checks.js';
import type { Model } from '../../model/model.js';
import type { Pair, Point } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import type { Solution } from '../../solve/types.js';
import type { Decisions } from './decisions.js';
import type { GameNode, GameTree, Strategy } from './nodes.js';
import { positionModel } from './position-model.js';
import { toPositions } from './positions.js';
import { openBehaviour } from './strategies.js';
import { treeModel } from './tree-model.js';
import { ImperfectRecall, toSequenceForm } from './walk.js';

/** The solution of a `treeGame`. Its `y` and `x` are the realisation plans of player 1 and player 2. */
export interface TreeGameSolution extends Solution {
  /** The strategies of player 1 and of player 2. */
  readonly strategies: readonly [Strategy, Strategy];
}

/** A two-player zero-sum game with turns, chance and secrets. Its solution also has `strategies`. */
export type TreeGame = Problem<Pick<TreeGameSolution, 'strategies'>>;

/**
 * The game whose states `expand` turns into nodes, one at a time, so that the tree is never held whole.
 * @throws InputError, with the path to the node, for a game that is malformed, too large, or lacks perfect recall.
 */
export function treeGame<State>(root: State, expand: (state: State) => GameNode<State>): TreeGame;
/** The game of a whole tree of nodes. */
export function treeGame(root: GameTree): TreeGame;
export function treeGame(root: unknown, expand?: unknown): TreeGame {
  // As the callback of `map`, this function gets an index for its second argument.
  const expands = expand !== undefined && typeof expand !== 'number';
  if (expands) checkFunction('expand', expand, 'from a state to its node');
  return problemOf('treeGame', modelFor(root, expands ? (expand as (state: unknown) => unknown) : undefined));
}

function modelFor(root: unknown, expand: ((state: unknown) => unknown) | undefined): Model {
  const unlocked = ({ x, y }: Pair<Decisions>): Point => ({ x: openBehaviour(x), y: openBehaviour(y) });
  try {
    const form = toSequenceForm(root, expand ?? ((node: unknown): unknown => node));
    if (form.range > 0 && form.range < 1e-280)
      throw new InputError(`The payoffs differ by only ${form.range}, at the edge of Float64. Rescale them.`);
    return treeModel(form, unlocked(form.decisions));
  } catch (error) {
    if (!(error instanceof ImperfectRecall)) throw error;
    const game = toPositions(root, expand);
    if (!game) throw new InputError(error.message);
    return positionModel(game, unlocked(game.decisions));
  }
}
