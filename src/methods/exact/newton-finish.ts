import { norm } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import type { AffineGame } from '../../model/affine-game.js';
import type { ExactFinish } from '../../model/model.js';
import type { Evaluation, Point } from '../../model/point.js';
import { FACTOR_WORK, TYPICAL_STEPS } from './interior-finish.js';
import { prepare } from './interior-solve.js';

const ROUNDS = { typical: 6, most: 12 };

/** What Newton's method needs of a problem. */
export interface SecondOrder {
  /** The multiply-adds of one interior-point step on the model about a point. */
  stepWork(at: Point): number;
  /** A quadratic game whose x is the move from the point. */
  modelAt(at: Point): Task<{ readonly game: AffineGame; restore(solution: Point): Point }>;
}

/**
 * Newton's method for a smooth convex game (Josephy, 1979): each round solves the game's quadratic model about the last
 * point, by the interior-point method. It converges only from near the solution, so after a failure it waits.
 */
export class NewtonFinish implements ExactFinish {
  readonly name = 'interior-point';
  readonly typicalWork: number = Infinity;
  readonly needsNoIterate = false;
  private at!: Point;
  private triedAt = 0;
  private moves: number[] = [];

  constructor(
    private readonly problem: SecondOrder,
    private readonly gradientWork: number,
  ) {}

  begin(at: Evaluation, gradients: number, worth: number): boolean {
    const work = ROUNDS.typical * TYPICAL_STEPS.bounded * FACTOR_WORK * this.problem.stepWork(at);
    if (gradients < 4 * this.triedAt || work > worth * this.gradientWork) return false;
    [this.at, this.triedAt, this.moves] = [at, gradients, []];
    return true;
  }

  *solve(): Task<Point | undefined> {
    const { game, restore } = yield* this.problem.modelAt(this.at);
    const prepared = yield* prepare(game, 4 * this.problem.stepWork(this.at));
    if (!prepared) return undefined;
    const next = yield* prepared.solve();
    this.moves.push(norm(next.x));
    return restore(next);
  }

  /** Goes on while the moves shrink, over two rounds. */
  widen(at: Evaluation): boolean {
    const { moves } = this;
    this.at = at;
    return moves.length < ROUNDS.most && moves[moves.length - 1] < (moves[moves.length - 3] ?? Infinity);
  }
}
