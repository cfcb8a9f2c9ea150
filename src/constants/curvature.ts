import { placeAll } from '../backend/cpu/placement.js';
import { multiply } from '../backend/cpu/products.js';
import { largest } from '../backend/cpu/vectors.js';
import type { StoredMatrix } from '../backend/matrix.js';
import type { Task } from '../base/task.js';
import { assemble, forEachNonzero, type Visit } from '../linalg/assemble.js';
import { bandwidth, type CholeskyTest, choleskyTest, MAX_FACTORED } from '../linalg/cholesky.js';
import { lanczos } from '../linalg/lanczos.js';
import { NORM_MARGIN } from './bidiagonalisation.js';
import { gershgorin } from './gershgorin.js';

/** What is known of a symmetric matrix's spectrum. */
export interface Curvature {
  /** An estimate of the largest magnitude of an eigenvalue. */
  readonly norm: number;
  /** The least eigenvalue is at most this; negative if the matrix is indefinite. */
  readonly atMost: number;
  /** The least eigenvalue is proved to be at least this, 0 or more; undefined if no proof was found. */
  readonly atLeast: number | undefined;
  /** If the matrix is semidefinite only to within the rounding of its largest entries: how far below 0 it may reach. */
  readonly deficit?: number;
}

export function uniformCurvature(eigenvalue: number): Curvature {
  return { norm: Math.abs(eigenvalue), atMost: eigenvalue, atLeast: eigenvalue >= 0 ? eigenvalue : undefined };
}

/** Neither player of a bilinear game has curvature. */
export const BILINEAR: Record<'x' | 'y', Curvature> = { x: uniformCurvature(0), y: uniformCurvature(0) };

/** Multiply-adds of a factorisation that are spent even on a matrix whose modulus the user gave. */
const BRIEF_FACTORING = 2 ** 27;

/** Estimates come from Lanczos; proofs from Gershgorin's discs or, when those are loose, from Cholesky. */
export function* analyseCurvature(matrix: StoredMatrix, vouchedFor = false): Task<Curvature> {
  const n = matrix.rows;
  const discs = yield* gershgorin(matrix);
  if (discs.diagonal) return { ...uniformCurvature(discs.least), norm: matrix.largest };
  const factorable = n <= MAX_FACTORED && !(vouchedFor && n * bandwidth(matrix) ** 2 > BRIEF_FACTORING);
  yield* placeAll([matrix]);
  const ritz = yield* lanczos({
    size: n,
    apply: (out: Float64Array, v: Float64Array): void => multiply(out, 1 / matrix.largest, matrix, false, v),
    maxSteps: n <= MAX_FACTORED ? Math.min(4 * n, 300) : 40,
    bothEnds: true,
  });
  const norm = NORM_MARGIN * matrix.largest * Math.max(ritz.greatest, -ritz.least);
  // A singular semidefinite matrix, once rounded, has eigenvalues about this far below 0.
  const rounding = 8 * n * Number.EPSILON * norm;
  // Each row is allowed its own share of that rounding. More counts as a deficit, or one large entry could hide negative curvature.
  const slack = rounding / matrix.largest;
  const estimate = matrix.largest * ritz.least;
  // A Ritz value can stray out of the spectrum by several times that. Where it can, Cholesky judges such a case.
  if (estimate < -(factorable ? 1000 : 1) * rounding) return { norm, atMost: estimate, atLeast: undefined };
  const atMost = Math.max(estimate + rounding, 0);
  const byDiscs = discs.dominance >= -slack ? Math.max(discs.least - rounding, 0) : undefined;
  if (!factorable && byDiscs === undefined && discs.least >= -rounding)
    return { norm, atMost, atLeast: 0, deficit: -discs.least };
  if (!factorable || (byDiscs !== undefined && byDiscs >= estimate / 2)) return { norm, atMost, atLeast: byDiscs };
  const factors = yield* choleskyTest(matrix);
  // Rump (2006): if Cholesky of M − s·I ends in floating point, no eigenvalue is below s − (n + 1)·ε·trace.
  const proved = yield* provePositive(factors, estimate, (n + 2) * Number.EPSILON * Math.abs(discs.trace));
  if (proved > 0 || byDiscs !== undefined || (yield* factors(0, slack))) {
    return { norm, atMost, atLeast: Math.max(proved, byDiscs ?? 0) };
  }
  if (yield* factors(-rounding)) return { norm, atMost, atLeast: 0, deficit: rounding };
  return { norm, atMost: -rounding, atLeast: undefined };
}

/** The quickest proof that no eigenvalue is below `level`, but for rounding. Returns false if it finds none. */
export function* isAtLeast(matrix: StoredMatrix, level: number, vouchedFor: boolean): Task<boolean> {
  if ((yield* gershgorin(matrix)).least >= level) return true;
  if (vouchedFor || matrix.rows > MAX_FACTORED) return false;
  return yield* (yield* choleskyTest(matrix))(level, 8 * matrix.rows * Number.EPSILON);
}

/** A lower bound on the least eigenvalue, within a factor of 2 of it; 0 if it cannot be told from 0. */
function* provePositive(factors: CholeskyTest, estimate: number, error: number): Task<number> {
  let high = 0.95 * estimate;
  let low = 2 * error;
  if (!(high > low)) return 0;
  if (yield* factors(high)) return high - error;
  // Lanczos stops early, and then is seldom off by more than this.
  if (high > 4 * low && (yield* factors(high / 2))) return high / 2 - error;
  if (!(yield* factors(low))) return 0;
  while (high > 2 * low) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (yield* factors(middle)) low = middle;
    else high = middle;
  }
  return low - error;
}

/** The curvature of D·H·D, the leading block of `scaled`, from that of H. A quick proof may improve on the plain bounds. */
export function* scaledCurvature(
  known: Curvature,
  scaled: StoredMatrix | number,
  scaling: Float64Array,
): Task<Curvature> {
  const [least, most] = [scaling.reduce((a: number, b: number): number => Math.min(a, b)) ** 2, largest(scaling) ** 2];
  const atLeast = known.atLeast && known.atLeast * least;
  const plain = {
    norm: known.norm * most,
    atMost: known.atMost * (known.atMost < 0 ? least : most),
    atLeast,
    deficit: (known.deficit ?? 0) * most,
  };
  if (typeof scaled === 'number' || least === most) return plain;
  const n = scaling.length;
  const own =
    scaled.rows === n ? scaled : yield* assemble(n, n, (visit: Visit): Task<void> => forEachNonzero(scaled, n, visit));
  const fresh = yield* analyseCurvature(own, true);
  if (atLeast === undefined || fresh.atLeast === undefined) return { ...plain, norm: fresh.norm };
  return { ...fresh, atLeast: Math.max(atLeast, fresh.atLeast), deficit: Math.min(fresh.deficit ?? 0, plain.deficit) };
}
