import { MAX_ENTRIES } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { randomStream, randomVector } from '../base/random.js';
import { checkDimension, checkKeys, checkNonnegative, describe } from '../input/checks.js';
import type { Problem } from '../model/problem.js';
import { type MatrixGame, matrixGame } from '../problems/matrix/matrix-game.js';
import { quadraticGame } from '../problems/quadratic/quadratic-game.js';
import { type Basis, denseBasis, rotatedMatrix, rotatedVector } from './rotated-matrix.js';

/** Beyond this condition number, the rounding of a matrix's entries would change its least eigenvalue visibly. */
const LARGEST_KAPPA = 1e12;

/** A problem whose saddle point is known. */
export interface SolvedProblem extends Problem {
  readonly solution: { readonly x: Float64Array; readonly y: Float64Array };
}

/** Options of {@link lowerBoundGame}. */
export interface LowerBoundGameOptions {
  /** The dimension of x. */
  readonly n: number;
  /** The condition number of x: its modulus of convexity is 1/kappaX. */
  readonly kappaX: number;
  /** The condition number of y: its modulus of concavity is 1/kappaY. */
  readonly kappaY: number;
}

/** Options of {@link randomQuadraticGame}. */
export interface RandomQuadraticGameOptions extends LowerBoundGameOptions {
  /** The dimension of y. Default `n`. */
  readonly m?: number;
  /** The spectral norm of A. Default 1. */
  readonly coupling?: number;
  /** Gives each matrix two entries a row, with the same spectrum. Default false. */
  readonly sparse?: boolean;
  /** Default 0. */
  readonly seed?: number;
}

/** Options of {@link randomMatrixGame}. */
export interface RandomMatrixGameOptions {
  readonly rows: number;
  readonly cols: number;
  /** Default 0. */
  readonly seed?: number;
}

/**
 * A quadratic game with no constraints, whose P and Q have eigenvalues from exactly 1/kappaX and 1/kappaY up to 1. No
 * diagonal scaling lowers those condition numbers.
 */
export function randomQuadraticGame(options: RandomQuadraticGameOptions): SolvedProblem {
  checkKeys('randomQuadraticGame', options, ['n', 'm', 'kappaX', 'kappaY', 'coupling', 'sparse', 'seed']);
  const [n, m] = [checkDimension('n', options.n), checkDimension('m', options.m ?? options.n)];
  const [muX, muY] = [modulusOf('kappaX', options.kappaX), modulusOf('kappaY', options.kappaY)];
  const coupling = checkNonnegative('coupling', options.coupling ?? 1);
  const { sparse = false } = options;
  if (typeof sparse !== 'boolean') throw new InputError(`sparse is ${describe(sparse)}. Give true or false.`);
  if (!sparse) checkStorable(Math.max(n, m) ** 2, 'Give sparse: true.');
  if ((n === 1 && muX < 1) || (m === 1 && muY < 1))
    throw new InputError('A player with one coordinate has the condition number 1. Give n and m of 2 or more.');
  const random = streamOf(options.seed);

  // The game is a rotation of independent modes ½px² + bx + axy − ½qy² − cy. The first mode is flat for both players and
  // barely coupled, since a strong coupling would make it easier than its condition numbers say.
  const spread = (count: number, least: number): Float64Array =>
    Float64Array.from({ length: count }, (_: unknown, k: number): number =>
      k === 1 || count === 1 ? 1 : least ** (k === 0 ? 1 : random()),
    );
  const [p, q] = [spread(n, muX), spread(m, muY)];
  const weakest = Math.min(Math.sqrt(muX * muY) / (3 * coupling), 1);
  const a = spread(Math.min(n, m), weakest).map((share: number): number => coupling * share);
  // With terms of this size every mode counts in the gap at the origin, and that gap hardly depends on the moduli.
  const size = Math.sqrt(Math.min(muX, muY));
  const term = (): number => size * (random() < 0.5 ? -1 : 1) * (0.5 + random() / 2);
  const [b, c] = [p.map(term), q.map(term)];
  const determinant = (k: number): number => p[k] * q[k] + a[k] ** 2;
  const x = p.map((_: number, k: number): number =>
    k < a.length ? (a[k] * c[k] - q[k] * b[k]) / determinant(k) : -b[k] / p[k],
  );
  const y = q.map((_: number, k: number): number =>
    k < a.length ? -(a[k] * b[k] + p[k] * c[k]) / determinant(k) : -c[k] / q[k],
  );

  const [U, V] = [n, m].map(
    (count: number): Basis => (sparse ? { size: count, turns: [] } : denseBasis(count, random)),
  );
  const problem = quadraticGame({
    A: rotatedMatrix(U, a, V),
    P: rotatedMatrix(U, p, U),
    Q: rotatedMatrix(V, q, V),
    b: rotatedVector(U, b),
    c: rotatedVector(V, c),
    muX,
    muY,
  });
  return Object.assign(problem, { solution: { x: rotatedVector(U, x), y: rotatedVector(V, y) } });
}

/**
 * The worst case of Zhang, Hong and Zhang (2019): ‖x‖²/(2·kappaX) + xᵀAy − ‖y‖²/(2·kappaY) − y₀, where 4AᵀA is a chain of
 * second differences and ‖A‖ is just below 1. From the origin, each gradient reaches at most one coordinate further.
 */
export function lowerBoundGame(options: LowerBoundGameOptions): SolvedProblem {
  checkKeys('lowerBoundGame', options, ['n', 'kappaX', 'kappaY']);
  const n = checkDimension('n', options.n);
  const [muX, muY] = [modulusOf('kappaX', options.kappaX), modulusOf('kappaY', options.kappaY)];
  const [indptr, indices, data] = [[0, 1], [n - 1], [1 / 2]];
  // Row i has ½ on the antidiagonal and −½ just after it.
  for (let i = 1; i < n; i++) {
    indices.push(n - 1 - i, n - i);
    indptr.push(data.push(1 / 2, -1 / 2));
  }
  const c = new Float64Array(n).fill(1, 0, 1);
  const problem = quadraticGame({ A: { rows: n, cols: n, indptr, indices, data }, P: muX, Q: muY, c });

  // y solves the tridiagonal (4AᵀA + shift)·y = −4μx·c. Eliminating for fall[j] = 1 − y[j + 1]/y[j] cancels nothing.
  const shift = 4 * muX * muY;
  const fall = new Float64Array(n).fill(1);
  for (let j = n - 2; j >= 0; j--) fall[j] = (shift + fall[j + 1]) / (1 + shift + fall[j + 1]);
  const y = new Float64Array(n).fill((-4 * muX) / (shift + fall[0]));
  for (let j = 1; j < n; j++) y[j] = y[j - 1] / (1 + shift + fall[j]);
  const x = y.map((entry: number, j: number): number => (-entry * fall[j]) / (2 * muX)).reverse();
  return Object.assign(problem, { solution: { x, y } });
}

/** A matrix game whose payoffs are uniform between −1 and 1. */
export function randomMatrixGame(options: RandomMatrixGameOptions): MatrixGame {
  checkKeys('randomMatrixGame', options, ['rows', 'cols', 'seed']);
  const [rows, cols] = [checkDimension('rows', options.rows), checkDimension('cols', options.cols)];
  checkStorable(rows * cols, 'Use a smaller game.');
  return matrixGame({ rows, cols, data: randomVector(rows * cols, streamOf(options.seed)) });
}

function modulusOf(name: string, kappa: unknown): number {
  if (typeof kappa === 'number' && kappa >= 1 && kappa <= LARGEST_KAPPA) return 1 / kappa;
  throw new InputError(message`${name} is ${describe(kappa)}. Give a condition number from 1 to
    ${LARGEST_KAPPA.toExponential()}.`);
}

function streamOf(seed: number = 0): () => number {
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed is ${describe(seed)}. Give a whole number.`);
  return randomStream(seed);
}

function checkStorable(entries: number, remedy: string): void {
  if (entries > MAX_ENTRIES)
    throw new InputError(`A matrix would have ${entries} entries, past the limit of ${MAX_ENTRIES}. ${remedy}`);
}
