import { InputError } from '../../errors.js';
import type { ReadMatrix } from '../../input/copies.js';
import { readMatrix } from '../../input/matrix.js';
import type { Matrix } from '../../input/types.js';
import { SupportPivots } from '../../methods/exact/support-pivots.js';
import { simplex } from '../../sets/simplex.js';
import type { Solution } from '../../solve/types.js';
import type { ExactFinish } from '../model.js';
import type { Point } from '../point.js';
import { type Problem, problemOf } from '../problem.js';
import { QuadraticModel } from '../quadratic/quadratic-model.js';
import { NO_TERM } from '../quadratic/quadratic-term.js';

/** A two-player zero-sum game. Its solution also has `row` and `column`. */
export interface MatrixGame extends Problem<Pick<MatrixGameSolution, 'row' | 'column'>> {
  readonly rows: number;
  readonly cols: number;
}

/** The solution of a `matrixGame`. */
export interface MatrixGameSolution extends Solution {
  /** The row player's strategy, the same array as `y`. */
  readonly row: Float64Array;
  /** The column player's strategy, the same array as `x`. */
  readonly column: Float64Array;
}

class MatrixModel extends QuadraticModel {
  readonly range: number;

  constructor({ matrix, offset, least, greatest }: ReadMatrix) {
    super({
      sets: { x: simplex(matrix.cols), y: simplex(matrix.rows) },
      coupling: matrix,
      rowPlayer: 'y',
      terms: { x: NO_TERM, y: NO_TERM },
      linear: { x: new Float64Array(matrix.cols), y: new Float64Array(matrix.rows) },
      constant: offset,
    });
    this.range = greatest - least;
  }

  exactFinish(onCpu: boolean, gradientWork: number): ExactFinish | undefined {
    return this.range > 0 ? new SupportPivots(this.parts.coupling, onCpu, gradientWork) : undefined;
  }

  /** The gap is above a thousandth of most of the nonzero payoffs. */
  caveat(gap: number): string | undefined {
    const { data } = this.parts.coupling;
    // An odd stride samples a large matrix across its columns.
    const stride = Math.floor(data.length / 1000) | 1;
    let votes = 0;
    for (let k = 0; k < data.length; k += stride) if (data[k] !== 0) votes += Math.abs(data[k]) < 1e3 * gap ? 1 : -1;
    if (votes <= 0 || this.range === 0) return undefined;
    return 'The gap is large beside most payoffs, because a few are so much larger. Make those milder.';
  }

  solutionFields({ x, y }: Point): object {
    return { row: y, column: x };
  }
}

/**
 * The zero-sum game f(x, y) = yᵀ·payoff·x on simplices.
 * @param payoff What the row player, y, wins from the column player, x.
 */
export function matrixGame(payoff: Matrix): MatrixGame {
  const read = readMatrix('payoff', payoff, true);
  const { matrix, least, greatest } = read;
  const { rows, cols } = matrix;
  if (matrix.largest > 1e300 || (matrix.largest > 0 && matrix.largest < 1e-290)) {
    throw new InputError(`payoff has entries from ${least} to ${greatest}, at the edge of Float64. Rescale it.`);
  }
  // A spread here is a noticeable share of a tiny game's time.
  return Object.assign(problemOf<MatrixGameSolution>(new MatrixModel(read)), { rows, cols });
}
