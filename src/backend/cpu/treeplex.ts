import type { Treeplex, TreeplexPasses } from '../treeplex.js';

/** Weights whose sum is below this count as zeros, since dividing by the sum could overflow. */
const LEAST_TOTAL = 1e-290;

export class CpuTreeplex implements TreeplexPasses<Float64Array> {
  constructor(private readonly treeplex: Treeplex) {}

  realize(out: Float64Array, weights: Float64Array): void {
    const { starts, parents } = this.treeplex;
    for (let k = 0, start = 0; k < parents.length; k++) {
      const end = starts[k + 1];
      const reach = parents[k] < 0 ? 1 : out[parents[k]];
      let total = 0;
      for (let i = start; i < end; i++) total += weights[i];
      const even = total <= LEAST_TOTAL ? 1 : 0;
      const share = reach / (total + even * (end - start));
      for (let i = start; i < end; i++) out[i] = share * (weights[i] + even);
      start = end;
    }
  }

  regrets(costs: Float64Array, weights: Float64Array): void {
    const { starts, parents } = this.treeplex;
    for (let k = parents.length - 1, end = starts[k + 1]; k >= 0; k--) {
      const start = starts[k];
      let total = 0;
      let weighted = 0;
      let plain = 0;
      for (let i = start; i < end; i++) {
        total += weights[i];
        weighted += weights[i] * costs[i];
        plain += costs[i];
      }
      const even = total <= LEAST_TOTAL ? 1 : 0;
      const expected = (weighted + even * plain) / (total + even * (end - start));
      for (let i = start; i < end; i++) costs[i] = expected - costs[i];
      if (parents[k] >= 0) costs[parents[k]] += expected;
      end = start;
    }
  }
}
