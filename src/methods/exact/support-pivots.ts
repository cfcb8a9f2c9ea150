import { borrowHeap, returnHeap, workspace } from '../../backend/cpu/placement.js';
import { largest } from '../../backend/cpu/vectors.js';
import { denseRow, type StoredMatrix } from '../../backend/matrix.js';
import { type ExactFinish, FREE_WORK } from '../../problems/model.js';
import type { Evaluation, Pair, Point, Side } from '../../problems/point.js';
import type { Task } from '../../task.js';
import { Tableau } from './tableau.js';

/** A tableau up to this length is solved without a pause, in the shared heap. */
const BRIEF = 2 ** 16;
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
    /** What a gradient costs, in the multiply-adds of a pivot. */
    private readonly gradientWork: number,
  ) {
    const entries = payoff.data.length;
    this.needsNoIterate = onCpu && Math.min(payoff.rows, payoff.cols) <= FEW_STRATEGIES;
    // With the matrix, the tableau stays within two Float64 copies.
    this.capacity = Math.max(2 ** 19, 0.8 * entries);
  }

  /** The multiply-adds of the finish if half of the strategies are played, as in a random game. Infinity if it would not fit. */
  get typicalWork(): number {
    const side = withMargin(Math.min(this.payoff.rows, this.payoff.cols) / 2);
    return this.workOf(Math.min(side, this.payoff.rows), Math.min(side, this.payoff.cols));
  }

  /** Picks a subgame from an iterate. False if it is too early for one of that size. */
  begin(at: Evaluation, gradients: number): boolean {
    const support = { x: countPlayed(at.x), y: countPlayed(at.y) };
    // Some solution has supports of equal size.
    const most = 2 * Math.min(support.x, support.y);
    const size = (side: Side): number => Math.min(withMargin(Math.min(support[side], most)), at[side].length);
    this.allowance = FREE_WORK + gradients * this.gradientWork;
    if (this.workOf(size('y'), size('x')) > this.allowance - 2 * this.spent) return false;
    const select = (side: Side): Selection => ({
      indices: byPromise(at[side], at.field[side], allIndices(at[side].length)).slice(0, size(side)),
      support: Math.min(support[side], size(side)),
    });
    this.selections = { x: select('x'), y: select('y') };
    return true;
  }

  /** Adds the best responses to the subgame's solution. False if there are none, or no work is left for them. */
  widen(at: Evaluation): boolean {
    const old = this.selections;
    if (holdsBestResponse(old.x, at.field.x) && holdsBestResponse(old.y, at.field.y)) return false;
    const x = widened(old.x, at.x, at.field.x);
    const y = widened(old.y, at.y, at.field.y);
    this.selections = { x, y };
    return this.workOf(y.indices.length, x.indices.length) <= 4 * this.allowance - this.spent;
  }

  /** Solves the subgame. Undefined if rounding left it without a solution. */
  *solve(): Task<Point | undefined> {
    const { x, y } = this.selections;
    const [rows, cols] = [y.indices.length, x.indices.length];
    const length = Tableau.length(rows, cols);
    const brief = length <= BRIEF;
    const scratch = new Float64Array(this.payoff.kind === 'sparse' ? this.payoff.cols : 0);
    const fill = (i: number, floats: Float64Array, start: number): void => {
      const row = denseRow(this.payoff, y.indices[i], scratch);
      for (let j = 0; j < cols; j++) floats[start + j] = row[x.indices[j]];
    };
    const heap = brief ? workspace(length) : borrowHeap(length, Math.min(2 * length, Math.ceil(this.capacity)));
    const tableau = new Tableau(heap, rows, cols, fill);
    const guesses = Math.min(x.support, y.support);
    let pivots = 0;
    for (; pivots < guesses; pivots++) {
      tableau.guess(pivots, y.support);
      if (!brief) yield;
    }
    tableau.perturb();
    for (; pivots < 50 + 4 * (rows + cols) && tableau.improve(); pivots++) if (!brief) yield;
    this.spent += pivots * length + this.gradientWork;
    const strategies = tableau.strategies();
    if (!brief) returnHeap(heap);
    const column = spread(strategies.columns, x.indices, this.payoff.cols);
    const row = spread(strategies.rows, y.indices, this.payoff.rows);
    return column && row && { x: column, y: row };
  }

  private workOf(rows: number, cols: number): number {
    const length = Tableau.length(rows, cols);
    return length <= this.capacity ? 1.5 * Math.min(rows, cols) * length : Infinity;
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

/** A subgame's weights as a strategy of the whole game. */
function spread(weights: Float64Array, indices: readonly number[], length: number): Float64Array | undefined {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k];
  if (!(total > 0 && total < Infinity)) return undefined;
  const strategy = new Float64Array(length);
  for (let k = 0; k < weights.length; k++) strategy[indices[k]] = weights[k] / total;
  return strategy;
}
