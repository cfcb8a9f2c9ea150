import { multiply } from '../../backend/cpu/products.js';
import { combine, difference, dot, extremes, largest, sum } from '../../backend/cpu/vectors.js';
import type { StoredDense } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import type { NormalMatrix } from '../../linalg/normal-matrix.js';
import { OTHER, type Pair, type Point, pointOf, type Side } from '../../model/point.js';

/** Conjugate gradients end after this many rounds, which cost about as much as factoring a large game. */
const MOST_ROUNDS = 20;

/** One player's part of a right-hand side or of a solution: a number for each strategy, and one more. */
export interface Bordered {
  readonly entries: Float64Array;
  readonly border: number;
}

/**
 * Newton's equations for a dense matrix game. For each player, with a change d of its strategy and λ of its least cost,
 *
 *     d / ratios + costs(the opponent's d) − λ = entries,    Σd = border.
 *
 * The player with more strategies is eliminated, which leaves normal equations of the other's size.
 */
export class GameEquations {
  private readonly kept: Side;
  private readonly eliminated: Side;
  private ratios!: Point;
  /** The normal matrix is nearly singular along the solution, so this multiple of a matrix of ones is added to it. */
  private lift = 0;
  /** The solution of the normal equations for a right-hand side of ones. */
  private ofOnes!: Float64Array;

  constructor(
    readonly payoff: StoredDense,
    private readonly normal: NormalMatrix,
  ) {
    this.kept = payoff.cols <= payoff.rows ? 'x' : 'y';
    this.eliminated = OTHER[this.kept];
  }

  costs(side: Side, against: Float64Array): Float64Array {
    return costsOf(this.payoff, side, against);
  }

  *factorise(weights: Point, ratios: Point): Task<void> {
    const { normal, kept, eliminated, payoff } = this;
    this.ratios = ratios;
    const [shares, total] = [ratios[eliminated], sum(ratios[eliminated])];
    // Eliminating the border centres the lines on their mean. Doing that before they are squared avoids cancellation.
    const mean = this.costs(
      kept,
      shares.map((share: number): number => share / total),
    );
    const [between, along, sign] = kept === 'x' ? [payoff.cols, 1, 1] : [1, payoff.cols, -1];
    yield* normal.reset(ratios[kept].map((ratio: number): number => 1 / ratio));
    yield* normal.addSquares(shares.length, (k: number, line: Float64Array): void => {
      const [{ data }, scale, root] = [payoff, sign / payoff.largest, Math.sqrt(shares[k])];
      for (let j = 0, at = k * between; j < line.length; j++, at += along)
        line[j] = root * (scale * data[at] - mean[j]);
    });
    this.lift = dot(
      normal.diagonal(),
      weights[kept].map((weight: number): number => weight * weight),
    );
    yield* normal.addSquares(1, (_: number, line: Float64Array): unknown => line.fill(Math.sqrt(this.lift)));
    yield* normal.factorise();
    this.ofOnes = new Float64Array(mean.length).fill(1);
    yield* normal.solve(this.ofOnes);
  }

  /**
   * The normal equations square the payoffs' conditioning, so their factor alone gives half of the digits at worst. It
   * therefore preconditions conjugate gradients on the payoffs themselves, until no residual exceeds `tolerance`.
   */
  *solve(right: Pair<Bordered>, tolerance: number): Task<Pair<Bordered>> {
    const { kept, eliminated } = this;
    const { entries, border } = right[kept];
    const own = { entries: new Float64Array(entries.length), border: 0 };
    const other = this.eliminatedPart(right[eliminated].entries, right[eliminated].border);
    const residual = difference(entries, this.costs(kept, other.entries));
    const advance = (direction: Float64Array, lengthFor: (image: Float64Array) => number): void => {
      const response = this.eliminatedPart(this.costs(eliminated, direction), 0);
      const image = this.costs(kept, response.entries);
      for (let i = 0; i < image.length; i++) image[i] = direction[i] / this.ratios[kept][i] - image[i];
      const length = lengthFor(image);
      combine(own.entries, 1, own.entries, length, direction);
      combine(other.entries, 1, other.entries, -length, response.entries);
      other.border -= length * response.border;
      combine(residual, 1, residual, -length, image);
    };
    const raiseLevel = (by: number): void => {
      own.border += by;
      for (let i = 0; i < residual.length; i++) residual[i] += by;
    };
    const first = yield* this.approximate(residual, border);
    raiseLevel(first.border);
    advance(first.entries, (): number => 1);
    const direction = new Float64Array(entries.length);
    for (let round = 0, previous = Infinity; round < MOST_ROUNDS && largest(residual) > tolerance; round++) {
      const step = yield* this.approximate(residual, 0);
      raiseLevel(step.border);
      const product = dot(residual, step.entries);
      if (!(product > 0)) break;
      combine(direction, product / previous, direction, 1, step.entries);
      advance(direction, (image: Float64Array): number => product / dot(direction, image));
      previous = product;
    }
    return pointOf(kept, own, other);
  }

  /** Solves the kept player's equations by the factor alone. */
  private *approximate(entries: Float64Array, border: number): Task<Bordered> {
    const step = entries.slice();
    yield* this.normal.solve(step);
    const level = (border - sum(step)) / sum(this.ofOnes);
    return { entries: combine(step, 1, step, level, this.ofOnes), border: level - this.lift * border };
  }

  /** Solves the eliminated player's equations for an opponent that does not move. */
  private eliminatedPart(entries: Float64Array, border: number): { entries: Float64Array; border: number } {
    const ratios = this.ratios[this.eliminated];
    const level = (border - dot(ratios, entries)) / sum(ratios);
    return { entries: entries.map((entry: number, i: number): number => ratios[i] * (entry + level)), border: level };
  }
}

/** The duality gap of any positive weights once they are scaled to add up to 1, in units of the largest payoff. */
export function gapAt(payoff: StoredDense, { x, y }: Point): number {
  return -extremes(costsOf(payoff, 'x', y)).least / sum(y) - extremes(costsOf(payoff, 'y', x)).least / sum(x);
}

/** What each of a player's strategies costs against the opponent's weights, in units of the largest payoff. */
function costsOf(payoff: StoredDense, side: Side, against: Float64Array): Float64Array {
  const costs = new Float64Array(side === 'x' ? payoff.cols : payoff.rows);
  multiply(costs, (side === 'x' ? 1 : -1) / payoff.largest, payoff, side === 'x', against);
  return costs;
}
