import type { Region } from './region.js';

/**
 * A separable convex term h(v) = Σ hᵢ(vᵢ) + slopes·v, which steps take through its proximal map and not its gradient. A
 * weight w > 0 stands for the entropy w·v·log v, and w < 0 for the barrier w·log v. A coordinate with a weight or a slope lies
 * in a box or a slice, and is never negative there.
 */
export interface SeparableTerm<CpuDomain = unknown> {
  readonly weights: Float64Array;
  readonly slopes: Float64Array;
  /** The term brings its own map for the CPU, so that a program with no terms bundles none. */
  onCpu(regions: readonly Region[]): CpuDomain;
}

export function hasWeights({ weights }: SeparableTerm, { start, length }: Region): boolean {
  return weights.subarray(start, start + length).some(Boolean);
}
