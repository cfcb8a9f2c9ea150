import { box, type MethodName, quadraticGame } from 'saddlepoint';
import { type Path, trace } from './trace.js';

/** The baselines share a step, which is short enough for their spirals to show. */
const STEP_SIZE = 0.3;

/** Each method's path on f = xy from (1, 0). */
export async function paths(methods: readonly MethodName[]): Promise<Path[]> {
  const wide = box([-100], [100]);
  const problem = quadraticGame({ A: [[1]], X: wide, Y: wide });
  const all: Path[] = [];
  for (const method of methods) {
    const stepSize = method === 'minimax-appa' ? undefined : STEP_SIZE;
    all.push((await trace(problem, [1, 0], { method, stepSize, maxGradients: 700 })).path);
  }
  return all;
}
