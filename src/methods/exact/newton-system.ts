import { placeAll } from '../../backend/cpu/placement.js';
import { multiply } from '../../backend/cpu/products.js';
import { combine, largest } from '../../backend/cpu/vectors.js';
import type { StoredSparse } from '../../backend/matrix.js';
import { mainDiagonal } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { assembleSparse, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import type { FactorSize } from '../../linalg/minimum-degree.js';
import { SparseLdl } from '../../linalg/sparse-ldl.js';
import { type AffineGame, forEachCoupling } from '../../model/affine-game.js';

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

  /** Orders the system. The result is undefined if the factor would be larger than `most`. */
  static *analyse(game: AffineGame, most: FactorSize): Task<NewtonSystem | undefined> {
    const [n, m] = [game.sets.x.dimension, game.sets.y.dimension];
    const matrix = yield* assembleSparse(n + m, n + m, function* (visit: Visit): Task<void> {
      yield* forEachNonzero(game.hessians.x, n, visit);
      yield* forEachNonzero(game.hessians.y, m, (i: number, j: number, value: number): void =>
        visit(n + i, n + j, -value),
      );
      yield* forEachCoupling(game, (i: number, j: number, value: number): void => {
        visit(i, n + j, value);
        visit(n + j, i, value);
      });
    });
    const ldl = yield* SparseLdl.analyse(matrix, most);
    if (ldl) yield* placeAll([matrix]);
    return ldl && new NewtonSystem(matrix, n, ldl);
  }

  /** `matrix` is [P, A; Aᵀ, −Q], whose first `minimisers` rows are x's. */
  private constructor(
    private readonly matrix: StoredSparse,
    private readonly minimisers: number,
    private readonly ldl: SparseLdl,
  ) {
    this.own = mainDiagonal(matrix).map(Math.abs);
    this.weights = this.own;
  }

  /** The multiply-adds of a factorisation and the solves that go with it. */
  get work(): number {
    return this.ldl.work + solvingWork(this.matrix.rows, this.ldl.entries + this.matrix.data.length);
  }

  /** What `work` would be with no fill, and the nonzeros spread evenly. */
  static leastWork(size: number, nonzeros: number): number {
    return nonzeros ** 2 / (2 * size) + solvingWork(size, 3 * nonzeros);
  }

  /** M·v. */
  times(v: Float64Array): Float64Array {
    const out = new Float64Array(v.length);
    multiply(out, 1, this.matrix, false, v);
    return this.signed(out);
  }

  *factorise(weights: Float64Array): Task<void> {
    const { own, minimisers } = this;
    this.weights = weights;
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

  /** Refines against the system without δ, for as long as that helps. */
  *solve(right: Float64Array): Task<Float64Array> {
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
      if (nextSize > size / 2 || nextSize <= 1e-14 * largest(right)) break;
      size = nextSize;
    }
    return solution;
  }

  private signed(v: Float64Array): Float64Array {
    for (let i = this.minimisers; i < v.length; i++) v[i] = -v[i];
    return v;
  }
}

function solvingWork(size: number, entries: number): number {
  return 10 * entries + 150 * size;
}
