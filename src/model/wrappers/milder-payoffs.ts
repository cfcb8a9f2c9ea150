import { allocateDense } from '../../backend/cpu/placement.js';
import { dot } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { inRanges, type Task } from '../../base/task.js';
import type { ChangeOfVariables, Model, Restatement, Viewpoint } from '../model.js';
import type { Evaluation } from '../point.js';
import { unchanged } from './rescaled.js';

/** Payoffs are capped at this many times the stake, and at `CAUTION` times more after each cap that was too low. */
const CAP = 4;
const CAUTION = 2 ** 6;
/** A cap is worth a copy of the matrix only if it lowers the largest payoff by this factor. */
const LEAST_RELIEF = 2 ** 6;
const SAMPLED = 1000;

/** The least difference between the payoffs, as far as 0, neighbouring entries and a sorted sample show it. A stake is never less. */
export function finestStep({ data }: StoredMatrix): number {
  let finest = Infinity;
  for (const entries of [data, sampleOf(data).sort()])
    for (let k = 0; k < entries.length; k++) {
      const step = Math.abs(entries[k] - entries[Math.max(k - 1, 0)]) || Infinity;
      finest = Math.min(finest, step, Math.abs(entries[k]) || Infinity);
    }
  return finest;
}

/** The lower quartile of a sample of the payoffs' magnitudes, among those above `negligible`. */
export function modestPayoff({ data }: Pick<StoredMatrix, 'data'>, negligible = 0): number {
  const sizes = sampleOf(data)
    .map(Math.abs)
    .filter((size: number): boolean => size > negligible)
    .sort();
  return sizes[sizes.length >> 2] ?? 0;
}

/** Evenly spaced entries. The stride is odd, so that it does not keep to a few columns of an even width. */
function sampleOf(data: ArrayLike<number>): Float64Array {
  const stride = Math.floor(data.length / SAMPLED) | 1;
  return new Float64Array(Math.ceil(data.length / stride)).map((_: number, k: number): number => data[k * stride]);
}

/**
 * The same game with the payoffs that dwarf those in play capped. An option that nobody takes stays unattractive, but no
 * longer sets the step sizes or drowns the others in rounding.
 */
export function withMilderPayoffs(
  matrix: StoredMatrix,
  stakeAt: (at: Evaluation) => number,
  { at, caution, isStart }: Viewpoint,
  modelOf: (milder: StoredMatrix) => Task<Model>,
): Restatement | undefined {
  if (isStart) return undefined;
  const inPlay = Math.max(stakeAt(at), Math.abs(dot(at.x, at.field.x)));
  const cap = 2 ** Math.ceil(Math.log2(CAP * inPlay * CAUTION ** caution));
  if (!(LEAST_RELIEF * cap < matrix.largest)) return undefined;
  return {
    key: Math.round(Math.log2(cap) / Math.log2(LEAST_RELIEF)) + 1 / 2,
    *build(): Task<ChangeOfVariables<Model>> {
      const { data, heap } =
        matrix.kind === 'dense'
          ? allocateDense(matrix.rows, matrix.cols)
          : { data: matrix.data.slice(), heap: undefined };
      yield* inRanges(data.length, 1, (first: number, end: number): void => {
        for (let k = first; k < end; k++) data[k] = Math.min(Math.max(matrix.data[k], -cap), cap);
      });
      const milder = yield* modelOf({ ...matrix, data, largest: cap, ...(matrix.kind === 'dense' && { heap }) });
      return { ...unchanged(milder), enterField: undefined };
    },
  };
}
