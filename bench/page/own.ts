import { type OwnMethod, type Solution, type SolveOptions, solve } from 'saddlepoint';
import { randomMatrixGame } from '../../src/lab/index.js';
import { ownExtragradient } from '../own-extragradient.js';
import { check, interleavedTimes } from '../timing.js';
import { countCalls } from './device.js';

export interface Cost {
  readonly milliseconds: number;
  readonly dispatches: number;
  readonly gradients: number;
}

export interface Costs {
  readonly builtIn: Cost;
  readonly own: Cost;
}

/** Whole solves of a random matrix game by the built-in extragradient and by a user's, with one step size and budget. */
export async function costs(
  backend: 'cpu' | 'webgpu',
  side: number,
  maxGradients: number,
  rounds: number,
): Promise<Costs> {
  const game = randomMatrixGame({ rows: side, cols: side });
  // The payoffs' norm is about 1.15·√side.
  const stepSize = 0.5 / Math.sqrt(side);
  const entrants: SolveOptions<OwnMethod>[] = [
    { method: 'extragradient', stepSize },
    { method: ownExtragradient(stepSize) },
  ];
  const calls = countCalls();
  const last: { solution: Solution<string>; dispatches: number }[] = [];
  const times = await interleavedTimes(
    entrants.map((options: SolveOptions<OwnMethod>, k: number) => async (): Promise<void> => {
      const before = calls.dispatches;
      const solution = await solve(game, { ...options, backend, maxGradients, scaling: 'none' });
      last[k] = { solution, dispatches: calls.dispatches - before };
    }),
    rounds,
  );
  const [builtIn, own] = last.map(({ solution, dispatches }, k: number): Cost => {
    const { gradients, gpuGradients, certificate } = solution;
    check(backend === 'cpu' || gpuGradients > gradients / 2, 'the steps left the GPU');
    check(Math.abs(certificate.value / last[0].solution.certificate.value - 1) < 0.02, 'the two gaps differ');
    return { milliseconds: times[k], dispatches, gradients };
  });
  return { builtIn, own };
}
