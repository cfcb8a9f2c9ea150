import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { checkKeys } from '../input/checks.js';
import { readMatrix } from '../input/matrix.js';
import type { Matrix } from '../input/types.js';
import { readBounds, reals } from './box.js';
import { type ConvexSet, checkSet } from './set.js';

/** Options of {@link polyhedron}. */
export interface PolyhedronOptions {
  /** A row for each constraint, a column for each coordinate. */
  readonly A: Matrix;
  /** One number for all rows, or one each. Default −Infinity. */
  readonly lower?: ArrayLike<number> | number;
  /** Default Infinity. */
  readonly upper?: ArrayLike<number> | number;
  /** Default `reals`. */
  readonly within?: ConvexSet;
}

/** {v in `within` : lower ≤ A·v ≤ upper}, for a problem that is convex in x. */
export function polyhedron(options: PolyhedronOptions): ConvexSet {
  checkKeys('polyhedron', options, ['A', 'lower', 'upper', 'within']);
  const { matrix } = readMatrix('polyhedron: A', options.A);
  const within = options.within === undefined ? reals(matrix.cols) : checkSet('polyhedron: within', options.within);
  if (within.dimension !== matrix.cols) {
    throw new InputError(message`polyhedron: within has dimension ${within.dimension}, but A has ${matrix.cols} columns.
      Give A a row for each constraint and a column for each coordinate.`);
  }
  const expected = { length: matrix.rows, because: `A has ${matrix.rows} rows` };
  const [lower, upper] = readBounds('polyhedron', options.lower ?? -Infinity, options.upper ?? Infinity, expected);
  return { ...within, rows: [...(within.rows ?? []), { start: 0, matrix, lower, upper }] };
}
