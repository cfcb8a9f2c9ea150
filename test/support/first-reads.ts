import { newDevice } from './in-page.js';

const INVOCATIONS = 2 ** 16;
const LOGGING = `
@group(0) @binding(9) var<storage, read_write> first_reads: array<u32>;
var<private> reader: u32;
fn logged(address: u32) -> u32 {
  if (first_reads[reader] == 0u) { first_reads[reader] = address + 1u; }
  return address;
}`;

/**
 * A hardware device whose product kernels note the address of the first matrix entry that each invocation reads.
 * `take` returns those addresses plus 1, or 0 where there was no read, and clears them.
 */
export async function loggingFirstReads() {
  const device = await newDevice('hardware');
  const size = 4 * INVOCATIONS;
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const buffer = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
  const amend = (name, change) => {
    const original = device[name].bind(device);
    device[name] = (descriptor) => original({ ...descriptor, ...change(descriptor) });
  };
  const extra = { binding: 9, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } };
  amend('createBindGroupLayout', ({ entries }) => ({ entries: [...entries, extra] }));
  amend('createBindGroup', ({ entries }) => ({ entries: [...entries, { binding: 9, resource: { buffer } }] }));
  amend('createShaderModule', ({ code }) => ({
    code: `${code}${LOGGING}`
      .replace(/\b(matrix|entries)\[([^\]]+)\]/g, '$1[logged($2)]')
      .replace('let member = local.x;', '$& reader = group.x * TEAM + member;'),
  }));
  async function take() {
    const staging = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
    const commands = device.createCommandEncoder();
    commands.copyBufferToBuffer(buffer, 0, staging, 0, size);
    commands.clearBuffer(buffer);
    device.queue.submit([commands.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    return new Uint32Array(staging.getMappedRange());
  }
  return { device, take };
}
