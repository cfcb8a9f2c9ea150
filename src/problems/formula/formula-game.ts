import { InputError } from '../../base/errors.js';
import { checkKeys, describe, readModulus, readVector } from '../../input/checks.js';
import type { Matrix } from '../../input/types.js';
import { bothOf, type Side } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import { type ConvexSet, checkSet } from '../../sets/set.js';
import { asQuadratic } from './as-quadratic.js';
import { formulaModel } from './formula-model.js';
import { Graph } from './graph.js';
import { namesIn } from './language/names.js';
import { parse } from './language/parser.js';
import { Prover } from './proof/modulus.js';
import { valueFunction } from './value.js';

/** The parts of a {@link formulaGame}. */
export interface FormulaGameOptions {
  /** f(x, y) as NumPy would have it, over the vectors `x` and `y` and the names in `data`. */
  readonly f: string;
  readonly X: ConvexSet;
  readonly Y: ConvexSet;
  /** The numbers, vectors and matrices that f names. */
  readonly data?: Readonly<Record<string, number | ArrayLike<number> | Matrix>>;
  /** Your word for the modulus of convexity in x, where the formula does not prove it; 0 for convex. */
  readonly muX?: number;
  /** Your word for the modulus of concavity in y, where the formula does not prove it; 0 for concave. */
  readonly muY?: number;
}

/** A problem that is written as a formula. */
export interface FormulaGame extends Problem {
  /** Evaluates f at any point. */
  value(x: ArrayLike<number>, y: ArrayLike<number>): number;
}

/**
 * Your own f, as a formula. Its gradients, on the CPU and the GPU, and the proof that a gap rests on follow from it.
 * @throws InputError, with the place in f, for a mistake in it or if f is not seen to be concave in y.
 */
export function formulaGame(options: FormulaGameOptions): FormulaGame {
  checkKeys('formulaGame', options, ['f', 'X', 'Y', 'data', 'muX', 'muY']);
  const { f: text, muX, muY } = options;
  if (typeof text !== 'string')
    throw new InputError(
      `f is ${describe(text)}. Give a formula as text, such as 'sumsq(x) + x @ y'. For functions, use smoothGame.`,
    );
  const sets = { x: checkSet('X', options.X), y: checkSet('Y', options.Y) };
  const given = { x: readModulus('muX', muX), y: readModulus('muY', muY) };
  const graph = new Graph();
  const f = parse(text, graph, namesIn(graph, sets, options.data ?? {}));
  const valueAt = valueFunction(f);
  const formula = { text, graph, f, sets, given, valueAt, prover: new Prover(graph, f, sets) };
  const value = (x: ArrayLike<number>, y: ArrayLike<number>): number =>
    valueAt(
      bothOf((side: Side): Float64Array => {
        const length = sets[side].dimension;
        return readVector(side, { x, y }[side], { length, because: `${side.toUpperCase()} has dimension ${length}` });
      }),
    );
  return Object.assign(problemOf('formulaGame', asQuadratic(formula) ?? formulaModel(formula)), { value });
}
