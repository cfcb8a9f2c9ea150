import { combine, largest } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import type { Ldl } from '../../linalg/sparse-ldl.js';
import type { AffineGame } from '../../model/affine-game.js';
import { diagonalSizes, linearField } from './newton-matrix.js';

/** δ, for entries of about 1. It grows only while it is too small for the factorisation to be accurate. */
const LEAST_REGULARISATION = 1e-11;
const MOST_REGULARISATION = 1e-5;
const MOST_REFINEMENTS = 4;

/** The equations (M + Θ)·v = r, for a game's field M·z + q and a diagonal Θ ≥ 0. y's rows are negated, for symmetry. */
export class NewtonSystem {
  /** How much larger y's coordinates are than x's. Each player's δ is that of units in which they are alike. */
  tilt = 1;
  private readonly own: Float64Array;
  private weights: Float64Array;
  private regularisation = LEAST_REGULARISATION;
  private readonly minimisers: number;
  /** The factor is for `weights` and for this tilt, which is NaN while there is none. */
  private factorTilt = NaN;

  constructor(
    private readonly game: AffineGame,
    private readonly ldl: Ldl,
  ) {
    this.minimisers = game.sets.x.dimension;
    this.own = diagonalSizes(game);
    this.weights = this.own;
  }

  /** M·v. */
  times(v: Float64Array): Float64Array {
    return linearField(this.game, v);
  }

  /** Factorises, unless the system is the same as the last one. In a game with no bounds it always is. */
  *factorise(weights: Float64Array): Task<void> {
    const { own, minimisers } = this;
    const isKept = (weight: number, i: number): boolean => weight === this.weights[i];
    if (this.factorTilt === this.tilt && weights.every(isKept)) return;
    [this.weights, this.factorTilt] = [weights, this.tilt];
    for (;;) {
      const deltaOf = (row: number): number => this.regularisation * (row < minimisers ? this.tilt : 1 / this.tilt);
      const last = this.regularisation >= MOST_REGULARISATION;
      // In exact arithmetic, every pivot has its row's sign and is at least δ.
      const accept = (pivot: number, row: number): number => {
        const [sign, delta] = [row < minimisers ? 1 : -1, deltaOf(row)];
        return sign * pivot > delta / 2 ? pivot : last ? sign * (Math.abs(pivot) + delta || delta) : NaN;
      };
      const diagonal = this.signed(weights.map((weight: number, i: number): number => own[i] + weight + deltaOf(i)));
      if (yield* this.ldl.factorise(diagonal, accept)) return;
      this.regularisation = Math.min(30 * this.regularisation, MOST_REGULARISATION);
    }
  }

  /** Refines against the system without δ, for as long as that helps and the relative residual exceeds `enough`. */
  *solve(right: Float64Array, enough = 1e-14): Task<Float64Array> {
    const { weights } = this;
    let solution: Float64Array = new Float64Array(right.length);
    let residual: Float64Array = right.slice();
    for (let round = 0, size = Infinity; round <= MOST_REFINEMENTS; round++) {
      yield* this.ldl.solve(this.signed(residual));
      const next = combine(residual, 1, solution, 1, residual);
      residual = this.times(next);
      yield;
      for (let i = 0; i < next.length; i++) residual[i] = right[i] - residual[i] - weights[i] * next[i];
      const nextSize = largest(residual);
      if (round > 0 && !(nextSize < size)) break;
      solution = next;
      if (nextSize > size / 2 || nextSize <= enough * largest(right)) break;
      size = nextSize;
    }
    return solution;
  }

  private signed(v: Float64Array): Float64Array {
    for (let i = this.minimisers; i < v.length; i++) v[i] = -v[i];
    return v;
  }
}
