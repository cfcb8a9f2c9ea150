import { type MethodName, type Problem, type Progress, solve } from 'saddlepoint';

export type Path = [x: number, y: number][];

/**
 * A method's answer on a problem in two scalars, under each of these budgets. A run repeats exactly, and its last check is
 * of its last iterate, so runs with growing budgets trace one path.
 */
export async function trace(
  problem: Problem,
  method: MethodName,
  start: Path[number],
  budgets: readonly number[],
  signal?: AbortSignal,
): Promise<Path> {
  const path = [start];
  for (const maxGradients of budgets) {
    let last = start;
    const onProgress = ({ x, y }: Progress): void => {
      last = [x[0], y[0]];
    };
    const { status } = await solve(problem, {
      method,
      x0: [start[0]],
      y0: [start[1]],
      maxGradients,
      onProgress,
      signal,
    });
    path.push(last);
    if (status !== 'budget') break;
  }
  return path;
}
