import { dot } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { readDiagonal } from '../../input/sparse.js';
import { assemble, type Visit } from '../../linalg/assemble.js';
import { gram } from '../../linalg/gram.js';
import type { Task } from '../../task.js';
import type { Basis } from '../wrappers/rescaled.js';

/** Units within this factor of 1 are not worth a change of variables. */
const NEAR = 4;
/** Squares of units stay far inside f32's range. */
const LARGEST_EXPONENT = 40;
/** The Gram matrix costs up to a tenth of a gradient a feature. */
const MOST_WHITENED = 256;
/** Whitening pays once the other features explain this much of one feature. */
const CORRELATED = 0.7;
const BALANCED_WORST = 1000;
/** Keeps the factor of linearly dependent features within what f32 can apply. */
const LEAST_PIVOT = 1e-6;

/**
 * Weights in which features of any sizes and correlations train alike: one unit of each moves the scores by about
 * `score`. A feature whose square is below `ridge` counts as that large, since the l2 term holds its weight.
 * Undefined if the features are near that already.
 */
export function* weightBasis(
  features: StoredMatrix,
  sizes: Float64Array,
  score: number,
  ridge: number,
  worst: number,
): Task<Basis | undefined> {
  const { cols, data } = features;
  const worthTrying = cols <= MOST_WHITENED && cols * cols <= data.length;
  // The players' steps are balanced for moves of one size, and the adversary's whole range is 1/√worst.
  const whitened = score * Math.max(Math.sqrt(worst / BALANCED_WORST), 1);
  return (worthTrying ? yield* whitening(features, whitened, ridge) : undefined) ?? diagonalBasis(sizes, score, ridge);
}

function diagonalBasis(sizes: Float64Array, score: number, ridge: number): Basis | undefined {
  const units = sizes.map((size: number): number => {
    const exponent = Math.round(Math.log2(score / (Math.hypot(size, Math.sqrt(ridge)) || score)));
    return 2 ** Math.min(Math.max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT);
  });
  if (!units.some((unit: number, j: number): boolean => sizes[j] > 0 && (unit > NEAR || unit < 1 / NEAR)))
    return undefined;
  const [matrix, inverse] = [units, units.map((unit: number): number => 1 / unit)].map(
    (diagonal: Float64Array): StoredMatrix => readDiagonal('units', diagonal).matrix,
  );
  return { matrix, inverse, leastStretch: 1 / inverse.largest };
}

/** The inverse of the Cholesky factor R of the features' Gram matrix plus the ridge. */
function* whitening(features: StoredMatrix, score: number, ridge: number): Task<Basis | undefined> {
  const { rows, cols } = features;
  const [factor, inverse]: Float64Array[][] = [[], []];
  const scale = 1 / (score * score);
  const sums = yield* gram(features, (): number => scale / rows);
  let [trace, correlated] = [0, false];
  for (let j = 0; j < cols; j++) {
    // Column j of the Gram matrix, and from it that of R.
    const own = sums.subarray(j * cols, (j + 1) * cols);
    const diagonal = own[j] + (scale * ridge) / 16 || 1;
    for (let i = 0; i < j; i++) own[i] = (own[i] - dot(factor[i].subarray(0, i), own)) / factor[i][i];
    const pivot = diagonal - dot(own.subarray(0, j), own);
    own[j] = Math.sqrt(Math.max(pivot, LEAST_PIVOT * diagonal));
    factor.push(own.subarray(0, j + 1));
    correlated ||= pivot < (1 - CORRELATED) * diagonal;
    trace += diagonal;
    const inverted = new Float64Array(j + 1);
    for (let i = 0; i < j; i++) for (let k = 0; k <= i; k++) inverted[k] -= (inverse[i][k] * own[i]) / own[j];
    inverted[j] = 1 / own[j];
    inverse.push(inverted);
  }
  if (!correlated || !(trace < Infinity)) return undefined;
  const stored = (columns: readonly Float64Array[]): Task<StoredMatrix> =>
    assemble(cols, cols, (visit: Visit): undefined => {
      for (const [j, entries] of columns.entries()) for (const [i, entry] of entries.entries()) visit(i, j, entry);
    });
  return { matrix: yield* stored(inverse), inverse: yield* stored(factor), leastStretch: 1 / Math.sqrt(2 * trace) };
}
