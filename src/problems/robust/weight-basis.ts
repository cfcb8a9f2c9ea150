import { unitNear } from '../../backend/cpu/operand.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { readDiagonal } from '../../input/sparse.js';
import { assemble, type Visit } from '../../linalg/assemble.js';
import type { Basis } from '../../model/wrappers/rescaled.js';
import type { Columns } from './columns.js';
import type { GramFactor } from './gram-factor.js';

/** A scaling within this factor of 1 is not worth a change of variables. */
const NEAR = 4;
/** Whitening pays once the other features explain this much of one feature, or did before they were untangled. */
const CORRELATED = 0.7;
const BALANCED_WORST = 1000;

/**
 * A basis of the weights in which features of any sizes and correlations train alike: one unit of each moves the scores
 * by about `score`. It is undefined if the features are near that already.
 */
export function* weightBasis(
  columns: Columns,
  factor: GramFactor | undefined,
  score: number,
  worst: number,
): Task<Basis | undefined> {
  // The players' steps are balanced for moves of one size, and the adversary's whole range is 1/√worst.
  if (factor && (columns.change || factor.leastShare < 1 - CORRELATED))
    return yield* whitening(factor, score * Math.max(Math.sqrt(worst / BALANCED_WORST), 1));
  // The ridge counts 16-fold, since a typical sample has far less curvature than the bound on it.
  const scaling = columns
    .sizesWith(16 * columns.ridge)
    .map((size: number): number => unitNear(score / (size || score)));
  if (scaling.every((unit: number): boolean => unit <= NEAR && unit >= 1 / NEAR)) return undefined;
  const [matrix, inverse] = [scaling, scaling.map((unit: number): number => 1 / unit)].map(
    (diagonal: Float64Array): StoredMatrix => readDiagonal('units', diagonal).matrix,
  );
  return { matrix, inverse, leastStretch: 1 / inverse.largest };
}

function* whitening({ factor, inverse, trace }: GramFactor, score: number): Task<Basis> {
  const stored = (columns: readonly Float64Array[], scale: number): Task<StoredMatrix> =>
    assemble(columns.length, columns.length, (visit: Visit): undefined => {
      for (const [j, entries] of columns.entries())
        for (let i = 0; i < entries.length; i++) visit(i, j, scale * entries[i]);
    });
  return {
    matrix: yield* stored(inverse, score),
    inverse: yield* stored(factor, 1 / score),
    leastStretch: score / Math.sqrt(2 * trace),
  };
}
