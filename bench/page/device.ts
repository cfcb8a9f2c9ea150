import type { Backend, DeviceBackend } from '../../src/backend/types.js';
import { defaultDevice, isSoftware } from '../../src/backend/webgpu/device.js';

export async function benchDevice(): Promise<GPUDevice> {
  const device = await defaultDevice();
  if (!device) throw new Error('Chrome found no WebGPU adapter.');
  return device;
}

export async function describeAdapter(): Promise<string> {
  const device = await benchDevice();
  const { vendor, architecture, description } = device.adapterInfo;
  return `${[vendor, architecture, description].filter(Boolean).join(' ')} (${isSoftware(device) ? 'software' : 'hardware'} adapter)`;
}

/** As a solve repeats its step: each time in dispatches of its own. */
export function repeatable(backend: Backend | DeviceBackend, body: () => void): () => void {
  return 'compile' in backend ? backend.compile(body) : body;
}

export interface DeviceCalls {
  dispatches: number;
  readbacks: number;
}

/** Counts the device's dispatches and readbacks from now on. */
export function countCalls(): DeviceCalls {
  const calls = { dispatches: 0, readbacks: 0 };
  const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
  const { mapAsync } = GPUBuffer.prototype;
  GPUComputePassEncoder.prototype.dispatchWorkgroups = function (x: number, y?: number): undefined {
    calls.dispatches++;
    return dispatchWorkgroups.call(this, x, y);
  };
  GPUBuffer.prototype.mapAsync = function (mode: number, offset?: number, size?: number): Promise<undefined> {
    calls.readbacks++;
    return mapAsync.call(this, mode, offset, size);
  };
  return calls;
}

/** The bytes of all GPU buffers that a call creates. */
export async function gpuBytes(call: () => Promise<unknown>): Promise<number> {
  const device = await benchDevice();
  const create = device.createBuffer;
  let bytes = 0;
  device.createBuffer = (descriptor: GPUBufferDescriptor): GPUBuffer => {
    bytes += descriptor.size;
    return create.call(device, descriptor);
  };
  await call().finally((): void => {
    device.createBuffer = create;
  });
  return bytes;
}
