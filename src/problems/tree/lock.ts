import { InputError } from '../../base/errors.js';
import { bothOf, type Side } from '../../model/point.js';
import { modelOf, problemOf } from '../../model/problem.js';
import { playableOf } from './playable.js';
import { overlaid, readBehaviours } from './strategies.js';
import type { TreeGame } from './tree-game.js';

/** Probabilities by information set and action, for some of one player's sets. */
export type PartialStrategy = Readonly<Record<string, Readonly<Record<string, number>>>>;

/**
 * The same tree with play fixed at some information sets. Solving it gives the best of the remaining choices for both
 * players, and its certificate is that of the locked game.
 * @param locks What player 1 and player 2 must play, as in `strategies`. Either may be left out.
 */
export function lock(
  tree: TreeGame,
  locks: readonly [first?: PartialStrategy | null, second?: PartialStrategy | null],
): TreeGame {
  const playable = playableOf(modelOf('tree', tree));
  if (!playable)
    throw new InputError('lock takes a treeGame. For a matrix game, analyze gives the best reply to a fixed strategy.');
  const isPair = Array.isArray(locks) && locks.length <= 2;
  const added = readBehaviours(playable.decisions, isPair ? [locks[0] ?? {}, locks[1] ?? {}] : locks, 'locks');
  return problemOf(
    'treeGame',
    playable.withLocks(bothOf((side: Side): Float64Array => overlaid(added[side], playable.locks[side]))),
  );
}
