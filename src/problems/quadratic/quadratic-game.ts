import { InputError } from '../../errors.js';
import { checkKeys, readVector } from '../../input/checks.js';
import { readMatrix } from '../../input/matrix.js';
import type { Matrix } from '../../input/types.js';
import { message } from '../../message.js';
import { reals } from '../../sets/box.js';
import { type ConvexSet, checkSet } from '../../sets/set.js';
import type { AffineGame } from '../affine-game.js';
import type { Obstacle } from '../model.js';
import type { Point } from '../point.js';
import { type Problem, problemOf } from '../problem.js';
import { constraintsOf } from '../wrappers/constraints.js';
import { lagrangian } from '../wrappers/multipliers.js';
import { emptiness, escapes } from './obstacles.js';
import { QuadraticModel } from './quadratic-model.js';
import { readTerm, withModulus } from './quadratic-term.js';

/** The parts of a {@link quadraticGame}. */
export interface QuadraticGameOptions {
  /** The coupling: a row for each coordinate of x, a column for each of y. */
  readonly A: Matrix;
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
  /** The same for Q. */
  readonly muY?: number;
}

/** f(x, y) = ½xᵀPx + bᵀx + xᵀAy − ½yᵀQy − cᵀy. */
export function quadraticGame(options: QuadraticGameOptions): Problem {
  checkKeys('quadraticGame', options, ['A', 'P', 'Q', 'b', 'c', 'X', 'Y', 'muX', 'muY']);
  const { matrix } = readMatrix('A', options.A);
  const { rows, cols } = matrix;
  const forX = `A has ${rows} rows, one for each coordinate of x`;
  const forY = `A has ${cols} columns, one for each coordinate of y`;
  const sets = { x: readSet('X', options.X, rows, forX), y: readSet('Y', options.Y, cols, forY) };
  const linear = { x: readLinear('b', options.b, rows, forX), y: readLinear('c', options.c, cols, forY) };
  const P = readTerm('P', options.P, rows, forX, options.muX !== undefined);
  const Q = readTerm('Q', options.Q, cols, forY, options.muY !== undefined);
  if (Q.atMost < 0) {
    throw new InputError(message`Q has a negative eigenvalue (${Q.atMost.toPrecision(4)} or less), so f is not concave
      in y. Give a positive semidefinite Q: it enters f as −½yᵀQy.`);
  }
  const terms = { x: withModulus(P, 'P', 'muX', options.muX), y: withModulus(Q, 'Q', 'muY', options.muY) };
  const game: AffineGame = { sets, coupling: matrix, rowPlayer: 'x', hessians: { x: P.hessian, y: Q.hessian }, linear };
  const muX = terms.x.atMost < 0 ? undefined : (terms.x.atLeast ?? 0);
  const constraints =
    sets.x.rows || sets.y.rows ? constraintsOf(sets, muX, terms.y.atLeast ?? 0, (): Point => model.units) : undefined;
  const model: QuadraticModel = new QuadraticModel(
    constraints ? lagrangian(game, constraints.bounds) : game,
    terms,
    constraints,
  );

  function* obstacles(): Iterable<Obstacle> {
    if (constraints) yield* emptiness(sets, constraints.bounds);
    yield* escapes(model.game, model.units, constraints?.own);
  }

  return problemOf(muX === undefined ? model : Object.assign(model, { obstacles }));
}

function readSet(name: string, input: unknown, size: number, because: string): ConvexSet {
  const set = input === undefined ? reals(size) : checkSet(name, input);
  if (set.dimension === size) return set;
  throw new InputError(`${name} has dimension ${set.dimension}, but ${because}. Give a set of dimension ${size}.`);
}

function readLinear(name: string, input: unknown, length: number, because: string): Float64Array {
  return input === undefined ? new Float64Array(length) : readVector(name, input, { length, because });
}
