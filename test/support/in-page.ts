// Runs in Chrome and Deno: gives a check its GPU, and fails it on any error that the library did not catch.
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { HARDWARE, SOFTWARE } from '../../src/backend/webgpu/shape.js';

/** A device with the default limits, which presents itself as the given kind of adapter. */
export async function newDevice(kind = 'software', request = {}) {
  const adapter = await navigator.gpu?.requestAdapter(request);
  if (!adapter) throw new Error('There is no WebGPU adapter.');
  const device = await adapter.requestDevice();
  Object.defineProperty(device, 'adapterInfo', { value: { vendor: 'test', isFallbackAdapter: kind === 'software' } });
  return device;
}

const devices = {};

export async function runCheck(module, name, kind) {
  await runOnDevice((await import(/* @vite-ignore */ module)).checks[name], kind);
}

export async function runOnDevice(check, kind) {
  devices[kind] ??= await newDevice(kind);
  const device = devices[kind];
  const uncaught = [];
  device.onuncapturederror = (event) => uncaught.push(event.error.message);
  await check({
    kind,
    options: { backend: 'webgpu', device },
    open: () => openLanes(device, 1, kind === 'software' ? SOFTWARE : HARDWARE)[0],
  });
  if (uncaught.length > 0) throw new Error(uncaught.join('\n'));
}
