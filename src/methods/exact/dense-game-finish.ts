import type { StoredDense } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type ExactFinish, FREE_WORK } from '../../model/model.js';
import { bothOf, type Evaluation, type Point, type Side } from '../../model/point.js';
import { gapAt } from './game-equations.js';
import { interiorSolution, LEAST_GAP } from './game-interior-point.js';
import { BLOCKED_WORK, fitsBeside, type Selection, solveSubgame } from './subgame.js';
import { WASTE } from './waste.js';

/** The method and its clean-up typically cost as much as this many steps. */
const TYPICAL_STEPS = 17;
/** A step's products, triangular solves and copies, in plain multiply-adds for each payoff. */
const PASSES_WORK = 100;
/** A strategy whose weight is less than this many times its slack is left out of the clean-up. */
const LEAST_RATIO = 1e-3;

/**
 * Finishes any dense matrix game, once: an interior-point method solves the whole game, with no guess of its supports.
 * Pivots then clean the answer up on the supports that the method has identified.
 */
export class DenseGameFinish implements ExactFinish {
  /** The name tells which of the two stages gave the point. */
  name: ExactFinish['name'] = 'interior-point';
  readonly needsNoIterate = false;
  readonly typicalWork: number;
  exhausted = false;
  private start!: Point;

  constructor(
    private readonly payoff: StoredDense,
    private readonly gradientWork: number,
  ) {
    const [short, long] = [Math.min(payoff.rows, payoff.cols), Math.max(payoff.rows, payoff.cols)];
    const stepWork = BLOCKED_WORK * short * short * (long / 2 + short / 6) + PASSES_WORK * short * long;
    this.typicalWork = fitsBeside(payoff, short, short) ? TYPICAL_STEPS * stepWork : Infinity;
  }

  begin(at: Evaluation, _gradients: number, worth: number): boolean {
    this.start = at;
    const allowance = FREE_WORK + worth * this.gradientWork;
    return !this.exhausted && this.typicalWork <= allowance;
  }

  *solve(): Task<Point | undefined> {
    const { payoff } = this;
    this.exhausted = true;
    const { point, ratios } = yield* interiorSolution(payoff, this.start);
    const supports = bothOf((side: Side): Selection => identified(ratios[side]));
    if (supports.x.support === 0 || supports.y.support === 0) return point;
    const vertex = (yield* solveSubgame(payoff, supports, WASTE * this.typicalWork)).point;
    // A vertex has exact zeros and can show that the equilibrium is unique, so it wins a tie.
    if (!vertex || !(gapAt(payoff, vertex) <= Math.max(gapAt(payoff, point), LEAST_GAP))) return point;
    this.name = 'pivots';
    return vertex;
  }
}

/** A strategy is expected to be played if its weight exceeds its slack. The clearest cases come first. */
function identified(ratios: Float64Array): Selection {
  const indices = [...ratios.keys()]
    .filter((i: number): boolean => ratios[i] > LEAST_RATIO)
    .sort((a: number, b: number): number => ratios[b] - ratios[a]);
  return { indices, support: indices.filter((i: number): boolean => ratios[i] > 1).length };
}
