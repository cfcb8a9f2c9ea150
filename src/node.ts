/**
 * A GPU for Node, through the optional package `webgpu`.
 * @module saddlepoint/node
 */
import { message } from './base/message.js';
import './base/gpu-globals.js';
import { lossOf, openDevice } from './backend/webgpu/device.js';
import { InputError } from './base/errors.js';

// Dawn crashes if the object from create() is collected while one of its devices lives.
const inUse = new Set<GPU>();

/**
 * A new device, to pass to `solve` as `device`. Call its `destroy()` when done.
 * @throws InputError if `webgpu` is not installed or finds no adapter.
 */
export async function requestDevice(): Promise<GPUDevice> {
  const dawn = await import('webgpu').catch((cause: unknown): never => {
    throw new InputError('Node needs the package webgpu for a GPU, and it did not load. Run: npm install webgpu', {
      cause,
    });
  });
  const gpu = dawn.create([]);
  const device = await openDevice(gpu);
  if (!device) {
    throw new InputError(message`The package webgpu found no GPU adapter. Install a Vulkan, Metal or Direct3D 12
      driver, or use the CPU.`);
  }
  inUse.add(gpu);
  void lossOf(device)?.then((): boolean => inUse.delete(gpu));
  return device;
}
