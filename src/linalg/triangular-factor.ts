import { inRanges, type Task } from '../base/task.js';
import type { DelayedUpdates } from './delayed-updates.js';

/** Says where the entries of an upper triangular matrix lie. Each row begins with its diagonal entry. */
export interface TriangularPattern {
  /** The values of row i lie from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
  /** The columns of row i begin at `columns[heads[i]]`. Rows with nested columns share one list. */
  readonly heads: Uint32Array;
  readonly columns: Uint32Array;
}

/** Holds D·Lᵀ of a factorisation L·D·Lᵀ. */
export class TriangularFactor {
  readonly values: Float64Array;

  static dense(n: number): TriangularFactor {
    const columns = new Uint32Array(n).map((_: number, i: number): number => i);
    const starts = new Uint32Array(n + 1).map((_: number, i: number): number => i * n - (i * (i - 1)) / 2);
    return new TriangularFactor({ starts, heads: columns, columns });
  }

  constructor(private readonly pattern: TriangularPattern) {
    this.values = new Float64Array(pattern.starts[pattern.heads.length]);
  }

  /** Copies `count` rows with nested columns, from row `first` on, into a front. */
  toFront(front: DelayedUpdates, first: number, count: number): Task<void> {
    const { starts } = this.pattern;
    return inRanges(count, front.width, (from: number, to: number): void => {
      for (let i = from; i < to; i++)
        front.floats.set(this.values.subarray(starts[first + i], starts[first + i + 1]), i * front.width + i);
    });
  }

  /** Copies the rows of a front back to where `toFront` takes them from. */
  fromFront({ floats, width }: DelayedUpdates, first: number, count: number): Task<void> {
    const { starts } = this.pattern;
    const cols = starts[first + 1] - starts[first];
    return inRanges(count, width, (from: number, to: number): void => {
      for (let i = from; i < to; i++)
        this.values.set(floats.subarray(i * width + i, i * width + cols), starts[first + i]);
    });
  }

  /** x ← (L·D·Lᵀ)⁻¹·x. */
  *solve(x: Float64Array): Task<void> {
    const n = x.length;
    const work = this.values.length / n;
    yield* inRanges(n, work, (first: number, end: number): void => this.forward(x, first, end));
    yield* inRanges(n, work, (first: number, end: number): void => this.backward(x, n - end, n - first));
  }

  private forward(x: Float64Array, first: number, last: number): void {
    const { values } = this;
    const { starts, heads, columns } = this.pattern;
    for (let i = first; i < last; i++) {
      const known = x[i] / values[starts[i]];
      for (let p = starts[i] + 1, c = heads[i] + 1, end = starts[i + 1]; p < end; p++, c++)
        x[columns[c]] -= values[p] * known;
    }
  }

  private backward(x: Float64Array, first: number, last: number): void {
    const { values } = this;
    const { starts, heads, columns } = this.pattern;
    for (let i = last - 1; i >= first; i--) {
      let sum = x[i];
      for (let p = starts[i] + 1, c = heads[i] + 1, end = starts[i + 1]; p < end; p++, c++)
        sum -= values[p] * x[columns[c]];
      x[i] = sum / values[starts[i]];
    }
  }
}
