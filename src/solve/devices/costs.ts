import { type Operator, productWork } from '../../backend/operator.js';
import type { Model } from '../../model/model.js';

/** Nanoseconds of the host's time. `npm run bench -- costs` measures each beside its value here. */
export const HOST_COSTS = {
  /** For each stored entry in a Float64 product. */
  denseEntry: 0.5,
  sparseEntry: 5,
  /** For each coordinate in a gradient of a method on the CPU, beyond its products. */
  coordinate: 22,
  /** The unit in which exact finishes count their work. */
  multiplyAdd: 0.4,
  /** To convert and send each stored entry; a sparse matrix is transposed too. */
  denseUpload: 4,
  sparseUpload: 60,
  /** For each coordinate in a readback and its check, beyond the check's products. */
  checkedCoordinate: 300,
  dispatch: 4e3,
  /** To record and fuse one problem's method. */
  lane: 4e5,
};

/** Nanoseconds on a graphics card. These are not measured: they are the slow end of what is published. */
const DEVICE_COSTS = {
  /** At 50 GB/s; a sparse entry also fetches a cache line of the vector. */
  denseEntry: 0.08,
  sparseEntry: 0.8,
  coordinate: 2,
  dispatch: 7e4,
  readback: 1.5e7,
  /** Opening the device and compiling kernels. */
  start: 3e8,
};

const DISPATCHES_PER_GRADIENT = 5;
/** The dispatches of a gradient, which no size of problem makes quicker. */
export const LEAST_DEVICE_GRADIENT: number = DISPATCHES_PER_GRADIENT * DEVICE_COSTS.dispatch;
/** A typical estimate of a norm, in gradients on the CPU. */
export const NORM_GRADIENTS: number = 24;

/** The gradients before a device's first check. Earlier ones would not be worth a readback. */
export const FIRST_STRETCH: number = 36;

/** The nanoseconds of each kind of work on one problem. */
export interface Costs {
  readonly cpuProducts: number;
  readonly cpuGradient: number;
  /** The kernels' time, without their dispatches. */
  readonly deviceGradient: number;
  readonly check: number;
  readonly dispatches: number;
}

/** One problem's part in a solve or batch. */
export interface Workload {
  readonly costs: Costs;
  readonly gradients: number;
  /** Nanoseconds on the CPU wherever the gradients run: norms and the exact finish. */
  readonly common: number;
}

/** Nanoseconds for problems that run together. */
export interface Forecast {
  readonly cpu: number;
  /** From start to end with a graphics card, and the host's part of that. */
  readonly gpu: number;
  readonly host: number;
}

export function costsOf(model: Model): Costs {
  const coordinates = model.sets.x.dimension + model.sets.y.dimension;
  const cpuProducts = productsCost(model, HOST_COSTS);
  return {
    cpuProducts,
    cpuGradient: cpuProducts + HOST_COSTS.coordinate * coordinates,
    deviceGradient: productsCost(model, DEVICE_COSTS) + DEVICE_COSTS.coordinate * coordinates,
    check: cpuProducts + HOST_COSTS.checkedCoordinate * coordinates,
    dispatches: DISPATCHES_PER_GRADIENT + 2 * (model.sequenceForm?.levels ?? 0),
  };
}

function productsCost(model: Model, { denseEntry, sparseEntry }: typeof DEVICE_COSTS | typeof HOST_COSTS): number {
  let time = model.blackBox ? 2 * denseEntry * shaderWords(model) : 0;
  for (const matrix of model.matrices)
    time += 2 * productWork(matrix) * (matrix.kind === 'dense' ? denseEntry : sparseEntry);
  return time;
}

/** What one of `lanes` like problems pays for a gradient on a graphics card, early in a solve. */
export function gpuGradientCost({ deviceGradient, check }: Costs, lanes: number): number {
  const running = deviceGradient + LEAST_DEVICE_GRADIENT / lanes;
  return Math.max(running, (check + DEVICE_COSTS.readback / lanes) / FIRST_STRETCH);
}

export function forecast(workloads: readonly Workload[], matrices: ReadonlySet<Operator>): Forecast {
  const checksIn = (gradients: number): number => Math.sqrt(gradients / 2);
  let [cpu, serial, overlapped, kernels, longest, dispatches] = [0, 0, 0, 0, 0, 0];
  for (const matrix of matrices)
    serial += productWork(matrix) * (matrix.kind === 'dense' ? HOST_COSTS.denseUpload : HOST_COSTS.sparseUpload);
  for (const { costs, gradients, common } of workloads) {
    const onGpu = gradients + FIRST_STRETCH;
    cpu += common + gradients * costs.cpuGradient;
    serial += common + HOST_COSTS.lane;
    overlapped += checksIn(onGpu) * costs.check;
    kernels += onGpu * costs.deviceGradient;
    longest = Math.max(longest, onGpu);
    dispatches = Math.max(dispatches, onGpu * costs.dispatches);
  }
  overlapped += dispatches * HOST_COSTS.dispatch;
  const running = Math.max(
    kernels + dispatches * DEVICE_COSTS.dispatch,
    overlapped + checksIn(longest) * DEVICE_COSTS.readback,
  );
  return { cpu, gpu: DEVICE_COSTS.start + serial + running, host: serial + overlapped };
}

function shaderWords(model: Model): number {
  const data = Object.values(model.blackBox?.shader?.data ?? {});
  let words = 0;
  for (const contents of data) words += 'length' in contents ? contents.length : contents.size / 4;
  return words;
}
