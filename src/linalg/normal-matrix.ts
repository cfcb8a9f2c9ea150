import { inRanges, type Task } from '../base/task.js';
import type { DelayedUpdates } from './delayed-updates.js';
import { eliminateFront } from './front.js';

/** The diagonal is raised by this share, so that rounding seldom leaves the matrix indefinite. */
const BOOST = 2 ** -46;
/** A pivot below this share of its diagonal entry is rounding noise. */
const NOISE = 2 ** -50;

/**
 * A sum of outer products and a diagonal, as in the normal equations of an interior-point method. It is built and factored
 * in one place, so it takes a single square of memory. Its factorisation never fails: an unknown whose pivot is
 * lost to rounding is held at 0 (Wright, 1999).
 */
export class NormalMatrix {
  constructor(
    private readonly matrix: DelayedUpdates,
    private readonly size: number,
  ) {}

  /** Sets the matrix to a diagonal one. */
  reset(diagonal: Float64Array): Task<void> {
    const { floats, width } = this.matrix;
    return inRanges(this.size, width, (first: number, end: number): void => {
      floats.fill(0, first * width, end * width);
      for (let i = first; i < end; i++) floats[i * width + i] = diagonal[i];
    });
  }

  /** Adds v·vᵀ for each of `count` vectors. `write` puts vector k into `v`. */
  *addSquares(count: number, write: (k: number, v: Float64Array) => void): Task<void> {
    const { matrix, size } = this;
    const { floats, width, row, column } = matrix;
    const [whole, v] = [{ from: 0, to: size }, floats.subarray(row, row + size)];
    floats.fill(0, row, row + width);
    for (let k = 0; k < count; k++) {
      write(k, v);
      floats.copyWithin(column, row, row + width);
      matrix.update();
      if (matrix.isFull || k === count - 1) yield* matrix.apply(whole);
    }
  }

  diagonal(): Float64Array {
    const { floats, width } = this.matrix;
    return new Float64Array(this.size).map((_: number, i: number): number => floats[i * width + i]);
  }

  /** Replaces the upper triangle by its factor. An infinite pivot holds its unknown at 0. */
  *factorise(): Task<void> {
    const { matrix, size } = this;
    const diagonal = this.diagonal();
    for (let i = 0; i < size; i++) matrix.floats[i * matrix.width + i] *= 1 + BOOST;
    yield* eliminateFront(matrix, { rows: size, cols: size }, (pivot: number, i: number): number =>
      pivot > NOISE * diagonal[i] ? pivot : Infinity,
    );
  }

  /** Overwrites `v` with about matrix⁻¹·v, once the matrix is factored. */
  *solve(v: Float64Array): Task<void> {
    const { size } = this;
    const { floats, width } = this.matrix;
    yield* inRanges(size, size / 2, (first: number, end: number): void => {
      for (let i = first; i < end; i++) subtractMultiple(v, i + 1, v[i] / floats[i * width + i], floats, i * width);
    });
    yield* inRanges(size, size / 2, (first: number, end: number): void => {
      for (let i = size - 1 - first; i >= size - end; i--)
        v[i] = (v[i] - dotFrom(v, i + 1, floats, i * width)) / floats[i * width + i];
    });
  }
}

function subtractMultiple(v: Float64Array, from: number, factor: number, floats: Float64Array, line: number): void {
  for (let j = from; j < v.length; j++) v[j] -= factor * floats[line + j];
}

function dotFrom(v: Float64Array, from: number, floats: Float64Array, line: number): number {
  let total = 0;
  for (let j = from; j < v.length; j++) total += floats[line + j] * v[j];
  return total;
}
