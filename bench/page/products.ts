import { defaultDevice, init, type Array as JaxArray, jit, numpy as np } from '@jax-js/jax';
import { cpu } from '../../src/backend/cpu/backend.js';
import { distance } from '../../src/backend/cpu/vectors.js';
import { type Backend, upload } from '../../src/backend/types.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { readMatrix } from '../../src/input/matrix.js';
import { uniform } from '../games.js';
import { check, interleavedTimes } from '../timing.js';
import { benchDevice, repeatable } from './device.js';

const SIDE = 2048;
/** Products between readbacks. */
const REPEATS = 20;

export interface ProductTimes {
  readonly gpu: number;
  /** The faster of its matrix product and its fused multiply-and-sum, both under jit. */
  readonly jax: number;
  readonly cpu: number;
  readonly plain: number;
  /** Copying a buffer of the f32 matrix's size. */
  readonly copy: number;
  readonly bytes: number;
}

function plainProduct(out: Float64Array, data: Float64Array, v: Float64Array): void {
  for (let i = 0; i < SIDE; i++) {
    let sum = 0;
    for (let j = 0; j < SIDE; j++) sum += data[i * SIDE + j] * v[j];
    out[i] = sum;
  }
}

function plainTransposed(out: Float64Array, data: Float64Array, v: Float64Array): void {
  out.fill(0);
  for (let i = 0; i < SIDE; i++) {
    const weight = v[i];
    for (let j = 0; j < SIDE; j++) out[j] += data[i * SIDE + j] * weight;
  }
}

/** Milliseconds of one 2048² product with a vector that has no zeros. */
export async function timeProducts(transposed: boolean): Promise<ProductTimes> {
  const game = uniform(SIDE, SIDE);
  const v = uniform(1, SIDE, 2).data;
  const { matrix } = readMatrix('matrix', game);
  const expected = new Float64Array(SIDE);
  const plain = (): void => {
    for (let k = 0; k < REPEATS; k++) (transposed ? plainTransposed : plainProduct)(expected, game.data, v);
  };
  const ours = (backend: Backend): (() => Promise<void>) => {
    const [input, out] = [upload(backend, v), backend.vector(SIDE)];
    const product = repeatable(backend, (): void =>
      backend[transposed ? 'multiplyTransposed' : 'multiply'](out, 1, matrix, input),
    );
    return async (): Promise<void> => {
      for (let k = 0; k < REPEATS; k++) product();
      const [result] = await backend.read([out]);
      check(distance(result, expected) < 1e5 * backend.epsilon, `the ${backend.name} product`);
    };
  };
  const device = await benchDevice();
  const [lane] = openLanes(device, 1);
  const calls = [
    plain,
    ours(cpu),
    ours(lane),
    bufferCopies(device),
    ...(await jaxProducts(game.data, v, transposed, expected)),
  ];
  const [plainTime, cpuTime, gpu, copy, ...jax] = (await interleavedTimes(calls, 15)).map(
    (time: number): number => time / REPEATS,
  );
  lane.close();
  return { plain: plainTime, cpu: cpuTime, gpu, copy, jax: Math.min(...jax), bytes: 4 * SIDE * SIDE };
}

async function jaxProducts(
  data: Float64Array,
  v: Float64Array,
  transposed: boolean,
  expected: Float64Array,
): Promise<(() => Promise<void>)[]> {
  await init('webgpu');
  defaultDevice('webgpu');
  const matrix = np.array(Float32Array.from(data), { shape: [SIDE, SIDE] });
  const vector = np.array(Float32Array.from(v));
  const forms = [
    (a: JaxArray, u: JaxArray): JaxArray => (transposed ? np.matmul(u, a) : np.matmul(a, u)),
    (a: JaxArray, u: JaxArray): JaxArray => (transposed ? a.mul(u.reshape([SIDE, 1])).sum(0) : a.mul(u).sum(1)),
  ];
  return forms.map((form: (typeof forms)[number]): (() => Promise<void>) => {
    const compiled = jit(form);
    return async (): Promise<void> => {
      // jax-js runs an array's work only once it is asked for.
      const results = Array.from({ length: REPEATS }, (): JaxArray => compiled(matrix.ref, vector.ref));
      await Promise.all(results.map((result: JaxArray): Promise<JaxArray> => result.blockUntilReady()));
      const last = await results[REPEATS - 1].ref.data();
      for (const result of results) result.dispose();
      check(distance(Float64Array.from(last), expected) < 0.1, 'the jax-js product');
    };
  });
}

function bufferCopies(device: GPUDevice): () => Promise<void> {
  const descriptor = { size: 4 * SIDE * SIDE, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST };
  const [source, target] = [device.createBuffer(descriptor), device.createBuffer(descriptor)];
  return async (): Promise<void> => {
    const commands = device.createCommandEncoder();
    for (let k = 0; k < REPEATS; k++) commands.copyBufferToBuffer(source, 0, target, 0, descriptor.size);
    device.queue.submit([commands.finish()]);
    await device.queue.onSubmittedWorkDone();
  };
}
