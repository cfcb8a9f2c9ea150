import { type Condition, not, type Variable } from '../../backend/scalar.js';
import type { Operations, Vec } from '../../backend/types.js';
import { copyOf, type Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Restartable } from '../method.js';
import { type Current, planFor } from '../plan.js';
import { Agd } from './agd.js';
import type { MaximinPlan, Schedule } from './schedule.js';

/**
 * Maximin-AG2: Algorithm 3 of Lin, Jin and Jordan (2020). Accelerated ascent on Ψ(y) = min g(·, y), with AGD finding
 * the minimiser at which each gradient of Ψ is taken.
 *
 *     x̃ = AGD(g(·, ỹ))
 *     y⁺ = Π(ỹ + η·∇ᵧg(x̃, ỹ))
 *     ỹ⁺ = y⁺ + θ·(y⁺ − y)
 */
export class MaximinAg2 {
  readonly descent: Agd;
  readonly ascent: Agd;
  private readonly ops: Operations;
  /** Whether the descent is minimising against y⁺, which the ascent's stopping test needs. */
  private readonly testing: Variable<Condition>;

  constructor(
    game: Game,
    private readonly start: Pair<Vec>,
    private readonly warm: boolean,
  ) {
    const { ops, x, y } = game;
    const feasible = warm && game.feasibleOnly;
    const inX = (out: Vec, at: Vec): void => x.gradient(out, at, this.ascent.lookahead);
    const inY = (out: Vec, at: Vec): void => y.gradient(out, at, this.descent.point);
    this.ops = ops;
    this.descent = new Agd(ops, x, inX, start.x, { feasible, restarts: false });
    this.ascent = new Agd(ops, y, inY, start.y, { feasible, restarts: warm });
    this.testing = ops.flag(false);
  }

  begin(): void {
    this.ascent.begin(this.warm ? undefined : this.start.y);
    this.beginDescent();
  }

  /** Steps the descent, and returns whether that completed an ascent step. If so, the caller must call `ended`. */
  step(plan: Current<MaximinPlan>): Condition {
    const { ops, descent, ascent, testing } = this;
    const descended = descent.step(plan.descent);
    if (plan.ascent.threshold === undefined) return ops.when(descended, (): void => ascent.descend(plan.ascent));
    return ops.when(descended, (): Condition => {
      const tested = testing.value;
      testing.value = ops.when(not(tested), (): void => {
        ascent.descend(plan.ascent);
        ops.combine(ascent.lookahead, 1, ascent.point);
        this.beginDescent();
      });
      return tested;
    });
  }

  /** Returns whether the ascent has met its test or its limit. To go on, the caller must call `extrapolate`. */
  ended({ ascent, finalStep }: Current<MaximinPlan>): Condition {
    const ended = this.ascent.ended(ascent);
    if (finalStep) this.ops.when(ended, (): void => this.descent.plainStep(finalStep));
    return ended;
  }

  extrapolate(plan: Current<MaximinPlan>): void {
    this.ascent.extrapolate(plan.ascent);
    this.beginDescent();
  }

  private beginDescent(): void {
    this.descent.begin(this.warm ? undefined : this.start.x);
  }
}

/** Runs Maximin-AG2 on a strongly-convex-strongly-concave game. When a run ends, the next starts from its answer. */
export function maximinAg2(game: Game, start: Pair<Vec>, schedule: Schedule): Restartable {
  const { ops } = game;
  const answer = { x: copyOf(ops, game.x, start.x), y: copyOf(ops, game.y, start.y) };
  const solver = new MaximinAg2(game, start, schedule.warm);
  const plan = planFor(game, schedule.maximin);

  function runAgain(): void {
    ops.combine(start.x, 1, answer.x);
    ops.combine(start.y, 1, answer.y);
    solver.begin();
  }

  function completeIteration(): void {
    const ended = solver.ended(plan());
    ops.combine(answer.x, 1, solver.descent.point);
    ops.combine(answer.y, 1, solver.ascent.point);
    ops.when(ended, runAgain);
    ops.when(not(ended), (): void => solver.extrapolate(plan()));
  }

  return { ...answer, step: (): Condition => ops.when(solver.step(plan()), completeIteration), restart: runAgain };
}
