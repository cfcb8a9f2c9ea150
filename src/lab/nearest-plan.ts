import { CpuTreeplex } from '../backend/cpu/treeplex.js';
import type { Treeplex } from '../backend/treeplex.js';

type Knot = readonly [at: number, addedSlope: number];
/** An increasing piecewise linear function, which is 0 up to its first knot. A sum of two has the knots of both. */
type Ramp = Knot[];

/**
 * The Euclidean projection of v onto a treeplex. From the leaves up, it finds the marginal cost of weight on each choice
 * and on each simplex. From the root down, each simplex then shares its weight so that its choices' marginal costs agree.
 */
export function nearestPlan(treeplex: Treeplex, v: Float64Array): Float64Array {
  const { starts, parents } = treeplex;
  // A choice's marginal cost at weight t is its cost at 0, which is kept apart since it may be huge, plus its ramp at t.
  const costAtZero = v.map((entry: number): number => -entry);
  const ramps = Array.from(v, (): Ramp => [[0, 1]]);
  const weightAtCost: Ramp[] = new Array(v.length);
  const costAtWeight: Ramp[] = new Array(parents.length);
  for (let k = parents.length - 1; k >= 0; k--) {
    const [first, end, parent] = [starts[k], starts[k + 1], parents[k]];
    const least = costAtZero.subarray(first, end).reduce((a: number, b: number): number => Math.min(a, b));
    for (let i = first; i < end; i++) weightAtCost[i] = inverse(ramps[i], costAtZero[i] - least);
    costAtWeight[k] = inverse(weightAtCost.slice(first, end).flat(), 0);
    if (parent < 0) continue;
    costAtZero[parent] += least;
    for (const knot of costAtWeight[k]) ramps[parent].push(knot);
  }
  const plan = new Float64Array(v.length);
  for (let k = 0; k < parents.length; k++) {
    const cost = valueAt(costAtWeight[k], parents[k] < 0 ? 1 : plan[parents[k]]);
    for (let i = starts[k]; i < starts[k + 1]; i++) plan[i] = Math.max(valueAt(weightAtCost[i], cost), 0);
  }
  // This takes the rounding errors out of the flows.
  new CpuTreeplex(treeplex).realize(plan, plan);
  return plan;
}

/** The inverse of offset + ramp, for a ramp whose first knot is at 0. */
function inverse(ramp: Ramp, offset: number): Ramp {
  let [position, value, slope, reciprocal] = [0, offset, 0, 0];
  return ramp
    .sort((a: Knot, b: Knot): number => a[0] - b[0])
    .map(([at, addedSlope]: Knot): Knot => {
      const before = reciprocal;
      value += slope * (at - position);
      slope += addedSlope;
      [position, reciprocal] = [at, 1 / slope];
      return [value, reciprocal - before];
    });
}

function valueAt(ramp: Ramp, t: number): number {
  return ramp.reduce((total: number, [at, slope]: Knot): number => total + slope * Math.max(t - at, 0), 0);
}
