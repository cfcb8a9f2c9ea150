import { atLeast, type Condition, plus } from '../../backend/scalar.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import type { Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Restartable } from '../method.js';
import { minimaxAppa } from './minimax-appa.js';
import type { Schedule } from './schedule.js';

/**
 * Minimax-PPA: Algorithm 5 of Lin, Jin and Jordan (2020), for nonconvex-strongly-concave games. It is Minimax-APPA's
 * loop with no outer momentum, a proximal term that outweighs the nonconvexity, and in print a random iterate as output.
 */
export function minimaxPpa(game: Game, start: Pair<Vec>, schedule: Schedule): Restartable {
  const wanted = schedule.pick && randomIterates(game.ops, schedule.pick);
  return minimaxAppa(game, start, { ...schedule, appa: schedule.ppa }, wanted);
}

/** The paper's T is unknown, so runs of T = 1, 2, 4, … iterations follow each other. Each outputs a random iterate. */
function randomIterates(ops: Operations, pick: (count: number) => number): () => Condition {
  // The runs before one of length T have T − 1 iterations in all.
  const numberOfPick = (_: unknown, run: number): number => (run === 0 ? 1 : 2 ** run - 1 + pick(2 ** run));
  const picks = upload(ops, Float64Array.from({ length: 53 }, numberOfPick));
  const run = ops.variable(0);
  const iteration = ops.variable(0);
  return (): Condition => {
    iteration.value = plus(iteration.value, 1);
    return ops.when(atLeast(iteration.value, ops.entry(picks, run.value)), (): void => {
      run.value = plus(run.value, 1);
    });
  };
}
