import { type Solution, type SolveOptions, solveSync } from 'saddlepoint';
import { type Case, Draw } from './draw.js';
import { rewrittenGame } from './games.js';
import { rewrittenMatrixGame, rewrittenTree } from './strategies.js';

const FORMS = [
  'quadratic',
  'constrained',
  'program',
  'lagrangian',
  'formula',
  'gradients',
  'matrix',
  'simplices',
  'tree',
] as const;
const REWRITES = ['shift', 'scale', 'units', 'slack', 'dear', 'redundant'] as const;
/** The largest error of a right answer, in the plain problem's terms. */
const RIGHT = 1e-3;

export interface Trial {
  readonly form: (typeof FORMS)[number];
  readonly rewrites: readonly string[];
  /** Every problem here has an answer, so `'diverged'` is as much a fault as a wrong `'converged'`. */
  readonly verdict: 'right' | 'unsolved' | 'wrong' | 'diverged';
  readonly error: number;
  readonly solution: Solution;
}

/**
 * A random problem under a random combination of rewrites. The solver does not rescale an objective that is given by its gradients, and
 * often cannot solve one in mixed units, so that rewrite applies to those only with `ownUnits`.
 */
export function rewrittenCase(seed: number, ownUnits = false): Case & Pick<Trial, 'form' | 'rewrites'> {
  const [draw, form] = [new Draw(seed), FORMS[seed % FORMS.length]];
  const share = draw.pick([0.25, 0.5, 0.75]);
  const hasUnits = ownUnits || form !== 'gradients';
  const rewrites = REWRITES.filter((name) => draw.chance(share) && (hasUnits || name !== 'units'));
  const chosen = Object.fromEntries(rewrites.map((name) => [name, true]));
  if (form === 'tree') return { form, rewrites, ...rewrittenTree(draw, chosen) };
  if (form === 'matrix' || form === 'simplices') return { form, rewrites, ...rewrittenMatrixGame(form, draw, chosen) };
  return { form, rewrites, ...rewrittenGame(form, draw, chosen) };
}

/** Solves that problem, and grades the answer in the plain problem's terms. */
export function trial(seed: number, options: SolveOptions = {}, ownUnits = false): Trial {
  const { form, rewrites, problem, errorOf } = rewrittenCase(seed, ownUnits);
  const solution = solveSync(problem(), { maxGradients: 5e4, ...options });
  const { status } = solution;
  const error = status === 'converged' ? errorOf(solution) : NaN;
  const verdict =
    status === 'converged' ? (error <= RIGHT ? 'right' : 'wrong') : status === 'diverged' ? status : 'unsolved';
  return { form, rewrites, verdict, error, solution };
}
