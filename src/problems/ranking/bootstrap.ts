import type { Pairing } from './tournament.js';

type Random = () => number;

/** An interval leaves out this share of the resamples on either side. */
const TAIL = 0.025;
/** Each pair gets this much of a win and of a loss (Jeffreys's prior), or a record of 3–0 would seem certain. */
const PRIOR_GAMES = 0.5;

/**
 * A pair's share of wins after each game gets a random exponential weight: Rubin's Bayesian bootstrap. The weights of k
 * games add up to a gamma variate of shape k, so the cost does not grow with the games.
 */
export function resampledRate(
  { score, games, draws }: Pick<Pairing, 'score' | 'games' | 'draws'>,
  random: Random,
): number {
  const won = gamma(score - draws / 2 + PRIOR_GAMES, random);
  const lost = gamma(games - score - draws / 2 + PRIOR_GAMES, random);
  const drawn = gamma(draws, random);
  return (won + drawn / 2) / (won + drawn + lost);
}

/** A share of wins that a pair that never met may have. The prediction counts as one game, so an even one leaves all rates equally likely. */
export function resampledPrediction(rate: number, random: Random): number {
  return resampledRate({ score: rate, games: 1, draws: 0 }, random);
}

/**
 * The narrowest interval centred on the rating that holds the middle 95% of its resamples, cut to the possible ratings.
 * Noise moves a rating to one side, and moves the resamples further that way, so their own range would often miss.
 */
export function intervalAround(rating: number, resampled: Float64Array): [low: number, high: number] {
  const sorted = resampled.toSorted();
  const outside = Math.max(Math.floor(TAIL * (sorted.length + 1)) - 1, 0);
  const reach = Math.max(rating - sorted[outside], sorted[sorted.length - 1 - outside] - rating);
  return [Math.max(rating - reach, 0), Math.min(rating + reach, 0.5)];
}

/** A gamma variate of scale 1, by the method of Marsaglia and Tsang (2000). */
function gamma(shape: number, random: Random): number {
  if (shape <= 0) return 0;
  if (shape < 1) return gamma(shape + 1, random) * (1 - random()) ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const v = (1 + normal / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(1 - random()) < normal ** 2 / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
