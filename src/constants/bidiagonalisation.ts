import { CpuDomain } from '../backend/cpu/domain.js';
import { norm, scaled } from '../backend/cpu/vectors.js';
import { max, negative, over, sqrt, type Variable } from '../backend/scalar.js';
import { type Domain, type Operations, squaredDistance, upload, type Vec } from '../backend/types.js';
import { randomStream, randomVector } from '../base/random.js';
import { complete } from '../base/task.js';
import { lanczos } from '../linalg/lanczos.js';
import type { RestrictedMatrix } from '../model/model.js';

/** Lanczos estimates from below; steps need a norm from above. */
export const NORM_MARGIN: number = 1.02;

/** All of these steps miss the margin with a chance below 1e-6 (Kuczyński and Woźniakowski, 1992). */
const MOST_STEPS = 60;
/** A random start has a share of about 1/√n in the top singular vector, which takes this long to surface. */
const FEWEST_STEPS = 16;
const STEPS_BETWEEN_TESTS = 4;
const SETTLED = 4e-3;
/** A vector that is this much shorter than the longest so far shows that the Krylov space is exhausted. */
const EXHAUSTED = 1e-12;
/** Lengths are divided by, so they count as at least this. */
const TINY = 1e-18;

/** The latest basis vector on one side of the matrix. It is kept at its own length, which saves a pass. */
interface Basis {
  readonly vector: Vec;
  readonly image: Vec;
  readonly subspace: Domain | undefined;
  readonly product: 'multiply' | 'multiplyTransposed';
}

/**
 * Estimates a spectral norm on any back end, by Golub and Kahan's form of the Lanczos method:
 *
 *     α·u⁺ = A·v − β·u,    β⁺·v⁺ = Aᵀ·u⁺ − α·v
 *
 * The bidiagonal matrix of the lengths α and β has nearly A's norm. Both halves of a step are the same operations, and
 * need nothing from the host, so a device runs many of them on few kernels before it is read.
 */
export class Bidiagonalisation {
  /** Two lengths of 1 that start the recurrence, and then α, β, α, … */
  readonly lengths: Variable[];
  private readonly bases: readonly Basis[];
  private readonly mostSteps: number;
  private tested = { steps: FEWEST_STEPS - 2 * STEPS_BETWEEN_TESTS, square: NaN };

  /** A thorough estimate takes every step, from another start. One that has settled may still miss a singular value. */
  constructor(
    private readonly ops: Operations,
    private readonly restricted: RestrictedMatrix,
    private readonly thorough = false,
  ) {
    const { matrix, rows, columns } = restricted;
    const sides = [
      { length: matrix.rows, regions: rows, product: 'multiply' },
      { length: matrix.cols, regions: columns, product: 'multiplyTransposed' },
    ] as const;
    const [long, short] = matrix.rows > matrix.cols ? sides : [sides[1], sides[0]];
    const random = randomVector(short.length, randomStream(thorough ? -short.length : short.length));
    const start = new CpuDomain(short.regions).project(random);
    const basis = ({ length, regions, product }: (typeof sides)[number], values: Float64Array): Basis => ({
      vector: upload(ops, values),
      image: ops.vector(length),
      subspace: regions.length > 0 ? ops.domain(regions) : undefined,
      product,
    });
    this.bases = [basis(long, new Float64Array(long.length)), basis(short, scaled(1 / (norm(start) || 1), start))];
    this.lengths = [ops.variable(1), ops.variable(1)];
    this.mostSteps = Math.min(short.length, MOST_STEPS);
  }

  /** Takes one product, and appends the new vector's length. */
  readonly halfStep = (): void => {
    const { ops, lengths, bases } = this;
    const { matrix } = this.restricted;
    const k = lengths.length;
    const [{ vector, image, subspace, product }, other] = [bases[k % 2], bases[(k + 1) % 2]];
    const [before, latest] = [max(lengths[k - 2].value, TINY), max(lengths[k - 1].value, TINY)];
    ops[product](image, 1 / matrix.largest, matrix, other.vector);
    ops.combine(vector, over(1, latest), image, negative(over(latest, before)), vector);
    if (subspace) ops.projectStep(vector, subspace, vector, 0, vector);
    lengths.push(ops.variable(0));
    lengths[k].value = sqrt(squaredDistance(ops, vector));
  };

  /** Returns the norm from the values of `lengths`, or undefined if more steps are needed. */
  conclude(values: readonly number[]): number | undefined {
    const lengths = values.slice(2);
    const longest = Math.max(...lengths);
    const exhausted = lengths.findIndex((length: number): boolean => !(length > Math.max(EXHAUSTED * longest, TINY)));
    const usable = Math.min(exhausted < 0 ? Infinity : exhausted, 2 * this.mostSteps);
    const normOf = (square: number): number => NORM_MARGIN * this.restricted.matrix.largest * Math.sqrt(square);
    if (usable <= lengths.length) return normOf(squaredNorm(lengths.slice(0, usable)));
    while (!this.thorough && 2 * (this.tested.steps + STEPS_BETWEEN_TESTS) <= lengths.length) {
      const [steps, last] = [this.tested.steps + STEPS_BETWEEN_TESTS, this.tested.square];
      const square = squaredNorm(lengths.slice(0, 2 * steps - 1));
      if (Math.abs(square - last) <= SETTLED * square) return normOf(square);
      this.tested = { steps, square };
    }
    return undefined;
  }
}

/** The greatest eigenvalue of BᵀB, where B's diagonal and the entries beside it take turns in `lengths`. */
function squaredNorm(lengths: readonly number[]): number {
  if (lengths.length === 0) return 0;
  const size = Math.floor(lengths.length / 2) + 1;
  const apply = (out: Float64Array, v: Float64Array): void => {
    out.fill(0);
    for (let i = 0; 2 * i < lengths.length; i++) {
      const hasNext = i + 1 < size;
      const entry = lengths[2 * i] * v[i] + (hasNext ? lengths[2 * i + 1] * v[i + 1] : 0);
      out[i] += lengths[2 * i] * entry;
      if (hasNext) out[i + 1] += lengths[2 * i + 1] * entry;
    }
  };
  return Math.max(complete(lanczos({ size, apply, maxSteps: size, bothEnds: false, thorough: true })).greatest, 0);
}
