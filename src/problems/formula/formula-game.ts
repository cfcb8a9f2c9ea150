import { InputError } from '../../base/errors.js';
import { checkKeys, describe, readModulus, readVector } from '../../input/checks.js';
import type { Matrix } from '../../input/types.js';
import type { Result } from '../../model/model.js';
import { bothOf, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import type { ConvexSet } from '../../sets/set.js';
import type { Solution } from '../../solve/types.js';
import { asQuadratic } from './as-quadratic.js';
import {
  type Constraint,
  constrained,
  readConstraints,
  type SolvedConstraint,
  solvedConstraints,
} from './constraints.js';
import { smoothFormula } from './formula.js';
import { formulaModel } from './formula-model.js';
import { Graph } from './graph.js';
import { namesIn } from './language/names.js';
import { parse } from './language/parser.js';
import { hasBarrier } from './terms/with-terms.js';
import { pointFrom, readVariables, setsOf, type Variable, type VariableValues, valuesOf } from './variables.js';

/** The parts of a {@link formulaGame}. Either player may be left out. */
export interface FormulaGameOptions {
  /** f as NumPy would have it, over the variables and the names in `data`. */
  readonly f: string;
  /** The set of the one variable that minimises, which is called x. */
  readonly X?: ConvexSet;
  /** The set of the one variable that maximises, which is called y. */
  readonly Y?: ConvexSet;
  /** In place of `X`: the set of each variable that minimises, by its name. A `rowwise` set makes it a matrix. */
  readonly minimize?: Readonly<Record<string, ConvexSet>>;
  /** In place of `Y`: the set of each variable that maximises, by its name. */
  readonly maximize?: Readonly<Record<string, ConvexSet>>;
  /** Linear constraints with `==`, `<=` or `>=`, each on one player's variables. */
  readonly subjectTo?: readonly string[];
  /** The numbers, vectors and matrices that f and the constraints name. */
  readonly data?: Readonly<Record<string, number | ArrayLike<number> | Matrix>>;
  /** Your word for the modulus of convexity in x, where the formula does not prove it; 0 for convex. */
  readonly muX?: number;
  /** Your word for the modulus of concavity in y, where the formula does not prove it; 0 for concave. */
  readonly muY?: number;
}

/** The solution of a `formulaGame`. Its `x` and `y` are each player's variables, one after another. */
export interface FormulaGameSolution extends Solution {
  /** Each variable by its name: a vector, or a matrix as a list of rows. */
  readonly variables: VariableValues;
  /** With `subjectTo`: each constraint and its multipliers. */
  readonly constraints?: readonly SolvedConstraint[];
}

/** A problem that is written as a formula. */
export interface FormulaGame
  extends Problem<Partial<Pick<FormulaGameSolution, 'constraints'>> & Pick<FormulaGameSolution, 'variables'>> {
  /** Evaluates f at any point. A player who is left out needs no vector. */
  value(x: ArrayLike<number>, y?: ArrayLike<number>): number;
  /** Evaluates f at any values of the variables. */
  value(variables: Readonly<Record<string, number | ArrayLike<number> | readonly ArrayLike<number>[]>>): number;
}

/**
 * Your own f, as a formula. Its gradients, on the CPU and the GPU, and the proof that a gap rests on follow from it.
 * @throws InputError, with the place in f, for a mistake in it or if f is not seen to be concave in y.
 */
export function formulaGame(options: FormulaGameOptions): FormulaGame {
  checkKeys('formulaGame', options, ['f', 'X', 'Y', 'minimize', 'maximize', 'subjectTo', 'data', 'muX', 'muY']);
  const { f: text, muX, muY } = options;
  if (typeof text !== 'string')
    throw new InputError(
      `f is ${describe(text)}. Give a formula as text, such as 'sumsq(x) + x @ y'. For functions, use smoothGame.`,
    );
  const variables = readVariables(options);
  const given = { x: readModulus('muX', muX), y: readModulus('muY', muY) };
  const [graph, free] = [new Graph(), setsOf(variables)];
  const named = namesIn(graph, variables, free, options.data ?? {});
  const f = parse(text, graph, named);
  const constraints = readConstraints(options.subjectTo, graph, named, free);
  const formula = smoothFormula(
    { text, graph, f, sets: constrained(free, constraints), given },
    byName(variables, constraints),
  );

  function value(x: unknown, y?: unknown): number {
    const isNamed = y === undefined && typeof x === 'object' && x !== null && !('length' in x) && !('shape' in x);
    const read = (side: Side): Float64Array => {
      const length = free[side].dimension;
      return readVector(side, { x, y }[side] ?? (length === 0 ? [] : undefined), {
        length,
        because: `${side.toUpperCase()} has dimension ${length}`,
      });
    };
    return formula.valueAt(isNamed ? pointFrom(variables, x) : bothOf(read));
  }
  // A quadratic game is scaled by its matrices, which do not show how large the rows let a barrier's coordinates grow.
  const isSizedByRows =
    hasBarrier(formula.sets) && SIDES.some((side: Side): boolean => formula.sets[side].rows !== undefined);
  const model = (isSizedByRows ? undefined : asQuadratic(formula)) ?? formulaModel(formula);
  return Object.assign(problemOf<FormulaGameSolution>('formulaGame', model), { value });
}

function byName(variables: readonly Variable[], constraints: readonly Constraint[]): Partial<Result> {
  return {
    fields: (solution: Point & Pick<Solution, 'multipliers'>): object => ({
      variables: valuesOf(variables, solution),
      ...(constraints.length > 0 && { constraints: solvedConstraints(constraints, solution.multipliers ?? {}) }),
    }),
    // A solution has both forms, and a copy with another x must not be graded by its old variables.
    pointFromFields: (fields: Readonly<Record<string, unknown>>): Pair<unknown> | undefined =>
      fields.variables === undefined || 'x' in fields ? undefined : pointFrom(variables, fields.variables),
  };
}
