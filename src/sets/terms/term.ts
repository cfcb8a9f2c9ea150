import type { CpuDomain } from '../../backend/cpu/domain.js';
import { ProximalDomain } from '../../backend/cpu/proximal-domain.js';
import { curvatureOf } from '../../backend/cpu/responses.js';
import { entrywise, scaled, sum } from '../../backend/cpu/vectors.js';
import type { Bound, Region } from '../../backend/region.js';
import { hasWeights } from '../../backend/term.js';
import { piecesOf } from '../pieces.js';
import type { ConvexSet, Residuals, Term } from '../set.js';
import { hasFiniteRegret, regretOf } from './regret.js';
import { residualsOf } from './residuals.js';

/** A point whose sum is within this share of a simplex's total is off it by rounding only, in f32 at worst. */
const NEARLY_FEASIBLE = 1e-4;

/** Entropies and barriers on a set's coordinates. `Term` describes the members. */
export class LogarithmicTerm implements Term {
  constructor(
    readonly weights: Float64Array,
    readonly slopes: Float64Array,
    readonly reach: Float64Array,
  ) {}

  onCpu(regions: readonly Region[]): CpuDomain {
    return new ProximalDomain(regions, this);
  }

  times(factor: number): Term {
    return new LogarithmicTerm(scaled(factor, this.weights), scaled(factor, this.slopes), this.reach);
  }

  /** With v = s·u, the entropy w·v·log v is (w·s)·u·log u + (w·s·log s)·u, and a barrier changes by a constant. */
  inUnits(units: Float64Array): Term {
    const weights = this.weights.map((weight: number, i: number): number => (weight > 0 ? weight * units[i] : weight));
    const slopes = entrywise(this.slopes, units).map(
      (slope: number, i: number): number => slope + Math.max(weights[i], 0) * Math.log(units[i]),
    );
    const reach = this.reach.map((most: number, i: number): number => most / units[i]);
    return new LogarithmicTerm(weights, slopes, reach);
  }

  ofProduct(sets: readonly ConvexSet[]): Term {
    const length = sets.reduce((total: number, { dimension }: ConvexSet): number => total + dimension, 0);
    const whole = noTerm(length);
    let start = 0;
    for (const { term, dimension } of sets) {
      if (term) for (const part of ['weights', 'slopes', 'reach'] as const) whole[part].set(term[part], start);
      start += dimension;
    }
    return whole;
  }

  modulus(set: ConvexSet): number {
    const { lower, upper, blocks } = piecesOf(set);
    const most = upper.slice();
    for (const { region, set: block } of blocks) {
      const { start, length } = region;
      if (block.diameter === 0) most.set(lower.subarray(start, start + length), start);
      else if ('total' in region) most.fill(Math.min(upper[start], region.total), start, start + length);
    }
    let least = Infinity;
    for (let i = 0; i < most.length; i++)
      if (most[i] > lower[i]) least = Math.min(least, curvatureOf(most[i], this.weights[i]));
    return least < Infinity ? least : 0;
  }

  curvatureNear(point: Float64Array): number {
    const { weights } = this;
    const size = weights.reduce((most: number, w: number, i: number): number => Math.max(most, w && point[i]), 0) || 1;
    return weights.reduce(
      (least: number, w: number): number => Math.min(least, curvatureOf(size, w) || least),
      Infinity,
    );
  }

  isInfiniteAt(point: Float64Array): boolean {
    return this.weights.some((weight: number, i: number): boolean => weight < 0 && !(point[i] > 0));
  }

  makeFeasible(set: ConvexSet, v: Float64Array, domain: CpuDomain): void {
    for (const region of set.regions) {
      if (region.kind !== 'slice' || !hasWeights(this, region)) continue;
      const part = v.subarray(region.start, region.start + region.length);
      const factor = region.total / sum(part);
      if (Math.abs(factor - 1) < NEARLY_FEASIBLE) for (let k = 0; k < part.length; k++) part[k] *= factor;
    }
    const before = v.slice();
    domain.project(v);
    for (const region of set.regions) {
      if (region.kind !== 'slice') continue;
      // The projection shares the sum's rounding error out evenly, which would swamp entries as small as these.
      const negligible = (Number.EPSILON * region.total) / region.length;
      for (let i = region.start; i < region.start + region.length; i++)
        if (this.weights[i] !== 0 && before[i] > 0 && Math.abs(v[i] - before[i]) < negligible) v[i] = before[i];
    }
  }

  hasFiniteRegret(set: ConvexSet, moduli: Bound): boolean {
    return hasFiniteRegret(this, set, moduli);
  }

  regret(...args: Parameters<Term['regret']>): ReturnType<Term['regret']> {
    return regretOf(this, ...args);
  }

  residuals(set: ConvexSet, point: Float64Array, gradient: Float64Array, sizes: Float64Array): Residuals {
    return residualsOf(this, set, point, gradient, sizes);
  }
}

/** A term that is 0, for its maker to fill in. */
export function noTerm(length: number): LogarithmicTerm {
  return new LogarithmicTerm(
    new Float64Array(length),
    new Float64Array(length),
    new Float64Array(length).fill(Infinity),
  );
}
