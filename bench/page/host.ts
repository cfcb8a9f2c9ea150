import { type CsrMatrix, type Problem, quadraticGame, type SolveOptions, solve } from 'saddlepoint';
import { randomStream, randomVector } from '../../src/base/random.js';
import { HOST_COSTS } from '../../src/solve/devices/costs.js';
import { uniform } from '../games.js';
import { check, median } from '../timing.js';
import { asGraphicsCard, Replay } from './replay.js';

export type GameKind = 'dense' | 'sparse';

export interface TimedSolve {
  readonly milliseconds: number;
  readonly gradients: number;
  readonly checks: number;
}

export interface Gain {
  readonly readbacks: number;
  readonly cpu: TimedSolve;
  readonly gpu: TimedSolve;
}

const ROW_ENTRIES = 16;
const REPLAYS = 5;

export function hostCosts(): Record<string, number> {
  return HOST_COSTS;
}

function sparseRows(side: number): CsrMatrix {
  const [random, count] = [randomStream(8), ROW_ENTRIES * side];
  const column = (_: number, k: number): number => (((k % ROW_ENTRIES) + random()) * side) / ROW_ENTRIES;
  const indptr = new Uint32Array(side + 1).map((_: number, i: number): number => ROW_ENTRIES * i);
  return {
    rows: side,
    cols: side,
    indptr,
    indices: new Uint32Array(count).map(column),
    data: randomVector(count, random),
  };
}

/** Returns a function that builds the game anew, so that no solve finds the copies, norms or scaling of an earlier one. */
export function gameOf(kind: GameKind, side: number): () => Problem {
  const A = kind === 'dense' ? uniform(side, side) : sparseRows(side);
  const modulus = kind === 'dense' ? Math.sqrt(side) / 87 : 0.1;
  const rest = { P: modulus, Q: modulus, b: uniform(1, side, 2).data, c: uniform(1, side, 3).data };
  return (): Problem => quadraticGame({ A: { ...A, data: (A.data as Float64Array).subarray() }, ...rest });
}

async function timed(problem: Problem, options: SolveOptions): Promise<TimedSolve> {
  const started = performance.now();
  const solution = await solve(problem, { ...options, tolerance: 1e-6, threads: 1 });
  const milliseconds = performance.now() - started;
  const { status, warnings, backend, gradients, history } = solution;
  check(status === 'converged' && warnings.length === 0 && backend === options.backend, `the solve on ${backend}`);
  return { milliseconds, gradients, checks: history.length };
}

/** Times a solve on one CPU thread, and beside a GPU of unlimited speed. A replay that has a recording is reused. */
export async function gain(
  kind: GameKind,
  side: number,
  method: SolveOptions['method'],
  replay: Replay = new Replay(),
): Promise<Gain> {
  const game = gameOf(kind, side);
  const onGpu = (device?: GPUDevice) => (): Promise<TimedSolve> => timed(game(), { method, backend: 'webgpu', device });
  if (replay.readbacks.length === 0) await replay.record(onGpu());
  await timed(gameOf(kind, kind === 'dense' ? 400 : 1e4)(), { method, backend: 'cpu' });
  const cpu = await timed(game(), { method, backend: 'cpu' });
  const onCard = onGpu(await asGraphicsCard());
  // The first replay compiles the kernels.
  const first = await replay.play(onCard);
  const times: number[] = [];
  for (let k = 0; k < REPLAYS; k++) times.push((await replay.play(onCard)).milliseconds);
  return { readbacks: replay.readbacks.length, cpu, gpu: { ...first, milliseconds: median(times) } };
}
