import { paysToCopy } from '../../backend/cpu/placement.js';
import { LONGEST_SHORT_VECTOR } from '../../backend/limits.js';
import { hasEntries, type Operator, productWork } from '../../backend/operator.js';
import { type Model, userCodeOf } from '../../model/model.js';

/** These costs are in nanoseconds of the host's time. `npm run bench -- costs` measures each of them. */
export const HOST_COSTS = {
  /** A Float64 product costs this much for each stored entry. */
  denseEntry: 0.5,
  sparseEntry: 5,
  /** A product with a matrix's f32 copy costs this much for each stored entry. */
  denseEntry32: 0.2,
  sparseEntry32: 1.5,
  /** A gradient step on the CPU costs this much for each coordinate, beyond its products. */
  coordinate: 22,
  /** The same in a large quadratic game, for a coordinate that is free or in a box. */
  boxCoordinate: 10,
  /** Exact finishes count their work in multiply-adds of this cost. */
  multiplyAdd: 0.4,
  /** An upload costs this much for each stored entry. A sparse matrix is transposed too. */
  denseUpload: 4,
  sparseUpload: 60,
  /** A readback and its check cost this much for each coordinate, beyond the check's products. */
  checkedCoordinate: 300,
  dispatch: 4e3,
  /** Recording and fusing one problem's method costs this much. */
  lane: 4e5,
};

/** These costs are in nanoseconds on a GPU. They are not measured, but are assumed for a modest graphics card. */
const DEVICE_COSTS = {
  /** Entries are read at 100 GB/s, and a sparse entry also fetches a cache line of the vector. */
  denseEntry: 0.04,
  sparseEntry: 0.8,
  coordinate: 2,
  dispatch: 7e4,
  readback: 1.5e7,
  /** Opening the device and compiling the kernels costs this much. */
  start: 3e8,
};

/** Vectors of more than `LONGEST_SHORT_VECTOR` entries are shared between workgroups, which takes more dispatches. */
const DISPATCHES_PER_GRADIENT = { short: 5, long: 8 };
/** However small the problem, a gradient on a GPU takes at least the time of its dispatches. */
export const LEAST_DEVICE_GRADIENT: number = DISPATCHES_PER_GRADIENT.short * DEVICE_COSTS.dispatch;
/** Estimating a norm typically costs this many gradients. */
export const NORM_GRADIENTS: number = 24;

/** Two threads read f32 entries at 40 GB/s. More are assumed to wait for the memory that they share. */
const MOST_SPEED_UP = 2;
/** Another thread pays only if its share of a gradient's products takes this long. */
const LEAST_SHARE = 1e5;
/** A cheaper check than this takes the host less time than recording the stretch before it does. */
const DEAR_CHECK = 1e6;

/** A device takes this many gradients before its first check. An earlier check would not be worth a readback. */
export const FIRST_STRETCH: number = 36;

/** The nanoseconds of each kind of work on one problem. */
export interface Costs {
  /** The products of one of a method's gradients, on one thread and in the precision that the CPU iterates in. */
  readonly cpuProducts: number;
  /** The whole gradient step, also on one thread, so that a decision which rests on it is the same on any number. */
  readonly cpuGradient: number;
  /** The kernels' time for one gradient, without their dispatches. */
  readonly deviceGradient: number;
  readonly check: number;
  readonly dispatches: number;
}

/** One problem's part in a solve or batch. */
export interface Workload {
  readonly costs: Costs;
  readonly gradients: number;
  /** Estimating the norm takes the products of this many gradients. */
  readonly norm: number;
  /** The nanoseconds that the exact finish takes. It runs on the CPU with either back end. */
  readonly common: number;
}

/** A forecast gives the nanoseconds that problems which run together will take. */
export interface Forecast {
  readonly cpu: number;
  /** `gpu` is the whole time with a GPU, and `host` is the host's part of that time. */
  readonly gpu: number;
  readonly host: number;
}

export function costsOf(model: Model): Costs {
  const coordinates = model.sets.x.dimension + model.sets.y.dimension;
  const isLong = Math.max(model.sets.x.dimension, model.sets.y.dimension) > LONGEST_SHORT_VECTOR;
  const single = singleMatrices(model);
  const cpuProducts = productsCost(model, HOST_COSTS, single);
  const boxed = single.length > 0 ? coordinates - tiedCoordinates(model) : 0;
  return {
    cpuProducts,
    cpuGradient: cpuProducts + HOST_COSTS.coordinate * (coordinates - boxed) + HOST_COSTS.boxCoordinate * boxed,
    deviceGradient: productsCost(model, DEVICE_COSTS) + DEVICE_COSTS.coordinate * coordinates,
    check: productsCost(model, HOST_COSTS) + HOST_COSTS.checkedCoordinate * coordinates,
    dispatches: DISPATCHES_PER_GRADIENT[isLong ? 'long' : 'short'] + 2 * (model.sequenceForm?.levels ?? 0),
  };
}

/** The matrices that the CPU multiplies in f32. That takes refinement, which regret minimisation does not allow. */
function singleMatrices({ quadratic, strategy, matrices }: Model): Operator[] {
  return quadratic && strategy.preferredMethod !== 'cfr' ? matrices.filter(hasEntries).filter(paysToCopy) : [];
}

/** Counts the coordinates in simplices and balls, whose projections take several passes. */
function tiedCoordinates({ sets }: Model): number {
  let count = 0;
  for (const { kind, length } of [...sets.x.regions, ...sets.y.regions]) if (kind !== 'box') count += length;
  return count;
}

function productsCost(
  model: Model,
  costs: typeof DEVICE_COSTS | typeof HOST_COSTS,
  single: readonly Operator[] = [],
): number {
  let time = 2 * costs.denseEntry * shaderWords(model);
  for (const matrix of model.matrices) {
    const term = matrix.kind === 'dense' ? 'denseEntry' : 'sparseEntry';
    time += 2 * productWork(matrix) * (single.includes(matrix) ? HOST_COSTS[`${term}32`] : costs[term]);
  }
  return time;
}

/** Whether a device should estimate a matrix's norm. A batch leaves that to the host, which does it once for a shared matrix. */
export function deviceEstimatesNorm(matrix: Operator, lanes: number): boolean {
  const entry = matrix.kind === 'dense' ? HOST_COSTS.denseEntry : HOST_COSTS.sparseEntry;
  return lanes === 1 && NORM_GRADIENTS * 2 * productWork(matrix) * entry > DEVICE_COSTS.readback;
}

/** Whether a check costs the host so much that a device should say when one is due. */
export function sparesChecks({ check }: Costs): boolean {
  return check > DEAR_CHECK;
}

/** Returns one problem's time for a gradient early in a solve, when `lanes` such problems share a GPU. */
export function gpuGradientCost({ deviceGradient, check }: Costs, lanes: number): number {
  const running = deviceGradient + LEAST_DEVICE_GRADIENT / lanes;
  return Math.max(running, (check + DEVICE_COSTS.readback / lanes) / FIRST_STRETCH);
}

/** `threads` is how many threads the CPU could give to the products. */
export function forecast(workloads: readonly Workload[], matrices: ReadonlySet<Operator>, threads: number): Forecast {
  const stretchesIn = (gradients: number): number => Math.sqrt(gradients / 2);
  let [cpu, serial, overlapped, kernels, longest, dispatches] = [0, 0, 0, 0, 0, 0];
  for (const matrix of matrices)
    serial += productWork(matrix) * (matrix.kind === 'dense' ? HOST_COSTS.denseUpload : HOST_COSTS.sparseUpload);
  const normIsOnDevice = [...matrices].some((matrix: Operator): boolean =>
    deviceEstimatesNorm(matrix, workloads.length),
  );
  for (const { costs, gradients, norm, common } of workloads) {
    const onGpu = gradients + FIRST_STRETCH + (normIsOnDevice ? norm : 0);
    const products = costs.cpuProducts / Math.min(threads, MOST_SPEED_UP, Math.max(costs.cpuProducts / LEAST_SHARE, 1));
    cpu += common + (norm + gradients) * products + gradients * (costs.cpuGradient - costs.cpuProducts);
    serial += common + HOST_COSTS.lane + (normIsOnDevice ? 0 : norm * products);
    overlapped +=
      (sparesChecks(costs) ? Math.min(Math.log2(onGpu), stretchesIn(onGpu)) : stretchesIn(onGpu)) * costs.check;
    kernels += onGpu * costs.deviceGradient;
    longest = Math.max(longest, onGpu);
    dispatches = Math.max(dispatches, onGpu * costs.dispatches);
  }
  overlapped += dispatches * HOST_COSTS.dispatch;
  const running = Math.max(
    kernels + dispatches * DEVICE_COSTS.dispatch,
    overlapped + stretchesIn(longest) * DEVICE_COSTS.readback,
  );
  return { cpu, gpu: DEVICE_COSTS.start + serial + running, host: serial + overlapped };
}

function shaderWords(model: Model): number {
  const data = Object.values(userCodeOf(model)?.shader?.data ?? {});
  let words = 0;
  for (const contents of data) words += 'length' in contents ? contents.length : contents.size / 4;
  return words;
}
