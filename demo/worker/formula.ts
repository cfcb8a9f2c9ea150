import { box, type FormulaGameSolution, formulaGame, InputError, type Solution, solve } from 'saddlepoint';
import { readGame } from 'saddlepoint/io';
import { withPageWarnings } from '../ui/wording.js';
import type { Context } from './context.js';
import { type Path, trace } from './trace.js';

const SAMPLES = 250;
/** A path shows this many steps. */
const STEPS = 400;

export interface Playground {
  /** f on a square grid, row after row from the top. */
  readonly values: Float64Array;
  readonly solution: Solution;
  /** Of the paper's method, and of descent-ascent. */
  readonly paths: readonly Path[];
}

/** Solves f over the square from −reach to reach. */
export async function formula(
  { f, subjectTo, reach, start }: { f: string; subjectTo: readonly string[]; reach: number; start: Path[number] },
  { signal }: Context<never>,
): Promise<Playground> {
  const side = box([-reach], reach);
  const problem = formulaGame({ f, X: side, Y: side, subjectTo });
  const along = (k: number): number => reach * ((2 * k + 1) / SAMPLES - 1);
  const values = new Float64Array(SAMPLES ** 2).map((_: number, k: number): number =>
    problem.value([along(k % SAMPLES)], [-along(Math.floor(k / SAMPLES))]),
  );
  const chosen = (await solve(problem, { x0: [start[0]], y0: [start[1]], maxGradients: 1, signal })).method;
  const method = chosen === 'minimax-ppa' ? chosen : 'minimax-appa';
  const { path, solution } = await trace(problem, start, { method, maxGradients: 1e5, signal });
  const plain = await trace(problem, start, { method: 'gda', maxGradients: 2 * STEPS, signal });
  return {
    values,
    solution: withPageWarnings(solution),
    paths: [[...path.slice(0, STEPS), [solution.x[0], solution.y[0]]], plain.path],
  };
}

/** Solves a whole problem that is written as a formula's file, which may have any variables. */
export async function formulaFile(
  { text }: { text: string },
  { signal }: Context<never>,
): Promise<FormulaGameSolution> {
  const file = await readGame(text);
  if (file.kind !== 'formula') throw new InputError('This JSON has no formula. Give it the key "f".');
  return withPageWarnings(await solve(formulaGame(file.formula), { maxSeconds: 20, signal }));
}
