import { atMost, type Condition, not, or, over, plus, type Scalar, times } from '../../backend/scalar.js';
import { squaredDistance, squaredStep, type Vec } from '../../backend/types.js';
import { copyOf, type Game } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import { proximalGradient } from '../../model/wrappers/proximal.js';
import type { Current } from '../plan.js';
import type { ProximalSolver } from './inexact-appa.js';
import { MaximinAg2 } from './maximin-ag2.js';
import { Momentum } from './momentum.js';
import type { ProximalPlan } from './schedule.js';

/** The proximal step on Φ(x) = max f(x, ·): Maximin-AG2 on f(x, y) + (ρ/2)·‖x − center‖². */
export class MinimaxProximalStep implements ProximalSolver {
  readonly point: Vec;
  /** The maximiser that goes with `point`. */
  readonly response: Vec;
  private readonly center: Vec;
  private readonly solver: MaximinAg2;
  /** The trend extrapolates the maximisers of successive subproblems. */
  private readonly trend: Momentum;

  constructor(
    private readonly game: Game,
    start: Pair<Vec>,
    private readonly plan: () => Current<ProximalPlan>,
    private readonly warm: boolean,
  ) {
    const { ops, x, y } = game;
    this.center = copyOf(ops, x, start.x);
    const gradient = proximalGradient(ops, x, this.center, (): Scalar => plan().weight);
    this.solver = new MaximinAg2({ ...game, x: { ...x, gradient } }, start, warm);
    this.point = this.solver.descent.point;
    this.response = this.solver.ascent.point;
    this.trend = new Momentum(ops, y.position, start.y, false);
  }

  /** Forgets the subproblems so far, and goes on from this maximiser. */
  restart(response: Vec): void {
    this.game.ops.combine(this.response, 1, response);
    this.game.ops.combine(this.trend.point, 1, response);
    this.trend.stop();
  }

  begin(center: Vec): void {
    const { ops, feasibleOnly } = this.game;
    if (this.warm) {
      // The answer moves about as far as the centre does.
      ops.combine(this.point, 1, this.point, 1, center, -1, this.center);
      if (feasibleOnly) this.solver.descent.project(this.point);
      this.predictResponse();
    }
    ops.combine(this.center, 1, center);
    this.solver.begin();
  }

  step(): Condition {
    const { solver, game } = this;
    const { inner, relativeTest } = this.plan();
    return game.ops.when(solver.step(inner), (): Condition => {
      const done = or(solver.ended(inner), relativeTest ? this.passes(relativeTest) : false);
      game.ops.when(not(done), (): void => solver.extrapolate(inner));
      return done;
    });
  }

  /** Moves the maximiser by half the outer momentum. That saves a fifth of the gradients; all of it is less stable. */
  private predictResponse(): void {
    const { trend, response, game } = this;
    game.ops.combine(trend.point, 1, response);
    const moved = trend.extrapolate(over(this.plan().momentum, 2));
    game.ops.when(moved, (): void => this.solver.ascent.project(response, trend.lookahead));
  }

  private passes(weights: Pair<Scalar>): Condition {
    const { ops } = this.game;
    const { descent, ascent } = this.solver;
    const inX = times(weights.x, squaredStep(ops, descent.point, descent.lookahead));
    const inY = times(weights.y, squaredStep(ops, ascent.point, ascent.lookahead));
    return atMost(plus(inX, inY), squaredDistance(ops, descent.point, this.center));
  }
}
