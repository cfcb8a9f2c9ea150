import { dot, entrywise, largest } from '../backend/cpu/vectors.js';
import { type AffineGame, absoluteField } from '../problems/affine-game.js';
import type { Magnitudes } from '../problems/model.js';
import { bothOf, type Evaluation, type Point, SIDES, type Side } from '../problems/point.js';
import { project } from '../sets/set.js';

/** A sum that cancels, or whose terms vanish, is judged against this share of its terms, or of typical ones. */
const CANCELLED = 1e-4;
/** Terms count as at most this many times the data. A point that runs away has huge terms, and is no solution for it. */
const RUNAWAY = 1e4;

/** The magnitudes of a quadratic game, given the units that equilibrate it. */
export function affineMagnitudes(game: AffineGame, units: Point): (at: Evaluation) => Magnitudes {
  const { sets, linear } = game;
  const count = sets.x.dimension + sets.y.dimension;
  const nearest = absoluteField(
    game,
    bothOf((side: Side): Float64Array => project(sets[side], new Float64Array(sets[side].dimension))),
  );
  const data = Math.max(largest(entrywise(nearest.x, units.x)), largest(entrywise(nearest.y, units.y)));
  const ceiling = sets.x.diameter + sets.y.diameter < Infinity ? Infinity : RUNAWAY * data || Infinity;
  return (at: Evaluation): Magnitudes => {
    const field = absoluteField(game, at);
    let [typical, totals, terms] = [0, 0, 0];
    const working = { x: 0, y: 0 };
    for (const side of SIDES) {
      const [point, linearPart] = [at[side], dot(at[side], linear[side])];
      totals += Math.abs(linearPart) + Math.abs(dot(point, at.field[side]) - linearPart);
      for (let i = 0; i < point.length; i++) {
        typical += Math.abs(point[i]) / units[side][i] / count;
        terms += Math.abs(point[i]) * Math.min(field[side][i], ceiling / units[side][i]);
      }
      working[side] = largest(linear[side]) > 0 ? dot(field[side], units[side]) / point.length : Infinity;
    }
    // One player's coordinates can dwarf the other's, and must not excuse the residuals that they do not enter.
    const floors = bothOf((side: Side): number => CANCELLED * Math.min(typical, working[side], ceiling));
    for (const side of SIDES) {
      const [sizes, unit] = [field[side], units[side]];
      for (let i = 0; i < sizes.length; i++) sizes[i] = Math.min(sizes[i] + floors[side] / unit[i], ceiling / unit[i]);
    }
    return { field, value: totals + CANCELLED * terms + floors.x * floors.y };
  };
}
