import { type Condition, not, or, type Variable } from '../../backend/scalar.js';
import type { Vec } from '../../backend/types.js';
import { copyOf, type Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import { Agd } from './agd.js';
import type { ProximalPlan } from './schedule.js';

/** Finds the y that goes with an outer iterate x, as in the last lines of Minimax-APPA and Minimax-PPA. */
export class BestResponse implements Pair<Vec> {
  readonly x: Vec;
  readonly y: Vec;
  private readonly ascent: Agd | undefined;
  /** Whether the ascent is still looking for y. */
  private readonly pending: Variable<Condition>;

  /** `from` holds the outer iterate and the inner solve's maximiser. */
  constructor(
    private readonly game: Game,
    private readonly start: Pair<Vec>,
    private readonly from: Pair<Vec>,
    private readonly plan: ProximalPlan['response'],
  ) {
    this.x = copyOf(game.ops, game.x, start.x);
    this.y = copyOf(game.ops, game.y, start.y);
    this.pending = game.ops.flag(false);
    const gradient = (out: Vec, at: Vec): void => game.y.gradient(out, at, from.x);
    if (plan) this.ascent = new Agd(game.ops, game.y, gradient, start.y, { feasible: false, restarts: false });
  }

  /** Begins the search for y, and returns whether the answer is ready at once. */
  begin(): boolean {
    if (!this.ascent) return this.publish(this.from.y);
    this.ascent.begin(this.start.y);
    this.pending.value = true;
    return false;
  }

  /** Steps the search for y, or runs `otherwise` if none is pending. Returns whether the answer moved. */
  stepOr(otherwise: () => Condition): Condition {
    const { ascent, plan, game } = this;
    if (!ascent || !plan) return otherwise();
    const pending = this.pending.value;
    const found = game.ops.when(pending, (): Condition => ascent.step(plan.ascent));
    game.ops.when(found, (): void => {
      if (plan.finalStep) ascent.plainStep(plan.finalStep);
      this.publish(ascent.point);
      this.pending.value = false;
    });
    return or(found, game.ops.when(not(pending), otherwise));
  }

  private publish(y: Vec): boolean {
    this.game.ops.combine(this.x, 1, this.from.x);
    this.game.ops.combine(this.y, 1, y);
    return true;
  }
}
