import { project } from '../sets/set.js';
import { simplex } from '../sets/simplex.js';

/** A subgame has at most this many strategies for each player, and so a support of half as many. */
export const MOST_STRATEGIES: number = 4096;
/** A round adds this many replies, and one more for each strategy that is played. */
const LEAST_ADDED = 16;
/** The room for idle strategies grows with the rounds, so that dropping them cannot make the method cycle. */
const ROOM = { least: 256, perPlayed: 4, perRound: 8 };
/** A start that is no subgame's solution keeps only this many strategies. */
const THINNED = 32;

/**
 * One player's strategies in the subgame of a double oracle (McMahan, Gordon and Blum, 2003). Each round solves the
 * subgame, scans all strategies against its solution, and adds replies that do better than any in the subgame.
 */
export class StrategyPool {
  /** The round in which each strategy was last played or added. */
  private readonly lastUsed = new Map<number, number>();
  private round = 0;
  /** The size of the latest support. */
  played = 0;

  constructor(private readonly random: () => number) {}

  get strategies(): number[] {
    return [...this.lastUsed.keys()];
  }

  /** Takes in a mixed strategy and every strategy's cost. Returns whether a reply gains more than `noise`. */
  extend(weights: Float64Array, costs: Float64Array, noise: number): boolean {
    const { lastUsed } = this;
    const support = supportOf(weights);
    this.played = support.length;
    this.round++;
    for (const i of support) lastUsed.set(i, this.round);
    let bar = Infinity;
    for (const i of lastUsed.keys()) bar = Math.min(bar, costs[i] - noise);
    const replies = betterReplies(costs, bar, LEAST_ADDED + this.played, this.random());
    for (const i of replies) lastUsed.set(i, this.round);
    this.dropIdle(costs);
    return replies.length > 0;
  }

  private dropIdle(costs: Float64Array): void {
    const { lastUsed } = this;
    const room = Math.min(ROOM.least + ROOM.perPlayed * this.played + ROOM.perRound * this.round, MOST_STRATEGIES);
    if (lastUsed.size <= room) return;
    const byPromise = [...lastUsed].sort(([i, a], [j, b]): number => b - a || costs[i] - costs[j]);
    for (const [i, used] of byPromise.slice(room)) if (used < this.round) lastUsed.delete(i);
  }
}

/**
 * The best reply, and up to `count` others that cost less than `bar`, drawn at even steps of their cumulative gain. The
 * top replies alone would often be neighbours that are all alike, and the subgame would move by one strategy a round.
 */
function betterReplies(costs: Float64Array, bar: number, count: number, phase: number): number[] {
  let [best, total] = [0, 0];
  for (let i = 0; i < costs.length; i++) {
    if (costs[i] < costs[best]) best = i;
    if (costs[i] < bar) total += bar - costs[i];
  }
  if (total === 0) return [];
  const replies = [best];
  for (let i = 0, passed = phase; i < costs.length; i++) {
    if (!(costs[i] < bar)) continue;
    passed += count * ((bar - costs[i]) / total);
    if (passed < 1) continue;
    replies.push(i);
    passed %= 1;
  }
  return replies;
}

export function supportOf(weights: Float64Array): number[] {
  const support: number[] = [];
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) support.push(i);
  return support;
}

export function countPlayed(weights: Float64Array): number {
  let count = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) count++;
  return count;
}

export function weightsOn(weights: Float64Array, strategies: readonly number[]): Float64Array {
  return Float64Array.from(strategies, (i: number): number => weights[i]);
}

/** A subgame's weights as a strategy of the whole game. */
export function spreadOut(weights: Float64Array, strategies: readonly number[], length: number): Float64Array {
  const whole = new Float64Array(length);
  for (const [k, i] of strategies.entries()) whole[i] = weights[k];
  return whole;
}

/** The nearest mixed strategy on the given support. A projection onto the whole simplex could give weight to every strategy. */
export function projectedOn(weights: Float64Array, support: readonly number[]): Float64Array {
  return spreadOut(project(simplex(support.length), weightsOn(weights, support)), support, weights.length);
}

/** A mixed strategy near the given weights that is cheap to scan. With no positive weight it is the middle strategy. */
export function thinStart(weights: Float64Array): Float64Array {
  const count = countPlayed(weights);
  if (count === 0) return projectedOn(weights, [weights.length >> 1]);
  if (count <= MOST_STRATEGIES / 2) return projectedOn(weights, supportOf(weights));
  const heaviest = Array.from({ length: THINNED }, (_: unknown, part: number): number => {
    let best = Math.floor((part * weights.length) / THINNED);
    for (let i = best; i < Math.floor(((part + 1) * weights.length) / THINNED); i++)
      if (weights[i] > weights[best]) best = i;
    return best;
  });
  return projectedOn(weights, heaviest);
}
