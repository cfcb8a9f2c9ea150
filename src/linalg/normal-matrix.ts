import { UPDATE_DEPTH } from '../backend/cpu/kernels.js';
import { inRanges, type Task } from '../base/task.js';
import type { DelayedUpdates } from './delayed-updates.js';

/** The diagonal is raised by this share, so that rounding seldom leaves the matrix indefinite. */
const BOOST = 2 ** -46;
/** A pivot below this share of its diagonal entry is rounding noise. */
const NOISE = 2 ** -50;

/**
 * A sum of outer products and a diagonal, as in the normal equations of an interior-point method. It is built and factored
 * in one place, so it takes a single square of memory. Its Cholesky factorisation never fails: an unknown whose pivot is
 * lost to rounding is held at 0 (Wright, 1999).
 */
export class NormalMatrix {
  /** The reciprocals of the factor's diagonal, with 0 for an unknown that is held at 0. */
  private readonly inverses: Float64Array;

  constructor(
    private readonly matrix: DelayedUpdates,
    private readonly size: number,
  ) {
    this.inverses = new Float64Array(size);
  }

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
    return this.inverses.map((_: number, i: number): number => floats[i * width + i]);
  }

  /** Replaces the upper triangle by the Cholesky factor. */
  *factorise(): Task<void> {
    const { matrix, size } = this;
    const diagonal = this.diagonal();
    for (let i = 0; i < size; i++) matrix.floats[i * matrix.width + i] *= 1 + BOOST;
    for (let from = 0; from < size; from += UPDATE_DEPTH) {
      const next = from + UPDATE_DEPTH;
      for (let i = from; i < Math.min(next, size); i++) this.eliminate(i, NOISE * diagonal[i]);
      yield* matrix.apply({ from: next, to: size });
    }
  }

  /** Overwrites `v` with about matrix⁻¹·v, once the matrix is factored. */
  *solve(v: Float64Array): Task<void> {
    const { size, inverses } = this;
    const { floats, width } = this.matrix;
    yield* inRanges(size, size / 2, (first: number, end: number): void => {
      for (let i = first; i < end; i++) {
        v[i] *= inverses[i];
        subtractMultiple(v, i + 1, v[i], floats, i * width);
      }
    });
    yield* inRanges(size, size / 2, (first: number, end: number): void => {
      for (let i = size - 1 - first; i >= size - end; i--)
        v[i] = (v[i] - dotFrom(v, i + 1, floats, i * width)) * inverses[i];
    });
  }

  private eliminate(i: number, leastPivot: number): void {
    const { matrix, size } = this;
    const { floats, width, row, column } = matrix;
    const rest = { from: i, to: size };
    matrix.readRow(i, rest);
    const inverse = floats[row + i] > leastPivot ? 1 / Math.sqrt(floats[row + i]) : 0;
    floats.fill(0, row + (i & ~3), row + i + 1);
    for (let j = i & ~3; j < width; j++) {
      floats[row + j] *= inverse;
      floats[column + j] = -floats[row + j];
    }
    matrix.update(rest);
    floats.copyWithin(i * width + i + 1, row + i + 1, row + size);
    this.inverses[i] = inverse;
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
