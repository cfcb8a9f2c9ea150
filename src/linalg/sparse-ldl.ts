import type { StoredSparse } from '../backend/matrix.js';
import { inRanges, type Task, WORK_BETWEEN_PAUSES } from '../base/task.js';
import { assembleSparse, type Entries, type Visit } from './assemble.js';
import { type DelayedUpdates, withDelayedUpdates } from './delayed-updates.js';
import { eliminateFront, type PivotRule, queueElimination } from './front.js';
import { lengthOf, type Supernodes, suitsKernel } from './supernodes.js';
import { TriangularFactor } from './triangular-factor.js';

const NONE = -1;
/** Work of up to this many multiply-adds on the kernel needs no pause. */
const BRIEF_WORK = 2 ** 22;

/**
 * L·D·Lᵀ of a symmetric matrix, with no pivoting. That is stable enough for a definite matrix and for a quasi-definite
 * one (Vanderbei, 1995). The diagonal is given anew to each factorisation.
 */
export interface Ldl {
  /** Returns false if `accept` refuses a pivot. */
  factorise(diagonal: Float64Array, accept: PivotRule): Task<boolean>;
  /** v ← matrix⁻¹·v. */
  solve(v: Float64Array): Task<void>;
}

/** Factorises a supernode at a time. Each first takes the updates of the earlier ones that have columns among its rows. */
export class SparseLdl implements Ldl {
  private readonly factor: TriangularFactor;
  private readonly scratch: Float64Array;
  /** This gives each column's place among the columns of the present supernode. */
  private readonly positions: Int32Array;
  /** This gives the same places for the columns of the update that is under way. */
  private readonly targets: Int32Array;
  /** A finished supernode waits in the list of the next one that it updates, and has used up some of its columns. */
  private readonly waiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly usedUp: Int32Array;
  private sincePause = 0;

  /** `entries` visits each pair off the diagonal once, and no pair that the pattern was found without. */
  static *of(pattern: Supernodes, entries: Entries): Task<SparseLdl> {
    const { places } = pattern;
    const upper = yield* assembleSparse(places.length, places.length, function* (visit: Visit): Task<void> {
      yield* entries((i: number, j: number, value: number): void =>
        visit(Math.min(places[i], places[j]), Math.max(places[i], places[j]), value),
      ) ?? [];
    });
    return new SparseLdl(pattern, upper);
  }

  private constructor(
    private readonly pattern: Supernodes,
    private readonly upper: StoredSparse,
  ) {
    const count = pattern.firsts.length - 1;
    this.factor = new TriangularFactor(pattern);
    this.scratch = new Float64Array(upper.rows);
    this.positions = new Int32Array(upper.rows);
    this.targets = new Int32Array(upper.rows);
    this.waiting = new Int32Array(count);
    this.nextWaiting = new Int32Array(count);
    this.usedUp = new Int32Array(count);
  }

  *factorise(diagonal: Float64Array, accept: PivotRule): Task<boolean> {
    const { waiting, nextWaiting, usedUp } = this;
    const { firsts, starts, order } = this.pattern;
    const { values } = this.factor;
    const acceptRow: PivotRule = (pivot: number, i: number): number => accept(pivot, order[i]);
    yield* inRanges(values.length, 1, (first: number, end: number): void => void values.fill(0, first, end));
    waiting.fill(NONE);
    for (let s = 0; s < waiting.length; s++) {
      const first = firsts[s];
      const rows = firsts[s + 1] - first;
      this.locateColumns(first);
      for (let i = first; i < first + rows; i++) {
        this.load(i, first, diagonal[order[i]]);
        if (this.isPauseDue()) yield;
      }
      while (waiting[s] !== NONE) {
        const source = waiting[s];
        waiting[s] = nextWaiting[source];
        const depth = firsts[source + 1] - firsts[source];
        const cols = lengthOf(starts, firsts[source]) - usedUp[source];
        const reached = this.aim(source, cols, rows);
        if (suitsKernel(depth, reached, cols)) {
          yield* this.updateByKernel(source, first, reached, cols);
        } else {
          for (let i = firsts[source]; i < firsts[source + 1]; i++) {
            this.updateByRow(i, first, reached, cols);
            if (this.isPauseDue()) yield;
          }
        }
        this.enlist(source, usedUp[source] + reached);
      }
      const cols = lengthOf(starts, first);
      const accepted = suitsKernel(rows, rows, cols)
        ? yield* this.eliminateByKernel(first, rows, cols, acceptRow)
        : this.eliminateByRows(first, rows, acceptRow);
      if (!accepted) return false;
      this.enlist(s, rows);
    }
    return true;
  }

  *solve(v: Float64Array): Task<void> {
    const { scratch } = this;
    const { order } = this.pattern;
    for (let k = 0; k < order.length; k++) scratch[k] = v[order[k]];
    yield* this.factor.solve(scratch);
    for (let k = 0; k < order.length; k++) v[order[k]] = scratch[k];
  }

  private isPauseDue(): boolean {
    if (this.sincePause < WORK_BETWEEN_PAUSES) return false;
    this.sincePause = 0;
    return true;
  }

  private locateColumns(first: number): void {
    const { starts, heads, columns } = this.pattern;
    const { positions } = this;
    for (let c = 0, head = heads[first], cols = lengthOf(starts, first); c < cols; c++)
      positions[columns[head + c]] = c;
  }

  /** Puts row i of the matrix into the supernode that begins at row `first`. */
  private load(i: number, first: number, diagonal: number): void {
    const { positions } = this;
    const { values } = this.factor;
    const { indptr, indices, data } = this.upper;
    const start = this.pattern.starts[i];
    values[start] = diagonal;
    for (let p = indptr[i]; p < indptr[i + 1]; p++) values[start - (i - first) + positions[indices[p]]] = data[p];
    this.sincePause += lengthOf(this.pattern.starts, i);
  }

  /** Puts a supernode in the list of the one that owns its first unused column, if it has any left. */
  private enlist(s: number, usedUp: number): void {
    const { firsts, starts, heads, columns, owners } = this.pattern;
    if (usedUp === lengthOf(starts, firsts[s])) return;
    const owner = owners[columns[heads[firsts[s]] + usedUp]];
    this.usedUp[s] = usedUp;
    this.nextWaiting[s] = this.waiting[owner];
    this.waiting[owner] = s;
  }

  /** Sets `targets` for the last `cols` columns of a source, and returns how many are rows of the present supernode. */
  private aim(source: number, cols: number, rows: number): number {
    const { targets, positions } = this;
    const { firsts, heads, columns } = this.pattern;
    const head = heads[firsts[source]] + this.usedUp[source];
    for (let c = 0; c < cols; c++) targets[c] = positions[columns[head + c]];
    let reached = 1;
    while (reached < cols && targets[reached] < rows) reached++;
    return reached;
  }

  private updateByRow(i: number, first: number, reached: number, cols: number): void {
    const { targets } = this;
    const { values } = this.factor;
    const { starts } = this.pattern;
    const pivot = values[starts[i]];
    const tail = starts[i + 1] - cols;
    for (let r = 0; r < reached; r++) {
      const share = values[tail + r] / pivot;
      const origin = starts[first + targets[r]] - targets[r];
      if (share !== 0) for (let c = r; c < cols; c++) values[origin + targets[c]] -= share * values[tail + c];
    }
    this.sincePause += reached * cols;
  }

  /** Sums the updates of all of a source's rows in a dense block, which is then scattered once. */
  private updateByKernel(source: number, first: number, reached: number, cols: number): Task<void> {
    const { targets } = this;
    const { values } = this.factor;
    const { firsts, starts } = this.pattern;
    const [from, to] = [firsts[source], firsts[source + 1]];
    function* update(block: DelayedUpdates): Task<void> {
      const { floats, width, row } = block;
      const whole = { from: 0, to: cols };
      for (let i = from; i < to; i++) {
        floats.set(values.subarray(starts[i + 1] - cols, starts[i + 1]), row);
        queueElimination(block, values[starts[i]], whole, reached);
        if (block.isFull || i === to - 1) yield* block.apply(whole);
      }
      yield* inRanges(reached, cols, (top: number, end: number): void => {
        for (let r = top; r < end; r++) {
          const origin = starts[first + targets[r]] - targets[r];
          for (let c = r, line = r * width; c < cols; c++) values[origin + targets[c]] += floats[line + c];
        }
      });
    }
    return this.onKernel(to - from, reached, cols, update);
  }

  private eliminateByRows(first: number, rows: number, accept: PivotRule): boolean {
    const { values } = this.factor;
    const { starts } = this.pattern;
    for (let i = first; i < first + rows; i++) {
      const pivot = accept(values[starts[i]], i);
      if (Number.isNaN(pivot)) return false;
      values[starts[i]] = pivot;
      for (let j = i + 1; j < first + rows; j++) {
        const tail = starts[i] + j - i;
        const share = values[tail] / pivot;
        for (let p = tail, q = starts[j], end = starts[i + 1]; p < end; p++, q++) values[q] -= share * values[p];
      }
    }
    return true;
  }

  private eliminateByKernel(first: number, rows: number, cols: number, accept: PivotRule): Task<boolean> {
    const { factor } = this;
    return this.onKernel(rows, rows, cols, function* (front: DelayedUpdates): Task<boolean> {
      yield* factor.toFront(front, first, rows);
      const inFront: PivotRule = (pivot: number, i: number): number => accept(pivot, first + i);
      if (!(yield* eliminateFront(front, { rows, cols }, inFront))) return false;
      yield* factor.fromFront(front, first, rows);
      return true;
    });
  }

  private *onKernel<Result>(
    depth: number,
    rows: number,
    cols: number,
    work: (block: DelayedUpdates) => Task<Result>,
  ): Task<Result> {
    this.sincePause += (depth * rows * cols) / (BRIEF_WORK / WORK_BETWEEN_PAUSES);
    if (this.isPauseDue()) yield;
    return yield* withDelayedUpdates(rows, cols, work, depth * rows * cols <= BRIEF_WORK);
  }
}
