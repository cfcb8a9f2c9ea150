// Each export prepares work in which one of the cost model's host terms dominates, and which returns its units.

import { matrixGame, type Problem, quadraticGame, type SolveOptions, simplex, solve, solveBatch } from 'saddlepoint';
import { cpu } from '../../src/backend/cpu/backend.js';
import { SimdBackend } from '../../src/backend/cpu/simd-backend.js';
import { SinglePrecision } from '../../src/backend/cpu/single-precision.js';
import type { StoredMatrix } from '../../src/backend/matrix.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { complete, type Task } from '../../src/base/task.js';
import { readMatrix } from '../../src/input/matrix.js';
import { type DelayedUpdates, withDelayedUpdates } from '../../src/linalg/delayed-updates.js';
import { pivotWork } from '../../src/methods/exact/subgame.js';
import { sparse, uniform } from '../games.js';
import { benchDevice, countCalls } from './device.js';
import { prepare } from './prepared.js';

const ENDLESS: SolveOptions = { method: 'pdhg', tolerance: 1e-300 };

function stored(kind: 'dense' | 'sparse'): StoredMatrix {
  return readMatrix('A', kind === 'dense' ? uniform(3000, 3000) : sparse(2e5)).matrix;
}

/** Runs the work once to warm it up, and prepares it. */
async function warmed(work: () => number | Promise<number>): Promise<void> {
  await work();
  prepare(work);
}

function entry(kind: 'dense' | 'sparse', inF32 = false): Promise<void> {
  const matrix = stored(kind);
  const single = inF32 ? SinglePrecision.for([matrix]) : undefined;
  if (single) complete(single.copy());
  const backend = single ? new SimdBackend(0, single) : cpu;
  // Half of a strategy is zeros, but none of a quadratic game's point: the model takes the slower.
  const [v, out] = [uniform(1, matrix.rows).data, new Float64Array(matrix.rows)];
  return warmed((): number => {
    for (let k = 0; k < 50; k++) {
      backend.multiply(out, 1, matrix, v);
      backend.multiplyTransposed(out, 1, matrix, v);
    }
    return 100 * matrix.data.length;
  });
}

async function upload(kind: 'dense' | 'sparse'): Promise<void> {
  const [matrix, device] = [stored(kind), await benchDevice()];
  await warmed(async (): Promise<number> => {
    const [lane] = openLanes(device, 1);
    const [v, out] = [lane.vector(matrix.rows), lane.vector(matrix.rows)];
    lane.multiply(out, 1, matrix, v);
    lane.multiplyTransposed(out, 1, matrix, v, out);
    await lane.read([out]);
    lane.close();
    return matrix.data.length;
  });
}

/** Long vectors, and next to no products. */
function oblong(length: number): Problem {
  return quadraticGame({
    A: uniform(length, 2),
    b: uniform(1, length, 2).data,
    P: 1e-3,
    X: simplex(length),
    Y: simplex(2),
  });
}

export const denseEntry = (): Promise<void> => entry('dense');
export const sparseEntry = (): Promise<void> => entry('sparse');
export const denseEntry32 = (): Promise<void> => entry('dense', true);
export const sparseEntry32 = (): Promise<void> => entry('sparse', true);
export const denseUpload = (): Promise<void> => upload('dense');
export const sparseUpload = (): Promise<void> => upload('sparse');

function steps(problem: Problem): Promise<void> {
  const options: SolveOptions = { ...ENDLESS, backend: 'cpu', maxGradients: 400 };
  return warmed(async (): Promise<number> => problem.X.dimension * (await solve(problem, options)).gradients);
}

export const coordinate = (): Promise<void> => steps(oblong(2e4));
export const boxCoordinate = (): Promise<void> =>
  steps(quadraticGame({ A: uniform(7e4, 2), b: uniform(1, 7e4, 2).data, P: 1e-3, Q: 1e-3 }));

export function multiplyAdd(): Promise<void> {
  const [rows, cols] = [1500, 1500];
  return warmed((): number => {
    const updates = function* (matrix: DelayedUpdates): Task<void> {
      for (let k = 0; k < 640; k++) {
        matrix.readColumn(k);
        matrix.readRow(k);
        matrix.update();
        if (matrix.isFull) yield* matrix.apply();
      }
    };
    complete(withDelayedUpdates(rows, cols, updates));
    return 640 * pivotWork(rows, cols);
  });
}

export function checkedCoordinate(): Promise<void> {
  const [problem, calls] = [oblong(2e5), countCalls()];
  return warmed(async (): Promise<number> => {
    calls.readbacks = 0;
    await solve(problem, { ...ENDLESS, backend: 'webgpu', maxGradients: 200 });
    return 2e5 * calls.readbacks;
  });
}

export function dispatch(): Promise<void> {
  const [problem, calls] = [matrixGame(uniform(60, 60)), countCalls()];
  return warmed(async (): Promise<number> => {
    calls.dispatches = 0;
    await solve(problem, { ...ENDLESS, backend: 'webgpu', maxGradients: 3000 });
    return calls.dispatches;
  });
}

export function lane(): Promise<void> {
  const games = Array.from({ length: 500 }, (_: unknown, k: number): Problem => matrixGame(uniform(8, 8, k + 1)));
  return warmed(
    async (): Promise<number> => (await solveBatch(games, { ...ENDLESS, backend: 'webgpu', maxGradients: 8 })).length,
  );
}
