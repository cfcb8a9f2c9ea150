import { newDevice } from './in-page.js';

/** A fresh device that counts what is done with it. */
export async function watched(kind) {
  const device = await newDevice(kind);
  const counts = { live: 0, maps: 0, bytes: 0, pipelines: 0, bindGroups: 0, dispatches: 0, widest: 0 };
  const spy = (owner, name, after) => {
    const original = owner[name].bind(owner);
    owner[name] = (...args) => {
      const result = original(...args);
      after(result, ...args);
      return result;
    };
  };
  spy(device, 'createBuffer', (buffer) => {
    counts.live++;
    counts.bytes += buffer.size;
    spy(buffer, 'destroy', () => counts.live--);
    spy(buffer, 'mapAsync', () => counts.maps++);
  });
  spy(device, 'createComputePipelineAsync', () => counts.pipelines++);
  device.createComputePipeline = () => {
    throw new Error('A pipeline was compiled synchronously.');
  };
  spy(device, 'createBindGroup', () => counts.bindGroups++);
  spy(device, 'createCommandEncoder', (encoder) =>
    spy(encoder, 'beginComputePass', (pass) =>
      spy(pass, 'dispatchWorkgroups', (_, workgroups) => {
        counts.dispatches++;
        counts.widest = Math.max(counts.widest, workgroups);
      }),
    ),
  );
  return { device, counts, options: { backend: 'webgpu', device } };
}

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not throw.')),
    (error) => error,
  );
