import { allocateDense } from '../backend/cpu/placement.js';
import { InputError } from '../base/errors.js';
import type { Task } from '../base/task.js';
import { checkDimension, checkFunction, describe, notFinite } from './checks.js';
import type { ReadMatrix } from './copies.js';
import { fromFilled } from './dense.js';

/** The clock is read after at most this many calls of a quick function, and after every call of a slow one. */
const MOST_CALLS = 64;
const MILLISECONDS = { slowCalls: 0.25, betweenYields: 1 };

/** A matrix whose entries are computed on demand. Each is a finite number, or the call throws. */
export interface EntrySource {
  readonly rows: number;
  readonly cols: number;
  readonly entry: (i: number, j: number) => number;
}

export function readEntries(name: string, fields: Readonly<Record<string, unknown>>): EntrySource {
  const [rows, cols] = [checkDimension(`${name}.rows`, fields.rows), checkDimension(`${name}.cols`, fields.cols)];
  checkFunction(`${name}.entry`, fields.entry, '(i, j) that returns the entry in row i and column j');
  if (fields.wgsl !== undefined)
    throw new InputError(`${name} has entry and wgsl, but a shader goes with multiply and multiplyTransposed.`);
  const given = (fields.entry as (i: number, j: number) => unknown).bind(fields);
  function entry(i: number, j: number): number {
    const value = given(i, j);
    if (Number.isFinite(value)) return value as number;
    const position = `${name}.entry(${i}, ${j}) (row ${i}, column ${j})`;
    if (value instanceof Promise) throw new InputError(`${position} is a promise. Make the function synchronous.`);
    throw value === undefined
      ? new InputError(`${position} is ${describe(value)}. Return a finite number.`)
      : notFinite(position, value);
  }
  return { rows, cols, entry };
}

/** Calls a user's function of unknown cost, and yields often enough that limits bind between slow calls. */
export class PacedCalls {
  count = 0;
  private calls = 1;
  private yielded = 0;

  /** Sets each out[k] to valueAt(k). */
  *fill(out: Float64Array, valueAt: (k: number) => number): Task<void> {
    for (let k = this.fillFrom(0, out, valueAt); k < out.length || this.isDue; k = this.fillFrom(k, out, valueAt)) {
      yield;
      this.yielded = performance.now();
    }
    this.count += out.length;
  }

  private get isDue(): boolean {
    return performance.now() - this.yielded > MILLISECONDS.betweenYields;
  }

  /** Fills from `start` until a yield is due, and returns the place that it reached. */
  private fillFrom(start: number, out: Float64Array, valueAt: (k: number) => number): number {
    let k = start;
    for (let before = performance.now(); k < out.length; ) {
      for (const end = Math.min(k + this.calls, out.length); k < end; k++) out[k] = valueAt(k);
      const now = performance.now();
      this.calls = now - before > MILLISECONDS.slowCalls ? 1 : Math.min(2 * this.calls, MOST_CALLS);
      if (now - this.yielded > MILLISECONDS.betweenYields) break;
      before = now;
    }
    return k;
  }
}

/** Computes and stores every entry. */
export function* storeEntries({ rows, cols, entry }: EntrySource, removeOffset: boolean): Task<ReadMatrix> {
  const [room, calls] = [allocateDense(rows, cols), new PacedCalls()];
  for (let i = 0; i < rows; i++)
    yield* calls.fill(room.data.subarray(i * cols, (i + 1) * cols), (j: number): number => entry(i, j));
  return fromFilled(rows, cols, room, removeOffset);
}

/** The entries of a stored matrix, one at a time. */
export function entriesOf({ matrix, offset }: ReadMatrix): EntrySource {
  const { rows, cols } = matrix;
  if (matrix.kind === 'dense')
    return { rows, cols, entry: (i: number, j: number): number => matrix.data[i * cols + j] + offset };
  function entry(i: number, j: number): number {
    const { indptr, indices, data } = matrix as Extract<typeof matrix, { kind: 'sparse' }>;
    let [low, high] = [indptr[i], indptr[i + 1]];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (indices[middle] === j) return data[middle];
      if (indices[middle] < j) low = middle + 1;
      else high = middle;
    }
    return 0;
  }
  return { rows, cols, entry };
}
