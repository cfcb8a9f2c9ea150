import { dot, extremes } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { Evaluator } from '../../model/evaluator.js';
import type { Model } from '../../model/model.js';
import { bothOf, type Evaluation, type Point, type Side } from '../../model/point.js';
import { modelOf, type Problem } from '../../model/problem.js';
import { feasiblePoint, type NamedPoint } from '../../solve/certify.js';
import type { MatrixGame } from '../matrix/matrix-game.js';
import type { Strategy } from '../tree/nodes.js';
import { type Playable, playableOf } from '../tree/playable.js';
import { byAction, bySet, overlaid, PLAYERS, readBehaviours } from '../tree/strategies.js';
import type { TreeGame } from '../tree/tree-game.js';

/** What a pair of strategies is worth. */
export interface Analysis<Player> {
  /** What the row player, or player 1, wins. */
  readonly value: number;
  /** The row player or player 1 comes first. All that each has is in its own winnings. */
  readonly players: readonly [Player, Player];
}

/** One player of a matrix game, against the other's strategy. */
export interface MatrixPlayer {
  /** How much more a best response wins than the player's own strategy. */
  readonly gain: number;
  /** A best response, as a strategy that plays one action. */
  readonly bestResponse: Float64Array;
  /** What each action wins. */
  readonly actionValues: Float64Array;
}

/** One player of a tree, against the other's strategy. */
export interface TreePlayer {
  /** How much more a best response wins than the player's own strategy. */
  readonly gain: number;
  readonly bestResponse: Strategy;
  /** By information set and action: the expected result, given that the set is reached and the player goes on at its best. */
  readonly actionValues: Record<string, Record<string, number>>;
  /** The probability that play reaches each information set. */
  readonly reach: Record<string, number>;
}

/**
 * Says what each action is worth against the other player's strategy, in time linear in the game.
 * @param point A solution, or any point that `certify` takes.
 */
export function analyze(game: MatrixGame, point: NamedPoint): Analysis<MatrixPlayer>;
/** The same for a tree. */
export function analyze(game: TreeGame, point: NamedPoint): Analysis<TreePlayer>;
/** The same for a point given as x, the column player's, and y. */
export function analyze(game: MatrixGame, x: ArrayLike<number>, y: ArrayLike<number>): Analysis<MatrixPlayer>;
export function analyze(game: Problem, first: unknown, second?: unknown): Analysis<MatrixPlayer | TreePlayer> {
  const model = modelOf('game', game);
  const playable = playableOf(model);
  if (!playable && !('rows' in game))
    throw new InputError(`analyze takes a matrixGame or a treeGame, but got a ${game}.`);
  const at = new Evaluator(model).evaluate(feasiblePoint(model, first, second));
  const value = model.value(at);
  const playerOf = playable ? treePlayer(playable, at, first) : (side: Side) => matrixPlayer(at, side, value);
  const [row, column] = PLAYERS.map((side: Side) => ({ gain: gainOf(model, at, side), ...playerOf(side) }));
  return { value, players: [row, column] };
}

function gainOf({ sets }: Model, at: Evaluation, side: Side): number {
  return Math.max(sets[side].descent(at[side], at.field[side]), 0);
}

/** The field lacks any level that the payoffs share, so each action is measured from the player's own result. */
function matrixPlayer(at: Evaluation, side: Side, value: number): Omit<MatrixPlayer, 'gain'> {
  const costs = at.field[side];
  const level = (side === 'y' ? value : -value) + dot(at[side], costs);
  const best = costs.indexOf(extremes(costs).least);
  return {
    bestResponse: new Float64Array(costs.length).fill(1, best, best + 1),
    actionValues: costs.map((cost: number): number => level - cost),
  };
}

/** Strategies also say what happens at the sets that their plans never reach, so they count where they are given. */
function treePlayer(playable: Playable, plans: Point, point: unknown): (side: Side) => Omit<TreePlayer, 'gain'> {
  const { decisions, locks } = playable;
  const { strategies } = point as { readonly strategies?: unknown };
  const given = strategies === undefined ? locks : readBehaviours(decisions, strategies, 'strategies');
  const isComplete = !given.x.some(Number.isNaN) && !given.y.some(Number.isNaN);
  const implied = isComplete ? given : playable.behavioursAt(plans);
  const behaviours = bothOf((side: Side): Float64Array => overlaid(locks[side], overlaid(given[side], implied[side])));
  return (side: Side): Omit<TreePlayer, 'gain'> => {
    const { values, best, reach } = playable.worth(side, behaviours);
    return {
      bestResponse: byAction(decisions[side], best),
      actionValues: byAction(decisions[side], values),
      reach: bySet(decisions[side], (k: number): number => reach[k]),
    };
  };
}
