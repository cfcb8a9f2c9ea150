import { GpuBackend } from '../../src/backend/webgpu/backend.js';
import { openDevice } from '../../src/backend/webgpu/device.js';

/** Opens a device for which the library lays out, batches and submits its work as it would for a graphics card. */
export async function asGraphicsCard(): Promise<GPUDevice> {
  const device = await openDevice(navigator.gpu);
  if (!device) throw new Error('Chrome found no WebGPU adapter.');
  return Object.defineProperty(device, 'adapterInfo', { value: { vendor: 'any', isFallbackAdapter: false } });
}

/**
 * Stands in for a GPU of unlimited speed. A solve repeats exactly, so it can be run once on the adapter to record its
 * readbacks, and then again with dispatches that do nothing and readbacks that return the recording.
 */
export class Replay {
  readonly readbacks: Float64Array[][] = [];

  record<Result>(work: () => Promise<Result>): Promise<Result> {
    return withReadbacks(work, (values: Float64Array[], k: number): void => {
      this.readbacks[k] = values.map((own: Float64Array): Float64Array => own.slice());
    });
  }

  async play<Result>(work: () => Promise<Result>): Promise<Result> {
    const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
    GPUComputePassEncoder.prototype.dispatchWorkgroups = (): undefined => undefined;
    try {
      return await withReadbacks(work, (values: Float64Array[], k: number): void => {
        for (const [i, own] of values.entries()) own.set(this.readbacks[k][i]);
      });
    } finally {
      GPUComputePassEncoder.prototype.dispatchWorkgroups = dispatchWorkgroups;
    }
  }
}

/** Shows each readback to `visit` before the solve sees it. The values, unlike the buffers, are the same for any kernel shape. */
async function withReadbacks<Result>(
  work: () => Promise<Result>,
  visit: (values: Float64Array[], k: number) => void,
): Promise<Result> {
  const { read } = GpuBackend.prototype;
  let count = 0;
  GpuBackend.prototype.read = async function (...items: Parameters<typeof read>): Promise<Float64Array[]> {
    const k = count++;
    const values = await read.apply(this, items);
    visit(values, k);
    return values;
  };
  try {
    return await work();
  } finally {
    GpuBackend.prototype.read = read;
  }
}
