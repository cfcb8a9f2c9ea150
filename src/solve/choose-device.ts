import type { StoredMatrix } from '../backend/matrix.js';
import { defaultDevice, isSoftware } from '../backend/webgpu/device.js';
import { InputError } from '../errors.js';
import { mention, message } from '../message.js';
import type { Clock } from './clock.js';
import { forecast, type Workload } from './costs.js';
import { type Job, runsOnGpu } from './job.js';
import { workloadOf } from './workload.js';

/** The device for problems that will run together, or undefined for the CPU. */
export async function chooseDevice(jobs: readonly Job[], clock: Clock): Promise<GPUDevice | undefined> {
  const { backend, device: given } = jobs[0].settings;
  if (backend === 'cpu') return undefined;
  if (backend === 'auto') {
    // The first look costs nothing. The second needs the norms, which the solve would estimate anyway.
    const hopeful = jobs.map((job: Job): Workload => workloadOf(job));
    if (!jobs.every(({ model }: Job): boolean => runsOnGpu(model)) || !gpuPays(jobs, hopeful)) return undefined;
    const device = given ?? (await defaultDevice());
    return device && !isSoftware(device) && gpuPays(jobs, await informedWorkloads(jobs, clock)) ? device : undefined;
  }
  const device = given ?? (await defaultDevice());
  if (device) return device;
  throw new InputError(message`${mention('backend', 'webgpu')} found no GPU. In a browser, use one with WebGPU on an
    https or localhost page. In Node, run npm install webgpu and pass device: await requestDevice(), from
    'saddlepoint/node'. Or use ${mention('backend', 'cpu')}.`);
}

/** The device's terms are only assumed, so the host's measured part must leave them half of the time. */
function gpuPays(jobs: readonly Job[], workloads: readonly Workload[]): boolean {
  const matrices = new Set(jobs.flatMap(({ model }: Job): readonly StoredMatrix[] => model.matrices));
  const { cpu, gpu, host } = forecast(workloads, matrices);
  return gpu < cpu && host < cpu / 2;
}

async function informedWorkloads(jobs: readonly Job[], clock: Clock): Promise<Workload[]> {
  const workloads: Workload[] = [];
  for (const job of jobs) {
    const { quadratic } = job.variables.model;
    workloads.push(
      workloadOf(job, quadratic && !clock.interruption ? await clock.run(quadratic.smoothness()) : undefined),
    );
  }
  return workloads;
}
