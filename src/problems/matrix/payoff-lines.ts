import type { Task } from '../../base/task.js';
import type { PacedCalls } from '../../input/entries.js';

/** A scan takes this many of a player's strategies at a time, so that its sums stay in the processor's cache. */
const BLOCK = 2 ** 13;
/** The rounding error of a sum, relative to its terms. */
const ROUNDING = 4 * Number.EPSILON;

/** The strategies that a player plays, in rising order, and their weights. */
export interface Mix {
  readonly strategies: readonly number[];
  readonly weights: Float64Array;
}

/** What a scan finds for one player. All payoffs in it are measured from the scan's level. */
export interface Scanned {
  /** The mean payoff of each of the player's strategies, times the player's sign. */
  readonly costs: Float64Array;
  /** How much of the player's regret rounding may hide. */
  noise: number;
  /** The least size of a payoff that is more than the level's rounding. */
  finest: number;
  /** Among the pairs that are played: the largest size of a payoff, and the largest and the sum of size times probability. */
  widest: number;
  weightiest: number;
  terms: number;
}

/** A line holds the payoffs of all of one player's strategies against one of the opponent's. Recent lines are kept. */
export class PayoffLines {
  /** The lines by the opponent's strategy, with the least recently used first. */
  private readonly kept = new Map<number, Float64Array>();

  constructor(
    private readonly length: number,
    /** 1 for the player who pays, and −1 for the one who wins. */
    private readonly sign: number,
    private readonly payoff: (own: number, other: number) => number,
    private readonly calls: PacedCalls,
    private readonly mostKeptEntries: number,
  ) {}

  /** Scans all of the player's strategies against the opponent's mix. Taking `level` off first keeps an offset out of the sums. */
  *scan(own: Mix, other: Mix, level: number): Task<Scanned> {
    const { length, payoff } = this;
    const known = other.strategies.map((strategy: number): boolean => this.kept.has(strategy));
    const lines = this.roomFor(other.strategies);
    const costs = new Float64Array(length);
    const found: Scanned = { costs, noise: 0, finest: Infinity, widest: 0, weightiest: 0, terms: 0 };
    const [scratch, sizes] = [0, 1].map((): Float64Array => new Float64Array(Math.min(BLOCK, length)));
    let [least, leastPossible] = [Infinity, Infinity];
    for (let start = 0, first = 0; start < length; start += BLOCK) {
      const end = Math.min(start + BLOCK, length);
      let last = first;
      while (own.strategies[last] < end) last++;
      const sums = costs.subarray(start, end);
      sizes.fill(0);
      for (const [k, strategy] of other.strategies.entries()) {
        const part = lines[k]?.subarray(start, end) ?? scratch.subarray(0, end - start);
        if (!known[k]) yield* this.calls.fill(part, (i: number): number => payoff(start + i, strategy));
        found.finest = Math.min(found.finest, accumulate(sums, sizes, this.sign * other.weights[k], part, level));
        for (let p = first; p < last; p++) {
          const size = Math.abs(part[own.strategies[p] - start] - level);
          const share = own.weights[p] * other.weights[k] * size;
          found.widest = Math.max(found.widest, size);
          found.weightiest = Math.max(found.weightiest, share);
          found.terms += share;
        }
      }
      for (let i = 0; i < sums.length; i++) {
        least = Math.min(least, sums[i]);
        leastPossible = Math.min(leastPossible, sums[i] - ROUNDING * sizes[i]);
      }
      first = last;
      yield;
    }
    for (const [k, line] of lines.entries()) if (line) this.kept.set(other.strategies[k], line);
    found.noise = least - leastPossible + ROUNDING * found.terms;
    return found;
  }

  /** Takes the strategies' lines out of the store, and finds room for the missing ones while there is any. */
  private roomFor(strategies: readonly number[]): (Float64Array | undefined)[] {
    const { kept, length } = this;
    let unused = Math.floor(this.mostKeptEntries / length) - kept.size;
    const take = (strategy: number): Float64Array | undefined => {
      const line = kept.get(strategy);
      kept.delete(strategy);
      return line;
    };
    return strategies
      .map(take)
      .map(
        (line: Float64Array | undefined): Float64Array | undefined =>
          line ?? (unused-- > 0 ? new Float64Array(length) : take(kept.keys().next().value ?? -1)),
      );
  }
}

/** Adds weight·(line − level) to the sums, and its magnitude to the sizes. Returns the least difference that is more than rounding. */
function accumulate(
  sums: Float64Array,
  sizes: Float64Array,
  weight: number,
  line: Float64Array,
  level: number,
): number {
  const blur = ROUNDING * Math.abs(level);
  let finest = Infinity;
  for (let i = 0; i < sums.length; i++) {
    const difference = line[i] - level;
    const size = Math.abs(difference);
    sums[i] += weight * difference;
    sizes[i] += Math.abs(weight) * size;
    if (size < finest && size > blur) finest = size;
  }
  return finest;
}
