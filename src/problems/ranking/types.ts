/** Games between two agents. Several results may name the same pair, in either order. */
export interface MatchResult {
  readonly first: string;
  readonly second: string;
  /** What the first won: 1 for each win and ½ for each draw. */
  readonly score: number;
  readonly games: number;
}

/** Options of `rank`. */
export interface RankOptions {
  /** Seeds the bootstrap. The default is 0. */
  readonly seed?: number;
  /** How many times the bootstrap reweights the games and solves again. The default is 200, and the least is 40. */
  readonly resamples?: number;
  /** Ends the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called after each resample. */
  readonly onProgress?: (progress: RankProgress) => void;
}

/** How far the bootstrap has come. */
export interface RankProgress {
  readonly done: number;
  readonly resamples: number;
}

/** One agent's place in a ranking. */
export interface RankedAgent {
  readonly name: string;
  /** Its probability in the equilibrium of greatest entropy. */
  readonly weight: number;
  /** Its share of wins against that equilibrium: ½ for the best agents, and less for the others. */
  readonly rating: number;
  /** A 95% interval for the rating. */
  readonly interval: readonly [low: number, high: number];
  /** The games that it played against other agents. */
  readonly games: number;
}

/** The result of `rank`. */
export interface Ranking {
  /** The agents by rating, and those of equal rating by weight, best first. */
  readonly ranking: readonly RankedAgent[];
  /** What was assumed or left out, in plain sentences. Show them to the user. */
  readonly warnings: readonly string[];
}
