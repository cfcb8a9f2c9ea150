import { LONGEST_HEAP } from '../../backend/cpu/heap.js';
import { UPDATE_DEPTH } from '../../backend/cpu/kernels.js';
import { zeros } from '../../backend/cpu/short-vectors.js';
import { denseRow, entryCount, type StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type DelayedUpdates, withDelayedUpdates } from '../../linalg/delayed-updates.js';
import type { Pair, Point } from '../../model/point.js';
import { Tableau } from './tableau.js';

/** A multiply-add of the blocked update, in plain ones. */
export const BLOCKED_WORK: number = 0.4;
/** Reading, testing and storing an entry of a pivot's row or column, in multiply-adds of the update. */
const LINE_WORK = 60;
/** A finish may always hold this many entries, however few the game has. */
const FREE_ENTRIES = 2 ** 20;

/** The strategies of one player that a subgame keeps. The first `support` are expected to be played. */
export interface Selection {
  readonly indices: number[];
  readonly support: number;
}

export interface PivotedSubgame {
  /** The subgame's solution as a point of the whole game, or undefined if rounding left it without one. */
  readonly point: Point | undefined;
  readonly work: number;
}

/** Solves a subgame by pivoting from its expected supports, and stops short once it has done `mostWork`. */
export function solveSubgame(payoff: StoredMatrix, { x, y }: Pair<Selection>, mostWork: number): Task<PivotedSubgame> {
  const [rows, cols] = [y.indices.length, x.indices.length];
  const scratch = zeros(payoff.kind === 'sparse' ? payoff.cols : 0);
  const fill = (i: number, floats: Float64Array, start: number): void => {
    const row = payoff.kind === 'dense' ? payoff.data : denseRow(payoff, y.indices[i], scratch);
    const first = payoff.kind === 'dense' ? y.indices[i] * payoff.cols : 0;
    for (let j = 0; j < cols; j++) floats[start + j] = row[first + x.indices[j]];
  };
  return withDelayedUpdates(rows, cols, function* (matrix: DelayedUpdates): Task<PivotedSubgame> {
    const [tableau, work] = [new Tableau(matrix, rows, cols, fill), pivotWork(rows, cols)];
    yield* tableau.load();
    const strategies = yield* tableau.solve(Math.min(x.support, y.support), y.support, mostWork / work);
    const column = spread(strategies.columns, x.indices, payoff.cols);
    const row = spread(strategies.rows, y.indices, payoff.rows);
    return { point: column && row && { x: column, y: row }, work: tableau.pivots * work };
  });
}

export function pivotWork(rows: number, cols: number): number {
  return BLOCKED_WORK * (rows * cols + LINE_WORK * (rows + cols));
}

/**
 * Whether a finish may hold a dense matrix of this shape: one more copy of the game at most. Half of a heap is left for
 * the threads' areas, so the answer does not depend on their count.
 */
export function fitsBeside(payoff: StoredMatrix, rows: number, cols: number): boolean {
  const withFactors = (rows + UPDATE_DEPTH) * (cols + UPDATE_DEPTH);
  return rows * cols <= Math.max(FREE_ENTRIES, entryCount(payoff)) && withFactors <= LONGEST_HEAP / 2;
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
