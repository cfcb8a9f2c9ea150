import type { BothProducts } from '../backend/cpu/both-products.js';
import type { Operator } from '../backend/operator.js';
import { cached } from '../base/cached.js';
import type { Task } from '../base/task.js';
import type { AffineGame } from '../model/affine-game.js';
import { bothOf, OTHER, type Pair, type Point, SIDES, type Side } from '../model/point.js';
import { nonzeroCounts, SquareSums } from './square-sums.js';

/** For each coordinate, the sum of the squares of its row's scaled entries, or the count of the nonzero ones. */
export interface RowSums extends Pair<Float64Array> {
  /** The parts of all of one player's rows that come from its Hessian, and from its linear term. */
  readonly own: Record<Side, number>;
  readonly linear: Record<Side, number>;
}

/** Measures the rows of [P, A, b; Aᵀ, Q, c] under one scaling after another. */
export class ScaledRows {
  private readonly sums = new Map<string, SquareSums>();

  constructor(readonly game: AffineGame<Operator>) {}

  counts(): Task<RowSums> {
    return this.measure(nonzeroCounts, undefined, 1);
  }

  /** `constant` is the scale factor of the column that holds b and c. */
  squares(scaling: Point, constant: number): Task<RowSums> {
    const sumsOf = (matrix: Operator, rows: Side, columns: Side): BothProducts => {
      // The scale factors carry the matrix's size, so that no square overflows.
      const size = Math.sqrt(matrix.largest || 1);
      const [left, right] = [squaresOf(size, scaling[rows]), squaresOf(size, scaling[columns])];
      const sums = cached(this.sums, rows + columns, (): SquareSums => new SquareSums(matrix));
      const [byRow, byColumn] = sums.weighted(left, right);
      return [multiplyBy(byRow, left), multiplyBy(byColumn, right)];
    };
    return this.measure(sumsOf, scaling, constant);
  }

  /** Without a scaling, each nonzero entry counts as 1. */
  private *measure(
    sumsOf: (matrix: Operator, rows: Side, columns: Side) => BothProducts,
    scaling: Point | undefined,
    constant: number,
  ): Task<RowSums> {
    const { coupling, rowPlayer, hessians, linear } = this.game;
    const coupled = sumsOf(coupling, rowPlayer, OTHER[rowPlayer]);
    const rows = bothOf((side: Side): Float64Array => coupled[side === rowPlayer ? 0 : 1]);
    const sums = { ...rows, own: { x: 0, y: 0 }, linear: { x: 0, y: 0 } };
    for (const side of SIDES) {
      yield;
      const [unit, out, hessian] = [scaling?.[side], sums[side], hessians[side]];
      if (typeof hessian !== 'number') sums.own[side] = addTo(out, sumsOf(hessian, side, side)[0]);
      else if (hessian !== 0) sums.own[side] = addDiagonal(out, unit, hessian);
      sums.linear[side] = addLinear(out, unit, linear[side], constant);
    }
    yield;
    return sums;
  }
}

function squaresOf(scale: number, entries: Float64Array): Float64Array {
  const out = new Float64Array(entries.length);
  for (let i = 0; i < out.length; i++) out[i] = scale * entries[i] * (scale * entries[i]);
  return out;
}

function multiplyBy(out: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] *= factors[i];
  return out;
}

// Each of the following adds one part to every row, and returns the sum of those parts.

function addTo(rows: Float64Array, parts: Float64Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    rows[i] += parts[i];
    total += parts[i];
  }
  return total;
}

function addDiagonal(rows: Float64Array, unit: Float64Array | undefined, diagonal: number): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    const entry = unit ? diagonal * (unit[i] * unit[i]) : 1;
    rows[i] += entry * entry;
    total += entry * entry;
  }
  return total;
}

function addLinear(rows: Float64Array, unit: Float64Array | undefined, linear: Float64Array, constant: number): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    const entry = linear[i] === 0 ? 0 : unit ? unit[i] * linear[i] * constant : 1;
    rows[i] += entry * entry;
    total += entry * entry;
  }
  return total;
}
