import { box, type MethodName, quadraticGame } from 'saddlepoint';
import { type Path, trace } from './trace.js';

/** A solve keeps 6 gradients back for its checks. */
const BUDGETS = Array.from({ length: 194 }, (_: unknown, k: number): number => 6 + k);

/** Each method's path on f = xy from (1, 0). */
export async function paths(methods: readonly MethodName[]): Promise<Path[]> {
  const wide = box([-100], [100]);
  const problem = quadraticGame({ A: [[1]], X: wide, Y: wide });
  const all: Path[] = [];
  for (const method of methods) all.push(await trace(problem, method, [1, 0], BUDGETS));
  return all;
}
