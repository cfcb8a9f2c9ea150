import type { Heap } from '../backend/cpu/heap.js';
import { allocateDense } from '../backend/cpu/placement.js';
import { extremes } from '../backend/cpu/vectors.js';
import { notFinite } from './checks.js';
import { type ReadMatrix, sharedCopy } from './copies.js';

/** A caller's dense matrix of checked shape, as runs of equal length that follow each other. */
export interface DenseSource {
  readonly rows: number;
  readonly cols: number;
  readonly runs: ArrayLike<ArrayLike<number>>;
  readonly identity: object;
  position(i: number, j: number): string;
}

interface Range extends Pick<ReadMatrix, 'least' | 'greatest'> {
  readonly hasZero?: boolean;
}

type Room = ReturnType<typeof allocateDense>;

export function readDense(source: DenseSource, removeOffset: boolean): ReadMatrix {
  return sharedCopy(
    source.identity,
    (earlier: ReadMatrix): boolean =>
      earlier.offset === (removeOffset ? offsetOf(earlier) : 0) && matches(source, earlier),
    (): ReadMatrix => copy(source, removeOffset),
  );
}

/** Numbers within a factor of 2 subtract exactly (Sterbenz). Any other offset is no larger than the range, and stays. */
export function offsetOf({ least, greatest }: Range): number {
  const exact = (least > 0 && greatest <= 2 * least) || (greatest < 0 && least >= 2 * greatest);
  return exact ? least / 2 + greatest / 2 : 0;
}

function copy(source: DenseSource, removeOffset: boolean): ReadMatrix {
  const { rows, cols, runs } = source;
  const room = allocateDense(rows, cols);
  const { data } = room;
  const length = data.length / runs.length;
  for (let k = 0; k < runs.length; k++) copyRun(data, k * length, runs[k], length);
  const read = fromFilled(rows, cols, room, removeOffset);
  if (read.least > -Infinity && read.greatest < Infinity) return read;
  const k = data.findIndex((entry: number): boolean => !Number.isFinite(entry));
  throw notFinite(source.position(Math.floor(k / cols), k % cols), runs[Math.floor(k / length)][k % length]);
}

/** Makes a matrix of the entries that have been written into its room. */
export function fromFilled(rows: number, cols: number, { data, heap }: Room, removeOffset: boolean): ReadMatrix {
  const { least, greatest, hasZero = true }: Range = heap?.simd ? extremesInHeap(heap, data) : extremes(data);
  const offset = removeOffset && greatest - least < Infinity ? offsetOf({ least, greatest }) : 0;
  if (offset !== 0) for (let k = 0; k < data.length; k++) data[k] -= offset;
  const largest = Math.max(greatest - offset, offset - least);
  const hasNoZeros = !hasZero && offset === 0;
  return { matrix: { kind: 'dense', rows, cols, largest, data, heap, hasNoZeros }, offset, least, greatest };
}

/** Copies a run of entries. An entry that is not a number becomes NaN. */
function copyRun(target: Float64Array, start: number, run: ArrayLike<unknown>, length: number): void {
  if (ArrayBuffer.isView(run) && typeof run[0] === 'number') {
    target.set(run as ArrayLike<number>, start);
    return;
  }
  for (let j = 0; j < length; j++) {
    const entry = run[j];
    target[start + j] = typeof entry === 'number' ? entry : NaN;
  }
}

/** Finds the extremes with SIMD. The kernel writes them to the heap's room for vectors, just after the matrix. */
function extremesInHeap({ simd, floats }: Heap, data: Float64Array): Range {
  const end = data.byteOffset + data.byteLength;
  const hasZero = simd?.extremes(data.byteOffset, data.byteLength, end) !== 0;
  return { least: floats[end / 8], greatest: floats[end / 8 + 1], hasZero };
}

function matches({ rows, cols, runs }: DenseSource, { matrix, offset }: ReadMatrix): boolean {
  if (matrix.kind !== 'dense' || matrix.rows !== rows || matrix.cols !== cols) return false;
  const { data } = matrix;
  const length = data.length / runs.length;
  for (let k = 0; k < runs.length; k++) {
    const run = runs[k];
    for (let j = 0; j < length; j++) if (data[k * length + j] + offset !== run[j]) return false;
  }
  return true;
}
