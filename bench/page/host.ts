import { matrixGame, type Problem, quadraticGame, type SolveOptions, solve } from 'saddlepoint';
import { HOST_COSTS } from '../../src/solve/devices/costs.js';
import { uniform } from '../games.js';
import { check } from '../timing.js';
import { benchDevice, countCalls, type DeviceCalls } from './device.js';
import { prepare } from './prepared.js';

export type GameKind = 'matrix' | 'quadratic';

export interface CountedSolve extends DeviceCalls {
  readonly gradients: number;
}

export function hostCosts(): Record<string, number> {
  return HOST_COSTS;
}

/** A uniform matrix game; or a quadratic game on that matrix, whose norm is about 100 times P and Q. */
function gameOf(kind: GameKind, side: number): Problem {
  const A = uniform(side, side);
  if (kind === 'matrix') return matrixGame(A);
  const modulus = Math.sqrt(side) / 87;
  return quadraticGame({ A, P: modulus, Q: modulus, b: uniform(1, side, 2).data, c: uniform(1, side, 3).data });
}

/** A whole solve on default options, after a small one that warms the code up. */
export async function prepareSolve(kind: GameKind, side: number, backend: SolveOptions['backend']): Promise<void> {
  await solve(gameOf(kind, 200), { backend });
  const [problem, calls] = [gameOf(kind, side), countCalls()];
  prepare(async (): Promise<CountedSolve> => {
    const { status, warnings, gradients } = await solve(problem, { backend });
    check(status === 'converged' && warnings.length === 0, `the ${kind} game`);
    return { ...calls, gradients };
  });
}

/** What `'auto'` takes if the adapter is a graphics card. */
export async function autoChoice(kind: GameKind, side: number): Promise<string> {
  const device = await benchDevice();
  Object.defineProperty(device, 'adapterInfo', { value: { vendor: 'any', isFallbackAdapter: false } });
  const controller = new AbortController();
  const onProgress = (): void => controller.abort();
  return (await solve(gameOf(kind, side), { device, signal: controller.signal, onProgress })).backend;
}
