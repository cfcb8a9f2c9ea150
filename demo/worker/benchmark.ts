import { type MatrixGame, matrixGame, type Progress, solve } from 'saddlepoint';
import { withPageWarnings } from '../ui/wording.js';
import { type Adapter, adapter } from './adapter.js';
import type { Context } from './context.js';
import { randomPayoff } from './presets.js';

export interface Timing {
  readonly millisecondsPerIteration: number;
  /** The certified gap at the end, which both back ends should bring about equally low. */
  readonly gap: number;
}

export interface SizeResult {
  readonly side: number;
  readonly cpu: Timing;
  readonly webgpu: Timing | null;
}

export interface DeviceResults {
  readonly adapter: Adapter | null;
  readonly userAgent: string;
  readonly sizes: SizeResult[];
}

/** The clock starts at the first check past this, when uploads and compilation are behind. */
const WARM_UP = 30;

async function time(problem: MatrixGame, backend: 'cpu' | 'webgpu', signal: AbortSignal): Promise<Timing> {
  let first: Progress | undefined;
  const onProgress = (progress: Progress): void => {
    if (progress.gradients > WARM_UP) first ??= progress;
  };
  const end = await solve(problem, { backend, signal, onProgress, method: 'pdhg', maxGradients: 250 });
  if (backend === 'webgpu' && end.status === 'budget' && end.gpuGradients < 0.9 * end.gradients)
    throw new Error(withPageWarnings(end).warnings[0]);
  const { seconds = 0, gradients = 0 } = first ?? {};
  return {
    millisecondsPerIteration: (1000 * (end.seconds - seconds)) / (end.gradients - gradients),
    gap: end.certificate.value,
  };
}

/** Reports all results so far, at the start and after each size. */
export async function benchmark(largest: number, { signal, report }: Context<DeviceResults>): Promise<void> {
  const results: DeviceResults = { adapter: (await adapter()) ?? null, userAgent: navigator.userAgent, sizes: [] };
  report(results);
  for (let side = 128; side <= largest; side *= 2) {
    const problem = matrixGame(randomPayoff(side));
    const cpu = await time(problem, 'cpu', signal);
    const webgpu = results.adapter && (await time(problem, 'webgpu', signal));
    if (signal.aborted) return;
    results.sizes.push({ side, cpu, webgpu });
    report(results);
  }
}
