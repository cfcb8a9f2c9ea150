// Deno panics on a device's adapterInfo once its adapter has been collected.
const adapters = new WeakMap<GPUDevice, GPUAdapter>();

/** Requests a device with the adapter's largest buffers. The result is undefined if there is no adapter. */
export async function openDevice(gpu: GPU): Promise<GPUDevice | undefined> {
  const adapter =
    (await gpu.requestAdapter({ powerPreference: 'high-performance' })) ??
    (await gpu.requestAdapter({ featureLevel: 'compatibility' }));
  if (!adapter) return undefined;
  const { maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage } = adapter.limits;
  const device = await adapter.requestDevice({
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage },
  });
  adapters.set(device, adapter);
  return device;
}

/** Some versions of Deno have no `device.lost`. A loss then shows as a wait that fails. */
export function lossOf(device: GPUDevice): Promise<GPUDeviceLostInfo> | undefined {
  return device.lost;
}

let pageDevice: Promise<GPUDevice | undefined> | undefined;

/** Returns the library's own device, which is kept for its compiled pipelines and replaced once it is lost. */
export function defaultDevice(): Promise<GPUDevice | undefined> {
  const gpu = (globalThis.navigator as Navigator | undefined)?.gpu;
  if (!gpu) return Promise.resolve(undefined);
  const forget = (): undefined => {
    pageDevice = undefined;
  };
  pageDevice ??= openDevice(gpu).then((device: GPUDevice | undefined): GPUDevice | undefined => {
    if (device) void lossOf(device)?.then(forget);
    return device ?? forget();
  }, forget);
  return pageDevice;
}

export function isSoftware(device: GPUDevice): boolean {
  // Some Safari versions have no adapterInfo; Safari has no software adapter either.
  const info = device.adapterInfo as GPUAdapterInfo | undefined;
  if (!info) return false;
  const names = `${info.vendor} ${info.architecture} ${info.device} ${info.description}`;
  return info.isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|software|basic.render|\bwarp\b/i.test(names);
}
