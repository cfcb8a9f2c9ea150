import { UPDATE_DEPTH } from '../../backend/cpu/kernels.js';
import { zeros } from '../../backend/cpu/short-vectors.js';
import { largest } from '../../backend/cpu/vectors.js';
import { denseRow, type StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type DelayedUpdates, withDelayedUpdates } from '../../linalg/delayed-updates.js';
import { type ExactFinish, FREE_WORK } from '../../model/model.js';
import type { Evaluation, Pair, Point, Side } from '../../model/point.js';
import { Tableau } from './tableau.js';

/** A multiply-add of the blocked update, in plain ones. */
const BLOCKED_WORK = 0.4;
/** Reading, testing and storing an entry of a pivot's row or column, in multiply-adds of the update. */
const LINE_WORK = 60;
/** Up to this many strategies for one player, pivoting from any start costs less than setting a method up. */
const FEW_STRATEGIES = 32;

/** The strategies of one player that a subgame keeps. The first `support` are expected to be played. */
interface Selection {
  readonly indices: number[];
  readonly support: number;
}

/**
 * Finishes a matrix game exactly. Iterates reveal the supports long before they give the last digits, so the subgame on
 * those strategies is solved by pivoting, and widened by any best responses that it left out. Attempts wait until
 * the iterations have cost as much, so those that fail multiply the time by a small constant at most.
 */
export class SupportPivots implements ExactFinish {
  readonly name = 'pivots';
  readonly needsNoIterate: boolean;
  private selections!: Pair<Selection>;
  private readonly capacity: number;
  private allowance = 0;
  private spent = 0;

  constructor(
    private readonly payoff: StoredMatrix,
    onCpu: boolean,
    /** What a gradient costs, in plain multiply-adds. */
    private readonly gradientWork: number,
  ) {
    const entries = payoff.data.length;
    this.needsNoIterate = onCpu && Math.min(payoff.rows, payoff.cols) <= FEW_STRATEGIES;
    // With the matrix, the tableau stays within two Float64 copies.
    this.capacity = Math.max(2 ** 20, 0.8 * entries);
  }

  /** The multiply-adds of the finish if half of the strategies are played, as in a random game. Infinity if it would not fit. */
  get typicalWork(): number {
    const side = withMargin(Math.min(this.payoff.rows, this.payoff.cols) / 2);
    return this.workOf(Math.min(side, this.payoff.rows), Math.min(side, this.payoff.cols));
  }

  /** Picks a subgame from an iterate. Returns false if it is too early for one of that size. */
  begin(at: Evaluation, gradients: number): boolean {
    const support = { x: countPlayed(at.x), y: countPlayed(at.y) };
    // Some solution has supports of equal size.
    const most = 2 * Math.min(support.x, support.y);
    const size = (side: Side): number => Math.min(withMargin(Math.min(support[side], most)), at[side].length);
    this.allowance = FREE_WORK + gradients * this.gradientWork;
    if (this.workOf(size('y'), size('x')) > this.allowance - 2 * this.spent) return false;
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
    return this.workOf(y.indices.length, x.indices.length) <= 4 * this.allowance - this.spent;
  }

  /** Solves the subgame. The result is undefined if rounding left it without a solution. */
  *solve(): Task<Point | undefined> {
    const { x, y } = this.selections;
    const [rows, cols] = [y.indices.length, x.indices.length];
    const scratch = zeros(this.payoff.kind === 'sparse' ? this.payoff.cols : 0);
    const fill = (i: number, floats: Float64Array, start: number): void => {
      const { payoff } = this;
      const row = payoff.kind === 'dense' ? payoff.data : denseRow(payoff, y.indices[i], scratch);
      const first = payoff.kind === 'dense' ? y.indices[i] * payoff.cols : 0;
      for (let j = 0; j < cols; j++) floats[start + j] = row[first + x.indices[j]];
    };
    const tableau = yield* withDelayedUpdates(rows, cols, function* (matrix: DelayedUpdates): Task<Tableau> {
      const pivoted = new Tableau(matrix, rows, cols);
      yield* pivoted.load(fill);
      yield* pivoted.solve(Math.min(x.support, y.support), y.support);
      return pivoted;
    });
    this.spent += tableau.pivots * pivotWork(rows, cols) + this.gradientWork;
    const strategies = tableau.strategies();
    const column = spread(strategies.columns, x.indices, this.payoff.cols);
    const row = spread(strategies.rows, y.indices, this.payoff.rows);
    return column && row && { x: column, y: row };
  }

  private workOf(rows: number, cols: number): number {
    const fits = rows * cols + UPDATE_DEPTH * (rows + cols) <= this.capacity;
    return fits ? 1.5 * Math.min(rows, cols) * pivotWork(rows, cols) : Infinity;
  }
}

export function pivotWork(rows: number, cols: number): number {
  return BLOCKED_WORK * (rows * cols + LINE_WORK * (rows + cols));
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

/** A subgame's weights as a strategy of the whole game. */
function spread(weights: readonly number[], indices: readonly number[], length: number): Float64Array | undefined {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k];
  if (!(total > 0 && total < Infinity)) return undefined;
  const strategy = zeros(length);
  for (let k = 0; k < weights.length; k++) strategy[indices[k]] = weights[k] / total;
  return strategy;
}
