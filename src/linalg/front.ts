import { UPDATE_DEPTH } from '../backend/cpu/kernels.js';
import type { Task } from '../base/task.js';
import type { DelayedUpdates, Window } from './delayed-updates.js';

/** The blocked kernel does this many multiply-adds in the time that a scalar loop takes for one. */
export const KERNEL_SPEED: number = 4;

/** Returns the pivot to use for a row in place of the computed one, or NaN to end the factorisation. */
export type PivotRule = (pivot: number, row: number) => number;

/** A front holds the first `rows` rows of the upper triangle of a symmetric matrix with `cols` columns. */
export interface FrontShape {
  readonly rows: number;
  readonly cols: number;
  /** No entry lies further than this from the diagonal. */
  readonly band?: number;
}

/** Overwrites a front with D·Lᵀ of its factorisation L·D·Lᵀ, with no pivoting. Returns false at a refused pivot. */
export function* eliminateFront(front: DelayedUpdates, shape: FrontShape, accept: PivotRule): Task<boolean> {
  const { rows, cols, band = cols } = shape;
  const { floats, width, row } = front;
  for (let from = 0; from < rows; from += UPDATE_DEPTH) {
    const next = Math.min(from + UPDATE_DEPTH, rows);
    const to = Math.min(next + band, cols);
    for (let i = from; i < next; i++) {
      const window = { from: i, to };
      front.readRow(i, window);
      const pivot = accept(floats[row + i], i);
      if (Number.isNaN(pivot)) return false;
      floats[row + i] = pivot;
      floats.copyWithin(i * width + i, row + i, row + to);
      queueElimination(front, pivot, window, rows);
    }
    if (next < rows) yield* front.apply({ from: next, to });
  }
  front.forget();
  return true;
}

/** Queues front −= v·vᵀ/pivot within the window, where v is the front's `row`. */
export function queueElimination(front: DelayedUpdates, pivot: number, window: Window, rows: number): void {
  const { floats, row, column } = front;
  for (let j = window.from, end = Math.min(window.to, rows); j < end; j++)
    floats[column + j] = -floats[row + j] / pivot;
  front.update(window);
}
