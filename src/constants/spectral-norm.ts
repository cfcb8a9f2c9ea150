import { type CpuBackend, cpu } from '../backend/cpu/backend.js';
import { placeAll } from '../backend/cpu/placement.js';
import { SimdBackend } from '../backend/cpu/simd-backend.js';
import type { SinglePrecision } from '../backend/cpu/single-precision.js';
import type { Operator } from '../backend/operator.js';
import type { Region } from '../backend/region.js';
import type { Variable } from '../backend/scalar.js';
import { type DeviceBackend, DeviceFault } from '../backend/types.js';
import { cached } from '../base/cached.js';
import { Lazy, type Task } from '../base/task.js';
import type { RestrictedMatrix } from '../model/model.js';
import { piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';
import { Bidiagonalisation } from './bidiagonalisation.js';

/** A device takes this many products between two readbacks, which is enough for most estimates. */
const PRODUCTS_PER_READBACK = 48;

/** Estimates are kept by matrix, subspaces and precision, so that a sweep makes each once. */
const inFloat64 = new WeakMap<Operator, Map<string, Lazy<number>>>();
const inF32 = new WeakMap<Operator, Map<string, number>>();

/** The matrix between the directions in which two sets extend: on simplices, with row and column means removed. */
export function between(matrix: Operator, rows: ConvexSet, columns: ConvexSet): RestrictedMatrix {
  // A slice needs a finite lower bound, and no vector of the estimate comes near this one.
  const lower = -4 * Math.max(matrix.rows, matrix.cols);
  const directions = (set: ConvexSet): Region[] =>
    (set.regions.some(({ kind }: Region): boolean => kind === 'slice') ? piecesOf(set).blocks : []).flatMap(
      ({ region: { kind, start, length }, set: { diameter } }): Region[] => {
        if (kind !== 'slice') return [];
        if (diameter === 0) return [{ kind: 'box', start, length, lower: 0, upper: 0 }];
        return [{ kind, start, length, lower, upper: Infinity, total: 0 }];
      },
    );
  return { matrix, rows: directions(rows), columns: directions(columns) };
}

function keyOf({ rows, columns }: RestrictedMatrix): string {
  const nameOf = ({ kind, start, length }: Region): string => `${kind} ${start}+${length}`;
  return `${rows.map(nameOf)};${columns.map(nameOf)}`;
}

/** An estimate of the spectral norm in Float64, which is made when it is first wanted. */
export function spectralNorm(restricted: RestrictedMatrix, thorough: boolean): Lazy<number> {
  function* estimate(): Task<number> {
    yield* placeAll([restricted.matrix]);
    return yield* normOnCpu(cpu, restricted, thorough);
  }
  const known = cached(inFloat64, restricted.matrix, (): Map<string, Lazy<number>> => new Map());
  return cached(known, `${keyOf(restricted)};${thorough}`, (): Lazy<number> => new Lazy(estimate()));
}

/** The same from the f32 copy that the CPU is about to iterate on. */
export function* singleNorm(restricted: RestrictedMatrix, single: SinglePrecision): Task<number> {
  const { matrix } = restricted;
  const [known, key] = [cached(inF32, matrix, (): Map<string, number> => new Map()), keyOf(restricted)];
  if (!known.has(key)) {
    const backend = new SimdBackend(matrix.rows + matrix.cols, single);
    known.set(key, yield* normOnCpu(backend, restricted, false));
    backend.close();
  }
  return known.get(key) as number;
}

function* normOnCpu(backend: CpuBackend, restricted: RestrictedMatrix, thorough: boolean): Task<number> {
  if (restricted.matrix.largest === 0) return 0;
  const estimate = new Bidiagonalisation(backend, restricted, thorough);
  for (;;) {
    estimate.halfStep();
    estimate.halfStep();
    const norm = estimate.conclude(estimate.lengths.map(({ value }: Variable): number => value as number));
    if (norm !== undefined) return norm;
    yield;
  }
}

/** The same on a device, whose vectors it recycles. The result is undefined if the solve is interrupted first. */
export async function deviceNorm(
  restricted: RestrictedMatrix,
  device: DeviceBackend,
  isInterrupted: () => boolean,
): Promise<number | undefined> {
  if (restricted.matrix.largest === 0) return 0;
  device.recycle();
  const estimate = new Bidiagonalisation(device, restricted);
  for (;;) {
    for (let k = 0; k < PRODUCTS_PER_READBACK; k++) {
      if (device.full) await device.flush();
      if (isInterrupted()) return undefined;
      device.compile(estimate.halfStep)();
    }
    const values = (await device.read(estimate.lengths)).map(([length]: Float64Array): number => length);
    if (values[0] !== 1 || !values.every((length: number): boolean => length >= 0 && length < Infinity))
      throw new DeviceFault('The GPU returned impossible lengths for its vectors');
    const norm = estimate.conclude(values);
    if (norm !== undefined) return norm;
  }
}
