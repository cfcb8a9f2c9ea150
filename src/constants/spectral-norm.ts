import { multiply } from '../backend/cpu/products.js';
import type { Operator } from '../backend/operator.js';
import type { Task } from '../base/task.js';
import { lanczos } from '../linalg/lanczos.js';

/** Lanczos estimates from below; steps need a norm from above. */
export const NORM_MARGIN: number = 1.02;

/** All of these steps miss the margin with a chance below 1e-6 (Kuczyński and Woźniakowski, 1992). */
const MOST_STEPS = 60;

/** Removes, in place, the directions that do not count. */
type Restriction = ((v: Float64Array) => void) | undefined;

/** An estimate of the spectral norm between two subspaces: on simplices, with row and column means removed. */
export function* spectralNorm(
  matrix: Operator,
  rowSide: Restriction,
  columnSide: Restriction,
  thorough: boolean,
): Task<number> {
  if (matrix.largest === 0) return 0;
  const tall = matrix.rows > matrix.cols;
  const [inner, outer] = tall ? [columnSide, rowSide] : [rowSide, columnSide];
  const size = Math.min(matrix.rows, matrix.cols);
  const restricted = new Float64Array(size);
  const image = new Float64Array(Math.max(matrix.rows, matrix.cols));
  const apply = (out: Float64Array, v: Float64Array): void => {
    restricted.set(v);
    inner?.(restricted);
    multiply(image, 1 / matrix.largest, matrix, !tall, restricted);
    outer?.(image);
    multiply(out, 1 / matrix.largest, matrix, tall, image);
    inner?.(out);
  };
  const { greatest } = yield* lanczos({ size, apply, maxSteps: Math.min(size, MOST_STEPS), bothEnds: false, thorough });
  return NORM_MARGIN * matrix.largest * Math.sqrt(Math.max(greatest, 0));
}
