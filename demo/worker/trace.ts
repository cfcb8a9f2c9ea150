import { type Problem, type Progress, type Solution, type SolveOptions, solve } from 'saddlepoint';

export type Path = [x: number, y: number][];

/** Solves a problem in two scalars as it is posed, and keeps every iterate. */
export async function trace(
  problem: Problem,
  start: Path[number],
  options: SolveOptions,
): Promise<{ path: Path; solution: Solution }> {
  const path: Path = [];
  const solution = await solve(problem, {
    ...options,
    x0: [start[0]],
    y0: [start[1]],
    scaling: 'none',
    checkEvery: 1,
    onProgress: ({ x, y }: Progress): unknown => path.push([x[0], y[0]]),
  });
  return { path, solution };
}
