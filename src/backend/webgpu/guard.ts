import { cached } from '../../base/cached.js';
import { DeviceFault } from '../types.js';
import { lossOf } from './device.js';

interface Loss {
  fault: DeviceFault | undefined;
  readonly listeners: Set<(fault: DeviceFault) => void>;
}

const losses = new WeakMap<GPUDevice, Loss>();

/** Subscribes once to a device's loss. Racing every wait against `device.lost` would keep all the waits alive. */
function watchLoss(device: GPUDevice): Loss {
  const loss: Loss = { fault: undefined, listeners: new Set() };
  void lossOf(device)?.then((info: GPUDeviceLostInfo): void => {
    loss.fault = new DeviceFault(`The GPU device was lost (${info.message.trim() || info.reason})`);
    for (const listener of loss.listeners) listener(loss.fault);
  });
  return loss;
}

/**
 * Runs `issue`, which makes its device calls before it returns, and awaits its result. WebGPU's silent errors become
 * exceptions: a `DeviceFault` for a lost device, exhausted memory or an internal error, an `Error` for invalid use. The
 * scopes never span an await, so concurrent solves cannot catch each other's errors.
 */
export async function guarded<T>(device: GPUDevice, issue: () => Promise<T>): Promise<T> {
  const loss = cached(losses, device, (): Loss => watchLoss(device));
  if (loss.fault) throw loss.fault;
  device.pushErrorScope('validation');
  device.pushErrorScope('internal');
  device.pushErrorScope('out-of-memory');
  let thrown: unknown;
  let issued: Promise<T>;
  try {
    issued = issue();
  } catch (error) {
    thrown = error;
    issued = Promise.reject(error);
  }
  const settled = Promise.allSettled([issued, device.popErrorScope(), device.popErrorScope(), device.popErrorScope()]);
  const [result, ...scopes] = await new Promise<Awaited<typeof settled>>((resolve, reject): void => {
    loss.listeners.add(reject);
    void settled.then(resolve).finally((): boolean => loss.listeners.delete(reject));
  });
  const [memory, internal, validation] = scopes.map((scope: PromiseSettledResult<GPUError | null>): GPUError | null =>
    scope.status === 'fulfilled' ? scope.value : null,
  );
  // A failure of the device invalidates what follows, so it explains any validation error beside it.
  const exhausted = memory ?? (thrown instanceof RangeError ? thrown : null);
  if (exhausted) throw new DeviceFault(`The GPU ran out of memory (${firstLine(exhausted)})`);
  // A pipeline that fails to compile says why in its rejection, and not to the scopes.
  const refusal = result.status === 'rejected' ? (result.reason as Partial<GPUPipelineError> | undefined) : undefined;
  const failure = internal ?? (refusal?.reason === 'internal' ? refusal : null);
  if (failure) throw new DeviceFault(`The GPU reported an internal error (${firstLine(failure)})`);
  const invalid = validation ?? (refusal?.reason === 'validation' ? refusal : null);
  if (invalid) throw new Error(`WebGPU reported an error: ${invalid.message}`);
  if (result.status === 'fulfilled') return result.value;
  // A wait that fails with no error reported means a lost device, whose `lost` may resolve later.
  throw thrown ?? loss.fault ?? new DeviceFault(`The GPU device was lost (${result.reason})`);
}

export function firstLine({ message = '' }: { readonly message?: string }): string {
  return message.trim().split('\n')[0];
}
