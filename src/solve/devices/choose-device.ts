import { availableThreads } from '../../backend/cpu/threads/workers.js';
import { lineLength, type Operator } from '../../backend/operator.js';
import { defaultDevice, isSoftware } from '../../backend/webgpu/device.js';
import { InputError } from '../../base/errors.js';
import { mention, message } from '../../base/message.js';
import { type Job, runsOnGpu } from '../set-up/job.js';
import type { Clock } from '../state/clock.js';
import { perform } from '../state/process.js';
import { costsOf, forecast, LEAST_DEVICE_GRADIENT, type Workload } from './costs.js';
import { workloadOf } from './workload.js';

/** A matrix's norm is seldom below this share of the length that its largest entry would give a row. */
const LOW_NORM = 1 / 4;

/** Returns the device for jobs that will run together, or undefined for the CPU. The jobs must be set up. */
export async function chooseDevice(jobs: readonly Job[], clock: Clock): Promise<GPUDevice | undefined> {
  const device = await candidateDevice(jobs);
  if (!device || jobs[0].settings.backend === 'webgpu') return device;
  // A device estimates norms sooner than the host does, so the host does it only where the choice turns on them.
  if (gpuPays(jobs, jobs.map(easyWorkload))) return device;
  return gpuPays(jobs, await informedWorkloads(jobs, clock)) ? device : undefined;
}

/** Whether a device is worth requesting, by a forecast that needs no norms and so costs nothing. */
export function mayUseDevice(jobs: readonly Job[]): boolean {
  const { backend } = jobs[0].settings;
  if (backend !== 'auto') return backend === 'webgpu';
  if (
    !outlastsDispatches(jobs) ||
    !jobs.every(({ model, method }: Job): boolean => runsOnGpu(model) && method !== 'double-oracle')
  )
    return false;
  return gpuPays(
    jobs,
    jobs.map((job: Job): Workload => workloadOf(job)),
  );
}

/** Returns the device that `chooseDevice` would compare with the CPU, if there is one. */
export async function candidateDevice(jobs: readonly Job[]): Promise<GPUDevice | undefined> {
  const { backend, device: given } = jobs[0].settings;
  if (!mayUseDevice(jobs)) return undefined;
  const device = given ?? (await defaultDevice());
  if (backend === 'auto') return device && !isSoftware(device) ? device : undefined;
  if (device) return device;
  throw new InputError(message`${mention('backend', 'webgpu')} found no GPU. In a browser, use one with WebGPU on an
    https or localhost page. In Node, run npm install webgpu and pass device: await requestDevice(), from
    'saddlepoint/node'. Or use ${mention('backend', 'cpu')}.`);
}

function outlastsDispatches(jobs: readonly Job[]): boolean {
  let time = 0;
  for (const { model } of jobs) time += costsOf(model).cpuGradient;
  return time > LEAST_DEVICE_GRADIENT;
}

/** Whether a GPU is faster. Its costs are only assumed, so the host's part must be under half of the CPU's time. */
function gpuPays(jobs: readonly Job[], workloads: readonly Workload[]): boolean {
  const matrices = new Set(jobs.flatMap(({ model }: Job): readonly Operator[] => model.matrices));
  // The back end decides a result's bits, so the choice counts the machine's threads and not the option `threads`.
  const { cpu, gpu, host } = forecast(workloads, matrices, availableThreads());
  return gpu < cpu && host < cpu / 2;
}

/** A job's workload if its coupling's norm were far below what its entries suggest. */
function easyWorkload(job: Job): Workload {
  const coupling = job.variables.model.quadratic?.coupling;
  if (!coupling) return { ...workloadOf(job), gradients: 0 };
  return workloadOf(job, coupling.smoothnessWith(LOW_NORM * lineLength(coupling.matrix)));
}

async function informedWorkloads(jobs: readonly Job[], clock: Clock): Promise<Workload[]> {
  const workloads: Workload[] = [];
  for (const job of jobs) {
    const { quadratic } = job.variables.model;
    workloads.push(
      workloadOf(job, quadratic && !clock.interruption ? await perform(clock.run(quadratic.smoothness())) : undefined),
    );
  }
  return workloads;
}
