import type { StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';
import { assembleSparse, forEachNonzero, type Visit } from './assemble.js';
import { type FactorSize, minimumDegree } from './minimum-degree.js';

const ROOT = -1;

/** The symbolic analysis depends only on the matrix's pattern of nonzeros. */
interface Analysis {
  readonly order: Uint32Array;
  /** The permuted matrix, below its diagonal. */
  readonly lower: StoredSparse;
  /** The elimination tree. */
  readonly parents: Int32Array;
  /** The index at which each column of the factor starts. */
  readonly starts: Uint32Array;
}

/**
 * L·D·Lᵀ of a sparse symmetric matrix, a row at a time and with no pivoting. That is stable enough for a definite matrix
 * and for a quasi-definite one (Vanderbei, 1995). The diagonal is given anew to each factorisation.
 */
export class SparseLdl {
  /** The multiply-adds of one factorisation. */
  readonly work: number = 0;
  readonly entries: number;
  private factor: { readonly rows: Uint32Array; readonly values: Float64Array } | undefined;
  private readonly pivots: Float64Array;
  private readonly scratch: Float64Array;

  /** Orders and analyses a matrix. The result is undefined if the factor would be larger than `most`. */
  static *analyse(matrix: StoredSparse, most: FactorSize): Task<SparseLdl | undefined> {
    const order = yield* minimumDegree(matrix, most);
    if (!order) return undefined;
    const n = matrix.rows;
    const places = new Uint32Array(n);
    for (let k = 0; k < n; k++) places[order[k]] = k;
    const lower = yield* assembleSparse(
      n,
      n,
      (visit: Visit): Task<void> =>
        forEachNonzero(matrix, n, (i: number, j: number, value: number): void => {
          if (places[j] < places[i]) visit(places[i], places[j], value);
        }),
    );
    // Row k of the factor is what its own entries reach on their way up the tree.
    const [parents, seen, starts] = [new Int32Array(n).fill(ROOT), new Int32Array(n), new Uint32Array(n + 1)];
    for (let k = 0, entries = 0, pauseAt = 0; k < n; k++) {
      seen[k] = k;
      for (let p = lower.indptr[k]; p < lower.indptr[k + 1]; p++) {
        for (let j = lower.indices[p]; seen[j] !== k; j = parents[j], entries++) {
          if (parents[j] === ROOT) parents[j] = k;
          seen[j] = k;
          starts[j + 1]++;
        }
      }
      if (entries > most.entries) return undefined;
      if (entries + k < pauseAt) continue;
      pauseAt = entries + k + WORK_BETWEEN_PAUSES;
      yield;
    }
    for (let j = 0; j < n; j++) starts[j + 1] += starts[j];
    return new SparseLdl({ order, lower, parents, starts });
  }

  private constructor(private readonly analysis: Analysis) {
    const { order, starts } = analysis;
    for (let j = 0; j < order.length; j++) this.work += (starts[j + 1] - starts[j] + 1) ** 2 / 2;
    this.entries = starts[order.length];
    this.pivots = new Float64Array(order.length);
    this.scratch = new Float64Array(order.length);
  }

  /** Factorises, and returns false on failure. `accept` gives the pivot to use for a row, or NaN to fail. */
  *factorise(diagonal: Float64Array, accept: (pivot: number, row: number) => number): Task<boolean> {
    const n = diagonal.length;
    this.factor ??= { rows: new Uint32Array(this.entries), values: new Float64Array(this.entries) };
    const state = { ends: this.analysis.starts.slice(), seen: new Int32Array(n), stack: new Uint32Array(n), work: 0 };
    this.scratch.fill(0);
    for (let k = 0; k < n; k++) {
      const row = this.analysis.order[k];
      this.pivots[k] = accept(diagonal[row] - this.eliminate(k, state), row);
      if (Number.isNaN(this.pivots[k])) return false;
      if (state.work < WORK_BETWEEN_PAUSES) continue;
      state.work = 0;
      yield;
    }
    return true;
  }

  /** v ← matrix⁻¹·v. */
  *solve(v: Float64Array): Task<void> {
    const { scratch: x, pivots } = this;
    const { order, starts } = this.analysis;
    const { rows, values } = this.factor as NonNullable<SparseLdl['factor']>;
    const n = order.length;
    for (let k = 0; k < n; k++) x[k] = v[order[k]];
    yield* inRanges(n, this.entries / n, (first: number, last: number): void => {
      for (let j = first; j < last; j++) {
        const known = x[j];
        for (let p = starts[j], end = starts[j + 1]; p < end; p++) x[rows[p]] -= values[p] * known;
      }
    });
    yield* inRanges(n, this.entries / n, (first: number, last: number): void => {
      for (let j = n - 1 - first; j >= n - last; j--) {
        let sum = x[j] / pivots[j];
        for (let p = starts[j], end = starts[j + 1]; p < end; p++) sum -= values[p] * x[rows[p]];
        x[j] = sum;
        v[order[j]] = sum;
      }
    });
  }

  /** Computes row k of L by a sparse triangular solve, and returns what it takes from the diagonal. */
  private eliminate(
    k: number,
    state: { ends: Uint32Array; seen: Int32Array; stack: Uint32Array; work: number },
  ): number {
    const { scratch: x, pivots } = this;
    const { lower, parents, starts } = this.analysis;
    const { rows, values } = this.factor as NonNullable<SparseLdl['factor']>;
    const { ends, seen, stack } = state;
    let top = stack.length;
    seen[k] = k;
    for (let p = lower.indptr[k]; p < lower.indptr[k + 1]; p++) {
      let length = 0;
      x[lower.indices[p]] = lower.data[p];
      for (let j = lower.indices[p]; seen[j] !== k; j = parents[j]) {
        stack[length++] = j;
        seen[j] = k;
      }
      while (length > 0) stack[--top] = stack[--length];
    }
    let taken = 0;
    for (; top < stack.length; top++) {
      const j = stack[top];
      const known = x[j];
      const end = ends[j]++;
      x[j] = 0;
      for (let p = starts[j]; p < end; p++) x[rows[p]] -= values[p] * known;
      rows[end] = k;
      values[end] = known / pivots[j];
      taken += values[end] * known;
      state.work += end - starts[j] + 1;
    }
    return taken;
  }
}
