import type { MatrixFree, Operator } from '../../backend/operator.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import type { Recipe } from '../../base/recipe.js';
import { complete, Lazy, type Task } from '../../base/task.js';
import type { Curvature } from '../../constants/curvature.js';
import { checkKeys, readModulus, readVector } from '../../input/checks.js';
import { readMatrix } from '../../input/matrix.js';
import type { LinearOperator, Matrix } from '../../input/types.js';
import { type AffineGame, isStored } from '../../model/affine-game.js';
import type { InfeasibilityProblem, Model } from '../../model/model.js';
import { checkProductsAt } from '../../model/operator-tests.js';
import { offer } from '../../model/parts.js';
import { bothOf, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import { readOperator } from '../../model/user-operator.js';
import { relaxedView, rowBounds } from '../../model/wrappers/constraints.js';
import { lagrangian } from '../../model/wrappers/multipliers.js';
import { reals } from '../../sets/box.js';
import { type ConvexSet, checkSet } from '../../sets/set.js';
import { AffineModel } from './affine-model.js';
import { emptiness, escapes } from './infeasibility.js';
import { equilibrated } from './quadratic-model.js';
import { QuadraticTerm, readHessian } from './quadratic-term.js';
import { survey } from './survey.js';

/**
 * The parts of a {@link quadraticGame}.
 * @typeParam Coupling `LinearOperator`, where `A` is given by its two products.
 */
export interface QuadraticGameOptions<Coupling extends Matrix | LinearOperator = Matrix> {
  /** The coupling: a row for each coordinate of x, a column for each of y. */
  readonly A: Coupling;
  /** A matrix, of which the symmetric part counts, or a number times the identity. It may be indefinite. */
  readonly P?: Matrix | number;
  /** Like `P`, but positive semidefinite. */
  readonly Q?: Matrix | number;
  readonly b?: ArrayLike<number>;
  readonly c?: ArrayLike<number>;
  /** Default `reals`. */
  readonly X?: ConvexSet;
  /** Default `reals`. */
  readonly Y?: ConvexSet;
  /** A lower bound on the eigenvalues of P. Needed only for a large P that is not diagonally dominant. */
  readonly muX?: number;
  /** A lower bound on the eigenvalues of Q, which serves as `muX` does. */
  readonly muY?: number;
}

/** f(x, y) = ½xᵀPx + bᵀx + xᵀAy − ½yᵀQy − cᵀy. */
export function quadraticGame(options: QuadraticGameOptions<Matrix | LinearOperator>): Problem {
  checkKeys('quadraticGame', options, ['A', 'P', 'Q', 'b', 'c', 'X', 'Y', 'muX', 'muY']);
  const matrix = readOperator('A', options.A) ?? readMatrix('A', options.A).matrix;
  const { rows, cols } = matrix;
  const forX = `A has ${rows} rows, one for each coordinate of x`;
  const forY = `A has ${cols} columns, one for each coordinate of y`;
  const sets = { x: readSet('X', options.X, rows, forX), y: readSet('Y', options.Y, cols, forY) };
  const linear = { x: readLinear('b', options.b, rows, forX), y: readLinear('c', options.c, cols, forY) };
  const hessians = { x: readHessian('P', options.P, rows, forX), y: readHessian('Q', options.Q, cols, forY) };
  const given = { x: readModulus('muX', options.muX), y: readModulus('muY', options.muY) };
  return problemOf(
    'quadraticGame',
    quadraticModel({ sets, coupling: matrix, rowPlayer: 'x', hessians, linear }, given),
  );
}

/** Does only the work on which a refusal depends. The rest waits for `prepare`. */
export function quadraticModel(posed: AffineGame<Operator>, given: Pair<number | undefined>): Model {
  const { sets } = posed;
  const terms = bothOf((side: Side): QuadraticTerm => new QuadraticTerm(posed.hessians[side], given[side]));
  checkCurvatures(terms, given);
  if (!isStored(posed) && (sets.x.rows || sets.y.rows))
    throw new InputError('A polyhedron needs the entries of A. Give A as a matrix.');
  const bounds = sets.x.rows || sets.y.rows ? rowBounds(sets, terms.x.eigenvalueBelow(0) === undefined) : undefined;
  const game = bounds && isStored(posed) ? complete(lagrangian(posed, bounds)) : posed;

  function modelSoFar(scaling?: Point): AffineModel<Operator> {
    const curvatures = bothOf((side: Side): Curvature => terms[side].curvature);
    const moduli = bothOf((side: Side): number => curvatures[side].atLeast ?? 0);
    return new AffineModel(game, curvatures, bounds && relaxedView(sets, bounds, moduli, scaling));
  }

  function* prepare(): Task<Model> {
    for (const side of SIDES) yield* terms[side].analyse();
    const surveyed = yield* survey(modelSoFar());
    const { scaling } = surveyed;
    const model = yield* equilibrated(modelSoFar(scaling), surveyed);
    if (!isStored(game)) {
      const remarks = (at: Point): [] => checkProductsAt('A', game.coupling as MatrixFree, game.rowPlayer, at);
      return offer(model, { result: { remarks } });
    }
    const infeasibility = (): Task<InfeasibilityProblem | undefined>[] => [
      ...(bounds ? emptiness(sets, bounds) : []),
      ...escapes(game, scaling, model.user.own),
    ];
    return offer(model, { setUp: { recipe }, strategy: model.muX === undefined ? {} : { infeasibility } });
  }

  // A user's functions cannot be sent to a worker.
  const recipe: Recipe | undefined = isStored(posed) ? ['quadratic', posed, given] : undefined;
  const provisional = modelSoFar();
  const doubt = provisional.proof.doubt && 'The solve ended before P and Q were analysed, so no gap is claimed.';
  return offer(provisional, { setUp: { recipe, prepared: new Lazy(prepare()) }, proof: { doubt } });
}

function checkCurvatures(terms: Pair<QuadraticTerm>, given: Pair<number | undefined>): void {
  const negative = terms.y.eigenvalueBelow(0);
  if (negative !== undefined) {
    throw new InputError(message`Q has a negative eigenvalue (${negative.toPrecision(4)} or less), so f is not concave
      in y. Give a positive semidefinite Q: it enters f as −½yᵀQy.`);
  }
  for (const [side, name, matrix] of [
    ['x', 'muX', 'P'],
    ['y', 'muY', 'Q'],
  ] as const) {
    const modulus = given[side];
    const eigenvalue = modulus === undefined ? undefined : terms[side].eigenvalueBelow(modulus);
    if (eigenvalue === undefined) continue;
    throw new InputError(message`${name} is ${modulus}, but ${matrix} has an eigenvalue of ${eigenvalue.toPrecision(4)}
      or less. Lower ${name}, or leave it out and the library finds it.`);
  }
}

function readSet(name: string, input: unknown, size: number, because: string): ConvexSet {
  const set = input === undefined ? reals(size) : checkSet(name, input);
  if (set.dimension === size) return set;
  throw new InputError(`${name} has dimension ${set.dimension}, but ${because}. Give a set of dimension ${size}.`);
}

function readLinear(name: string, input: unknown, length: number, because: string): Float64Array {
  return input === undefined ? new Float64Array(length) : readVector(name, input, { length, because });
}
