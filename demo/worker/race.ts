import { certify, type MethodName, type Solution, solve } from 'saddlepoint';
import { randomQuadraticGame } from 'saddlepoint/lab';
import type { Context } from './context.js';

export interface RaceSetup {
  readonly kappaX: number;
  readonly kappaY: number;
  /** The variables of each player. */
  readonly n: number;
  readonly backend: 'cpu' | 'webgpu';
  readonly methods: readonly MethodName[];
}

export interface Finish extends Pick<Solution, 'status' | 'gradients' | 'seconds' | 'history'> {
  readonly usedGpu: boolean;
}

export const LIMITS = { maxGradients: 2e5, maxSeconds: 10 };

/** Reports each method in turn, as it cuts the gap by 1e8 or meets a limit. */
export async function race(
  { kappaX, kappaY, n, backend, methods }: RaceSetup,
  { signal, report }: Context<Finish>,
): Promise<void> {
  const problem = randomQuadraticGame({ n, kappaX, kappaY, sparse: true });
  const origin = new Float64Array(n);
  const options = { ...LIMITS, backend, signal, tolerance: 1e-8 * certify(problem, origin, origin).value };
  for (const method of methods) {
    if (signal.aborted) return;
    const solution = await solve(problem, { ...options, method, scaling: 'none' });
    const { status, gradients, seconds, history, gpuGradients } = solution;
    report({ status, gradients, seconds, history, usedGpu: gpuGradients > 0 });
  }
}
