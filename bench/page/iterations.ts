import {
  certify,
  type MethodName,
  matrixGame,
  type Problem,
  type Progress,
  quadraticGame,
  type SolveOptions,
  solve,
} from 'saddlepoint';
import { cpu } from '../../src/backend/cpu/backend.js';
import { type Backend, upload } from '../../src/backend/types.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { readMatrix } from '../../src/input/matrix.js';
import { sparse, uniform } from '../games.js';
import { check, interleavedTimes } from '../timing.js';
import { benchDevice, gpuBytes, repeatable } from './device.js';

type BackendName = 'cpu' | 'webgpu';

/** Milliseconds a gradient in a real solve, checks included, from its first check past `warmUp` gradients to its end. */
async function timePerGradient(problem: Problem, options: SolveOptions, warmUp: number): Promise<number> {
  let first: Progress | undefined;
  const onProgress = (progress: Progress): void => {
    if (progress.gradients > warmUp) first ??= progress;
  };
  // A GPU asks for no check while it is far from the tolerance, and the timing needs one to start from.
  const checkEvery = options.backend === 'webgpu' ? warmUp + 1 : undefined;
  const solution = await solve(problem, { ...options, checkEvery, threads: 1, tolerance: 1e-300, onProgress });
  const { value } = certify(problem, solution.x, solution.y);
  check(Math.abs(value - solution.certificate.value) <= 1e-6 * value, 'the certificate');
  check(value < solution.history[0].certificate.value / 2, 'no progress');
  const { seconds, gradients } = first as Progress;
  check(solution.gradients > gradients, 'no gradients to time');
  return (1000 * (solution.seconds - seconds)) / (solution.gradients - gradients);
}

export interface IterationTimes {
  readonly iteration: number;
  readonly products: number;
}

/** One iteration on a 2048² game, and its two products alone on the strategies that such a solve has. */
export async function timeIteration(backend: BackendName, method: MethodName): Promise<IterationTimes> {
  const payoff = uniform(2048, 2048);
  const game = matrixGame(payoff);
  const { x, y } = await solve(game, { method, backend: 'cpu', maxGradients: 150 });
  const ops: Backend = backend === 'cpu' ? cpu : openLanes(await benchDevice(), 1)[0];
  const { matrix } = readMatrix('payoff', payoff);
  const [column, row, out] = [upload(ops, x), upload(ops, y), ops.vector(2048)];
  const both = repeatable(ops, (): void => {
    ops.multiply(out, 1, matrix, column);
    ops.multiplyTransposed(out, 1, matrix, row);
  });
  const products = async (): Promise<void> => {
    for (let k = 0; k < 50; k++) both();
    await ops.read([out]);
  };
  const best = { iteration: Infinity, products: Infinity };
  for (let round = 0; round < 3; round++) {
    best.products = Math.min(best.products, (await interleavedTimes([products], 1))[0] / 50);
    best.iteration = Math.min(best.iteration, await timePerGradient(game, { backend, method, maxGradients: 250 }, 40));
  }
  ops.close();
  return best;
}

export interface Scaling {
  readonly entries: number;
  readonly iteration: number;
  readonly gpuBytes: number;
}

/** PDHG on a quadratic game with a dense or a sparse coupling of the given side. */
export async function timeScaling(kind: 'dense' | 'sparse', side: number, backend: BackendName): Promise<Scaling> {
  const A = kind === 'dense' ? uniform(side, side) : sparse(side);
  const problem = quadraticGame({ A, P: 0.1, Q: 0.1, b: uniform(1, side, 2).data });
  let iteration = 0;
  const bytes = await gpuBytes(async (): Promise<void> => {
    iteration = await timePerGradient(problem, { backend, method: 'pdhg', maxGradients: 108 }, 20);
  });
  return { entries: A.data.length, iteration, gpuBytes: bytes };
}

/** The bytes of GPU buffers behind a matrix game of the given side. */
export function gameGpuBytes(side: number): Promise<number> {
  return gpuBytes(
    (): Promise<unknown> => solve(matrixGame(uniform(side, side)), { backend: 'webgpu', maxGradients: 12 }),
  );
}
