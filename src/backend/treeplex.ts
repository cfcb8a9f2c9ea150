/**
 * Simplices that hang from each other's coordinates: those of each one sum to its parent, or to 1 if it has none. A
 * point is a realisation plan, which gives each sequence of choices its probability.
 */
export interface Treeplex {
  /** Simplex k has the coordinates from starts[k] up to starts[k + 1]. */
  readonly starts: Uint32Array;
  /** Each simplex's parent coordinate, or −1 for none. Simplices are listed level by level, from the root. */
  readonly parents: Int32Array;
}

/** A treeplex on a back end. Weights are nonnegative, and each simplex chooses in proportion to them, or evenly. */
export interface TreeplexPasses<Vec> {
  /** out = the realisation plan of the weights. `out` may be `weights`. */
  realize(out: Vec, weights: Vec): void;
  /** Turns costs into regrets, in place: the expected cost to go of a choice's simplex, less the choice's own. */
  regrets(costs: Vec, weights: Vec): void;
}

export function loneSimplex(n: number): Treeplex {
  return { starts: Uint32Array.of(0, n), parents: Int32Array.of(-1) };
}

/** Returns the depth of each simplex, which is the number of simplices above it. */
export function levelsOf({ starts, parents }: Treeplex): Uint32Array {
  const below = new Uint32Array(starts[parents.length]);
  return Uint32Array.from(parents, (parent: number, k: number): number => {
    const level = parent < 0 ? 0 : below[parent];
    below.fill(level + 1, starts[k], starts[k + 1]);
    return level;
  });
}
