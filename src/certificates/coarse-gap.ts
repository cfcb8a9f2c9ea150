/** About this many payoffs show what most are like. */
const SAMPLED = 1000;

/** An odd stride, which samples a large matrix across its columns. */
export function samplingStride(count: number): number {
  return Math.floor(count / SAMPLED) | 1;
}

/** A warning if the gap is above a thousandth of most nonzero payoffs: one huge payoff makes a default tolerance coarse. */
export function coarseGapWarning(gap: number, payoffs: Float64Array): string[] {
  let votes = 0;
  for (let k = 0, stride = samplingStride(payoffs.length); k < payoffs.length; k += stride)
    if (payoffs[k] !== 0) votes += Math.abs(payoffs[k]) < 1e3 * gap ? 1 : -1;
  return votes > 0
    ? ['The gap is large beside most payoffs, because a few are so much larger. Make those milder.']
    : [];
}
