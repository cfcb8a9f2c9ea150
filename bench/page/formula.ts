import { defaultDevice, grad, init, type Array as JaxArray, jit, nn, numpy as np } from '@jax-js/jax';
import { formulaGame, type Problem, reals, robustLearning, simplex } from 'saddlepoint';
import { SimdBackend } from '../../src/backend/cpu/simd-backend.js';
import { concatenated, distance, norm, scaled } from '../../src/backend/cpu/vectors.js';
import { type Backend, upload } from '../../src/backend/types.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { uniform } from '../games.js';
import { check, interleavedTimes } from '../timing.js';
import { benchDevice, repeatable } from './device.js';

const [ROWS, COLS] = [20_000, 50];
/** Gradients between readbacks. */
const REPEATS = 10;

export interface GradientTimes {
  readonly formula: number;
  readonly robust: number;
  readonly jax: number;
}

/** Milliseconds of both partial gradients of one robust fit, written in three ways. */
export async function timeGradients(backend: 'cpu' | 'webgpu'): Promise<GradientTimes> {
  const F = uniform(ROWS, COLS);
  const t = uniform(1, ROWS, 2).data.map(Math.sign);
  const [x, y] = [
    uniform(1, COLS, 3).data,
    uniform(1, ROWS, 4).data.map((entry: number): number => (1 + entry / 2) / ROWS),
  ];
  const f = `y @ softplus(-t * (F @ x)) + 0.0005 * sumsq(x) - 500 * sumsq(y - 1/${ROWS})`;
  const problems = [
    robustLearning({ features: F, labels: t, loss: 'logistic', l2: 0.001, penalty: 1000 }),
    formulaGame({ f, data: { F, t }, X: reals(COLS), Y: simplex(ROWS) }),
  ];
  let expected: Float64Array | undefined;
  const compare = (field: Float64Array, who: string): void => {
    expected ??= field;
    check(distance(field, expected) < 1e-4 * norm(expected), `the gradient of ${who}`);
  };
  const device = await benchDevice();
  const ours = ({ model }: Problem): (() => Promise<void>) => {
    const ops: Backend = backend === 'cpu' ? new SimdBackend(ROWS + COLS) : openLanes(device, 1)[0];
    const [field, atX, atY, inX, inY] = [
      model.field(ops),
      upload(ops, x),
      upload(ops, y),
      ops.vector(COLS),
      ops.vector(ROWS),
    ];
    const both = repeatable(ops, (): void => {
      field.x(inX, atX, atY);
      field.y(inY, atY, atX);
    });
    return async (): Promise<void> => {
      for (let k = 0; k < REPEATS; k++) both();
      const [first, second] = await ops.read([inX, inY]);
      compare(concatenated(first, second), 'saddlepoint');
    };
  };

  const place = backend === 'cpu' ? 'wasm' : 'webgpu';
  await init(place);
  defaultDevice(place);
  const matrix = np.array(Float32Array.from(F.data), { shape: [ROWS, COLS] });
  const [labels, atX, atY] = [t, x, y].map((v: Float64Array): JaxArray => np.array(Float32Array.from(v)));
  const objective = ([u, v]: JaxArray[], features: JaxArray, signs: JaxArray): JaxArray =>
    np
      .dot(v.ref, nn.softplus(signs.mul(np.matmul(features, u.ref)).neg()))
      .add(np.square(u).sum().mul(0.0005))
      .sub(
        np
          .square(v.sub(1 / ROWS))
          .sum()
          .mul(500),
      );
  const gradient = jit(grad(objective));
  const jax = async (): Promise<void> => {
    // jax-js runs an array's work only once it is asked for.
    const results = Array.from({ length: REPEATS }, (): JaxArray[] =>
      gradient([atX.ref, atY.ref], matrix.ref, labels.ref),
    ).flat();
    await Promise.all(results.map((result: JaxArray): Promise<JaxArray> => result.blockUntilReady()));
    const [first, second] = await Promise.all(results.slice(-2).map((result: JaxArray) => result.ref.data()));
    for (const result of results) result.dispose();
    compare(concatenated(Float64Array.from(first), scaled(-1, Float64Array.from(second))), 'jax-js');
  };
  const [robust, formula, theirs] = await interleavedTimes([...problems.map(ours), jax], 15);
  return { robust: robust / REPEATS, formula: formula / REPEATS, jax: theirs / REPEATS };
}
