import { combine, extremes, largest, sum } from '../../../backend/cpu/vectors.js';
import { columnSizes, mainDiagonal, type StoredMatrix } from '../../../backend/matrix.js';
import { complete, type Task } from '../../../base/task.js';
import { analyseCurvature } from '../../../constants/curvature.js';
import { assemble, assembleSparse, forEachNonzero, type Visit } from '../../../linalg/assemble.js';
import { OTHER, type Pair, pointOf, type Side } from '../../../model/point.js';
import { ROUNDING_LEVEL } from '../../../model/thresholds.js';
import type { ConvexSet } from '../../../sets/set.js';
import { gradientOf } from '../gradient.js';
import type { Graph } from '../graph.js';
import { hessianFrom, jacobianOf, largestEntry, pickingNodes } from '../jacobian.js';
import type { Node } from '../node.js';
import { valueAt } from '../program.js';
import type { Ranges } from './ranges.js';
import { combinations, verticesOf } from './vertices.js';
import type { WeightedTerm } from './weighted-terms.js';

/** A proof takes at most this many Hessians, and fewer if forming and factorising them would pass these multiply-adds. */
const MOST_CASES = 256;
const MOST_WORK = 2 ** 30;

/** A modulus for each coordinate: the Hessian less their diagonal matrix is semidefinite. It is undefined if there is no proof. */
type Moduli = Float64Array | undefined;

/** Bounds the Hessian of weighted terms from below by a diagonal matrix, wherever the opponent stands. */
export class CoordinateModuli {
  private readonly n: number;

  constructor(
    private readonly graph: Graph,
    private readonly ranges: Ranges,
    private readonly sets: Pair<ConvexSet>,
    private readonly side: Side,
  ) {
    this.n = sets[side].dimension;
  }

  /** Tries the cheaper proofs first, until each coordinate has a modulus. */
  of(given: readonly WeightedTerm[]): Moduli {
    const terms = this.withSquaresMerged(given);
    const proofs = [
      (): Moduli => this.oneByOne(terms),
      (): Moduli => (terms.length > 1 ? this.atBoundsOfWeights(terms) : undefined),
      (): Moduli => this.atVertices(terms),
    ];
    const covered = (moduli: Moduli): number => (moduli ? sum(moduli.map(Math.sign)) : -1);
    let best: Moduli;
    for (const proof of proofs) {
      const found = covered(best) < this.n ? proof() : undefined;
      if (covered(found) > covered(best)) best = found;
    }
    return best;
  }

  /**
   * Makes one term of all squares of single coordinates. Each coordinate's weights then add up before they are bounded, as
   * those of y @ (x − p)² add up to 1 on a simplex.
   */
  private withSquaresMerged(terms: readonly WeightedTerm[]): WeightedTerm[] {
    const { graph, side, n } = this;
    const others: WeightedTerm[] = [];
    let total: Node | undefined;
    for (const term of terms) {
      const { weight, u, v, length } = term;
      const jacobian =
        u === v && u.length === length && pickingNodes(u, side).has(u) ? jacobianOf(u, side, n) : undefined;
      if (jacobian === undefined) {
        others.push(term);
        continue;
      }
      const squares = (visit: Visit): Task<void> =>
        forEachNonzero(jacobian, n, (i: number, j: number, value: number): void => visit(j, i, value * value));
      const share = graph.linear(
        { matrix: complete(assembleSparse(n, length, squares)), transposed: false },
        graph.repeated(weight, length),
      );
      total = total ? graph.plus(total, share) : share;
    }
    const variable = graph.variable(side, n);
    return total ? [{ weight: total, u: variable, v: variable, length: n }, ...others] : others;
  }

  private oneByOne(terms: readonly WeightedTerm[]): Moduli {
    const total = new Float64Array(this.n);
    for (const term of terms) {
      const isConvexSquare = term.u === term.v && extremes(this.leastOf(term.weight)).least >= 0;
      const moduli = this.atBoundsOfWeights([term]);
      if (moduli) combine(total, 1, total, 1, moduli);
      else if (!isConvexSquare) return undefined;
    }
    return total;
  }

  /** A semidefinite term is least at one end of its weight's range. Any other is tried at both. */
  private atBoundsOfWeights(terms: readonly WeightedTerm[]): Moduli {
    const ends = terms.map((term: WeightedTerm): Float64Array[] | undefined => {
      const { weight, u, v } = term;
      if (weight.values || u === v) return [this.leastOf(weight)];
      if (weight.length > 1) return undefined;
      const bends = (sign: number): boolean => this.ofHessian([term], [Float64Array.of(sign)]) !== undefined;
      const [least, { upper }] = [this.leastOf(weight), this.ranges.of(weight)];
      return bends(1) ? [least] : bends(-1) ? [upper] : [least, upper];
    });
    return ends.includes(undefined)
      ? undefined
      : this.inAllCases(terms, combinations(ends as Float64Array[][], this.mostCases(terms)));
  }

  /** A Hessian that is affine in the opponent is a mixture of those at the vertices of the opponent's set. */
  private atVertices(terms: readonly WeightedTerm[]): Moduli {
    const { graph, sets, side, n } = this;
    const [other, used] = [OTHER[side], new Set<number>()];
    const m = sets[other].dimension;
    for (const { weight } of terms) {
      const jacobian = weight.degree <= 1 ? jacobianOf(weight, other, m) : undefined;
      if (jacobian === undefined) return undefined;
      complete(forEachNonzero(jacobian, m, (_: number, j: number): unknown => used.add(j)));
    }
    if (used.size === 0) return undefined;
    const vertices = verticesOf(sets[other], this.ranges.of(graph.variable(other, m)), used, this.mostCases(terms));
    const weightsAt = (vertex: Float64Array): Float64Array[] =>
      terms.map(
        ({ weight }: WeightedTerm) => weight.values ?? valueAt(weight, pointOf(side, new Float64Array(n), vertex)),
      );
    return this.inAllCases(terms, vertices?.map(weightsAt));
  }

  private mostCases(terms: readonly WeightedTerm[]): number {
    const rows = terms.reduce((total: number, { length }: WeightedTerm): number => total + length, 0);
    return Math.min(Math.max(MOST_WORK / (this.n ** 2 * (this.n + 16 * rows)), 4), MOST_CASES);
  }

  private inAllCases(terms: readonly WeightedTerm[], cases: readonly Float64Array[][] | undefined): Moduli {
    let least: Moduli;
    for (const weights of cases ?? []) {
      const moduli = this.ofHessian(terms, weights);
      if (!moduli) return undefined;
      least = least?.map((entry: number, i: number): number => Math.min(entry, moduli[i])) ?? moduli;
    }
    return least;
  }

  /** A bound that differs from 0 only by the rounding of a support function is 0. */
  private leastOf(weight: Node): Float64Array {
    const { lower, upper } = this.ranges.of(weight);
    return lower.map((low: number, i: number): number =>
      low > 0 && upper[i] < Infinity && low < ROUNDING_LEVEL * upper[i] ? 0 : low,
    );
  }

  /** The moduli of the terms with these weights in place of their own. */
  private ofHessian(terms: readonly WeightedTerm[], weights: readonly Float64Array[]): Moduli {
    const { graph, side, n } = this;
    if (weights.some((weight: Float64Array): boolean => !(largest(weight) < Infinity))) return undefined;
    const quadratic = terms.reduce((total: Node, { u, v, length }: WeightedTerm, k: number): Node => {
      if (largest(weights[k]) === 0) return total;
      return graph.plus(
        total,
        graph.sum(graph.repeated(graph.times(graph.constant(weights[k]), graph.times(u, v)), length)),
      );
    }, graph.number(0));
    const hessian = hessianFrom(gradientOf(graph, quadratic, side, n), side, n);
    if (hessian === undefined || !Number.isFinite(largestEntry(hessian))) return undefined;
    if (typeof hessian !== 'number') return diagonalBelow(hessian);
    return hessian >= 0 ? new Float64Array(n).fill(hessian) : undefined;
  }
}

/** The least eigenvalue is found without the rows of zeros, and in units that even out the diagonal of the others. */
function diagonalBelow(hessian: StoredMatrix): Moduli {
  const [diagonal, sizes] = [mainDiagonal(hessian), columnSizes(hessian)];
  if (diagonal.some((entry: number, i: number): boolean => sizes[i] > 0 && !(entry > 0))) return undefined;
  const greatest = largest(diagonal);
  const roots = diagonal.map((entry: number): number => 2 ** Math.ceil(Math.log2(entry / greatest) / 2));
  let count = 0;
  const places = roots.map((root: number): number => (root > 0 ? count++ : -1));
  const entries = (visit: Visit): Task<void> =>
    forEachNonzero(hessian, 0, (i: number, j: number, value: number): void =>
      visit(places[i], places[j], value / roots[i] / roots[j]),
    );
  const even = complete(assemble(count, count, entries));
  let nonzeros = 0;
  complete(forEachNonzero(even, 0, (): unknown => nonzeros++));
  if (nonzeros === count) return diagonal;
  const { atLeast, deficit } = complete(analyseCurvature(even));
  return atLeast === undefined || deficit ? undefined : roots.map((root: number): number => atLeast * root * root);
}
