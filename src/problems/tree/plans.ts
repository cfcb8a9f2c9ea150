import { unitNear } from '../../backend/cpu/operand.js';
import { CpuTreeplex } from '../../backend/cpu/treeplex.js';
import { largest, scaled } from '../../backend/cpu/vectors.js';
import type { Treeplex } from '../../backend/treeplex.js';
import { complete } from '../../base/task.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { nonnegative } from '../../sets/box.js';
import type { ConvexSet } from '../../sets/set.js';

/** Returns the set of a player's realisation plans. */
export function plansOf(treeplex: Treeplex): ConvexSet {
  const n = treeplex.starts[treeplex.parents.length];
  const passes = new CpuTreeplex(treeplex);
  const mostChoices = -bestResponse(treeplex, new Float64Array(n).fill(-1))[0];
  return {
    ...nonnegative(n),
    diameter: Math.sqrt(2 * (mostChoices - 1)),
    // The weights are scaled first, so that no sum overflows.
    retract: (v: Float64Array): void => passes.realize(v, scaled(1 / unitNear(largest(v) || 1), v)),
    // The gain is summed as each choice's probability times its loss against the best one, so nothing cancels.
    descent(point: Float64Array, gradient: Float64Array): number {
      const { starts } = treeplex;
      const toGo = gradient.slice();
      const least = bestResponse(treeplex, toGo);
      let gain = 0;
      for (let k = 0; k < least.length; k++)
        for (let i = starts[k]; i < starts[k + 1]; i++) gain += point[i] * (toGo[i] - least[k]);
      return gain;
    },
  };
}

/** Returns each simplex's least cost to go. Each coordinate's cost becomes its cost to go, in place. */
export function bestResponse({ starts, parents }: Treeplex, costs: Float64Array): Float64Array {
  const least = new Float64Array(parents.length);
  for (let k = parents.length - 1; k >= 0; k--) {
    let best = costs[starts[k]];
    for (let i = starts[k] + 1; i < starts[k + 1]; i++) best = Math.min(best, costs[i]);
    least[k] = best;
    if (parents[k] >= 0) costs[parents[k]] += best;
  }
  return least;
}

/** Returns the plans as a polyhedron. Each simplex has a row, scaled by `unit`: it sums to its parent, or to 1. */
export function asPolyhedron({ starts, parents }: Treeplex, unit: number): ConvexSet {
  const n = starts[parents.length];
  const flows = (visit: Visit): undefined => {
    for (let k = 0; k < parents.length; k++) {
      for (let i = starts[k]; i < starts[k + 1]; i++) visit(k, i, unit);
      if (parents[k] >= 0) visit(k, parents[k], -unit);
    }
  };
  const sums = Float64Array.from(parents, (parent: number): number => (parent < 0 ? unit : 0));
  const matrix = complete(assembleSparse(parents.length, n, flows));
  return { ...nonnegative(n), rows: [{ start: 0, matrix, lower: sums, upper: sums }] };
}
