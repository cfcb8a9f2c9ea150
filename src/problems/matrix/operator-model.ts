import { imageOf } from '../../backend/cpu/products.js';
import { concatenated, extremes, largest } from '../../backend/cpu/vectors.js';
import type { MatrixFree } from '../../backend/operator.js';
import { loneSimplex } from '../../backend/treeplex.js';
import { BILINEAR } from '../../constants/curvature.js';
import type { Payoffs, SequenceForm } from '../../model/model.js';
import { checkProductsAt, unitVector } from '../../model/operator-tests.js';
import { offer } from '../../model/parts.js';
import type { Evaluation, Point } from '../../model/point.js';
import { modestPayoff } from '../../model/wrappers/milder-payoffs.js';
import { simplex } from '../../sets/simplex.js';
import { AffineModel } from '../quadratic/affine-model.js';
import { AS_STRATEGIES, GAME_ACCURACY, STAKE_PER_DISTANCE } from './strategies.js';

/** Mean payoffs that agree to this share of their size show an offset. */
const OFFSET = 1e-3;

/** A matrix game that is given by its two products. What it knows of single payoffs comes from one row and one column. */
export class OperatorModel extends AffineModel<MatrixFree> implements Payoffs {
  readonly range: number;
  readonly accuracy: number = GAME_ACCURACY;
  readonly modest: number | undefined;
  private readonly offset: number;

  constructor(coupling: MatrixFree) {
    const { rows, cols } = coupling;
    const offset = commonPayoff(coupling);
    // On simplices these terms only take the offset out of both gradients.
    const linear = { x: new Float64Array(cols).fill(-offset), y: new Float64Array(rows).fill(offset) };
    const sets = { x: simplex(cols), y: simplex(rows) };
    super({ sets, coupling, rowPlayer: 'y', hessians: { x: 0, y: 0 }, linear }, BILINEAR);
    this.offset = offset;
    this.range = 2 * coupling.largest;
    const { level, distances } = this.cross(rows >> 1, cols >> 1);
    const modest = modestPayoff({ data: concatenated(distances.x, distances.y) });
    // An offset stays in the products and raises their rounding level far above what the methods still reach.
    this.modest = modest === 0 ? Math.abs(level) : offset === 0 ? modest : undefined;
    offer(this, {
      stopping: { payoffs: this },
      result: { ...AS_STRATEGIES, remarks: (at: Evaluation): [] => checkProductsAt('payoff', coupling, 'y', at) },
    });
  }

  override value(at: Evaluation): number {
    return 2 * this.offset + super.value(at);
  }

  get sequenceForm(): SequenceForm {
    const { game, sets } = this;
    return { game, treeplexes: { x: loneSimplex(sets.x.dimension), y: loneSimplex(sets.y.dimension) }, levels: 0 };
  }

  /** The stake of a stored game, as far as the likeliest row and column show it. Other payoffs could only raise it. */
  stakeAt(at: Evaluation): number {
    const top = { x: largest(at.x), y: largest(at.y) };
    const { distances } = this.cross(at.y.indexOf(top.y), at.x.indexOf(top.x));
    let [weightiest, widest, finest] = [0, 0, Infinity];
    for (const side of ['x', 'y'] as const) {
      for (let k = 0; k < at[side].length; k++) {
        const distance = distances[side][k];
        weightiest = Math.max(weightiest, (at[side][k] / top[side]) * distance);
        if (at[side][k] > 0) widest = Math.max(widest, distance);
        if (distance > 0) finest = Math.min(finest, distance);
      }
    }
    return Math.max(Math.min(STAKE_PER_DISTANCE * weightiest, widest), finest < Infinity ? finest : 0);
  }

  /** The payoff in row i and column j, and its distances from the others in that row and in that column. */
  private cross(i: number, j: number): { readonly level: number; readonly distances: Point } {
    const { coupling } = this.game;
    const row = imageOf(coupling, unitVector(coupling.rows, i), true);
    const column = imageOf(coupling, unitVector(coupling.cols, j));
    const from = (line: Float64Array, level: number): Float64Array =>
      line.map((entry: number): number => Math.abs(entry - level));
    return { level: row[j], distances: { x: from(row, row[j]), y: from(column, column[i]) } };
  }
}

/** A large part that all payoffs seem to share, or 0. */
function commonPayoff(map: MatrixFree): number {
  const even = (length: number): Float64Array => new Float64Array(length).fill(1 / length);
  const { least, greatest } = extremes(concatenated(imageOf(map, even(map.cols)), imageOf(map, even(map.rows), true)));
  return greatest - least < OFFSET * Math.abs(least) ? least / 2 + greatest / 2 : 0;
}
