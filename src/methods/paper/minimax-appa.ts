import type { Condition } from '../../backend/scalar.js';
import type { Vec } from '../../backend/types.js';
import type { Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Restartable } from '../method.js';
import { planFor } from '../plan.js';
import { BestResponse } from './best-response.js';
import { InexactAppa } from './inexact-appa.js';
import { MinimaxProximalStep } from './minimax-proximal-step.js';
import type { Schedule } from './schedule.js';

/**
 * Minimax-APPA: Algorithm 4 of Lin, Jin and Jordan (2020), for strongly-convex-strongly-concave games. Inexact-APPA
 * minimises Φ(x) = max f(x, ·); Maximin-AG2, which is AGD inside AGD, solves each of its proximal steps.
 * Each outer iterate becomes the answer, unless `wanted` declines it.
 */
export function minimaxAppa(game: Game, start: Pair<Vec>, schedule: Schedule, wanted?: () => Condition): Restartable {
  const { ops } = game;
  const plan = planFor(game, schedule.appa);
  const inner = new MinimaxProximalStep(game, start, plan, schedule.warm);
  const outer = new InexactAppa(ops, game.x.position, inner, start.x, schedule.warm);
  const answer = new BestResponse(game, start, { x: outer.point, y: inner.response }, schedule.appa(game).response);

  function restart(): void {
    inner.restart(answer.y);
    outer.begin();
  }

  function completeIteration(): Condition {
    const answered = ops.when(wanted?.() ?? true, (): Condition => answer.begin());
    outer.extrapolate(plan().momentum);
    return answered;
  }

  function step(): Condition {
    return answer.stepOr((): Condition => ops.when(outer.step(), completeIteration));
  }

  restart();
  // A cold inner solve begins far away each time.
  const iterate = schedule.warm ? { x: inner.point, y: inner.response } : undefined;
  return { x: answer.x, y: answer.y, iterate, step, restart };
}
