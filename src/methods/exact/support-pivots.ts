import { largest } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type ExactFinish, FREE_WORK } from '../../model/model.js';
import type { Evaluation, Pair, Point, Side } from '../../model/point.js';
import { fitsBeside, pivotWork, type Selection, solveSubgame } from './subgame.js';
import { WASTE } from './waste.js';

/** Up to this many strategies for one player, pivoting from any start costs less than setting a method up. */
const FEW_STRATEGIES = 32;
/** Later iterates show little more of the supports than early ones, so an attempt may cost this many times the iterations. */
const LEAD = 2.5;

/**
 * Finishes a matrix game exactly. Iterates reveal the supports long before they give the last digits, so the subgame on
 * those strategies is solved by pivoting, and widened by any best responses that it left out. An attempt waits
 * until the iterations have cost a good share of it, and have made up for the attempts that failed.
 */
export class SupportPivots implements ExactFinish {
  readonly name = 'pivots';
  readonly needsNoIterate: boolean;
  private selections!: Pair<Selection>;
  private allowance = 0;
  private spent = 0;
  /** An attempt ran out of work, so only cheap ones from its point may follow. */
  private gaveUp = false;

  constructor(
    private readonly payoff: StoredMatrix,
    onCpu: boolean,
    /** What a gradient costs, in plain multiply-adds. */
    private readonly gradientWork: number,
    /** The work of a finish that would take over if pivots failed. */
    private readonly fallbackWork: number,
  ) {
    this.needsNoIterate = onCpu && Math.min(payoff.rows, payoff.cols) <= FEW_STRATEGIES;
  }

  /** The multiply-adds of the finish if half of the strategies are played, as in a random game. Infinity if it would not fit. */
  get typicalWork(): number {
    const side = withMargin(Math.min(this.payoff.rows, this.payoff.cols) / 2);
    return this.workOf(Math.min(side, this.payoff.rows), Math.min(side, this.payoff.cols));
  }

  /** Picks a subgame from an iterate. Returns false if it is too early for one of that size. */
  begin(at: Evaluation, gradients: number, worth: number): boolean {
    const support = { x: countPlayed(at.x), y: countPlayed(at.y) };
    // Some solution has supports of equal size.
    const most = 2 * Math.min(support.x, support.y);
    const size = (side: Side): number => Math.min(withMargin(Math.min(support[side], most)), at[side].length);
    this.allowance = FREE_WORK + Math.min(LEAD * gradients, worth) * this.gradientWork;
    if (this.workOf(size('y'), size('x')) > this.allowance - this.spent / WASTE || this.gaveUp) return false;
    // A start that plays every strategy says nothing about the supports.
    const blind = gradients <= 1 && support.x === at.x.length && support.y === at.y.length;
    const select = (side: Side): Selection => {
      const [all, count] = [allIndices(at[side].length), size(side)];
      if (blind && count === all.length) return { indices: all, support: 0 };
      return {
        indices: byPromise(at[side], at.field[side], all).slice(0, count),
        support: Math.min(support[side], count),
      };
    };
    this.selections = { x: select('x'), y: select('y') };
    return true;
  }

  /** Adds the best responses to the subgame's solution. Returns false if there are none, or no work is left for them. */
  widen(at: Evaluation): boolean {
    const old = this.selections;
    if (holdsBestResponse(old.x, at.field.x) && holdsBestResponse(old.y, at.field.y)) return false;
    const x = widened(old.x, at.x, at.field.x);
    const y = widened(old.y, at.y, at.field.y);
    this.selections = { x, y };
    // The next attempt starts from this one's supports, so it takes about as many pivots as they have strategies.
    const work = this.workOf(y.indices.length, x.indices.length, withMargin(Math.min(x.support, y.support)));
    return work <= Math.max(this.gaveUp ? 0 : 4 * this.allowance - this.spent, WASTE * this.spent);
  }

  /** Solves the subgame. The result is undefined if rounding left it without a solution. */
  *solve(): Task<Point | undefined> {
    const mostWork = 4 * FREE_WORK + WASTE * this.fallbackWork;
    const { point, work } = yield* solveSubgame(this.payoff, this.selections, mostWork);
    this.gaveUp ||= work >= mostWork;
    this.spent += work + this.gradientWork;
    return point;
  }

  private workOf(rows: number, cols: number, support: number = Infinity): number {
    return fitsBeside(this.payoff, rows, cols) ? 1.5 * Math.min(rows, cols, support) * pivotWork(rows, cols) : Infinity;
  }
}

function withMargin(size: number): number {
  return Math.ceil(1.15 * size) + 8;
}

/** Weights that only rounding to f32 made positive do not count. */
function countPlayed(weights: Float64Array): number {
  const least = 1e-7 * largest(weights);
  let count = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > least) count++;
  return count;
}

function allIndices(length: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(i);
  return indices;
}

/** Sorts in place: the most played first, then the cheapest. */
function byPromise(weights: Float64Array, costs: Float64Array, indices: number[]): number[] {
  return indices.sort((a: number, b: number): number => weights[b] - weights[a] || costs[a] - costs[b]);
}

function holdsBestResponse({ indices }: Selection, costs: Float64Array): boolean {
  let cheapest = Infinity;
  for (const i of indices) cheapest = Math.min(cheapest, costs[i]);
  return costs.every((cost: number): boolean => cost >= cheapest);
}

function widened({ indices }: Selection, weights: Float64Array, costs: Float64Array): Selection {
  const kept = new Set(indices);
  const others = allIndices(costs.length).filter((i: number): boolean => !kept.has(i));
  const added = byPromise(weights, costs, others).slice(0, withMargin(indices.length) - indices.length);
  return { indices: byPromise(weights, costs, [...indices, ...added]), support: countPlayed(weights) };
}
