import { InputError } from '../../base/errors.js';
import { mention, message } from '../../base/message.js';
import { randomStream } from '../../base/random.js';
import { checkFunction, checkKeys, describe } from '../../input/checks.js';
import { readOptions } from '../../solve/options.js';
import { pause, pauseIsDue, perform } from '../../solve/state/process.js';
import { intervalAround, resampledPrediction, resampledRate } from './bootstrap.js';
import { predictUnmet } from './bradley-terry.js';
import { advantages, mostEvenEquilibrium, onlyEquilibrium, RESOLUTION, ratingsAgainst } from './equilibrium.js';
import { inQuotes, listed, type Pairing, poolResults, type Tournament } from './tournament.js';
import type { MatchResult, RankedAgent, Ranking, RankOptions } from './types.js';

/** With fewer than the least, 2.5% of the resamples would be less than one. */
export const RESAMPLES = { usual: 200, least: 40 } as const;

/**
 * Ranks agents from the results of their games. The games are pooled by pair, and each agent is rated by its share of
 * wins against the equilibrium of greatest entropy (Balduzzi and others, 2018), which many weak agents cannot sway.
 * @throws InputError for bad input, and if the agents fall into groups that never played each other.
 */
export async function rank(results: readonly MatchResult[], options: RankOptions = {}): Promise<Ranking> {
  const { seed, resamples, signal, onProgress } = readRankOptions(options);
  const warnings: string[] = [];
  const tournament = poolResults(results, warnings);
  const { names, met } = tournament;
  const predictions = await perform(predictUnmet(tournament));
  if (predictions.length > 0) warnings.push(unmetWarning(tournament, predictions));
  const observed = met.map(({ score, games }: Pairing): number => score / games);
  const game = advantages(tournament, observed, predictions);
  const weights = await mostEvenEquilibrium(game, signal);
  const ratings = ratingsAgainst(game, weights);

  const random = randomStream(seed);
  const resampled = names.map((): Float64Array => new Float64Array(resamples));
  for (let k = 0; k < resamples; k++) {
    if (pauseIsDue()) await pause();
    const drawn = advantages(
      tournament,
      met.map((pairing: Pairing): number => resampledRate(pairing, random)),
      predictions.map((prediction: number): number => resampledPrediction(prediction, random)),
    );
    const drawnRatings = ratingsAgainst(drawn, await onlyEquilibrium(drawn, signal));
    for (const [i, rating] of drawnRatings.entries()) resampled[i][k] = rating;
    onProgress?.({ done: k + 1, resamples });
  }

  const played = new Float64Array(names.length);
  for (const { i, j, games } of met) {
    played[i] += games;
    played[j] += games;
  }
  const ranking = names.map(
    (name: string, i: number): RankedAgent => ({
      name,
      weight: weights[i],
      rating: ratings[i],
      interval: intervalAround(ratings[i], resampled[i]),
      games: played[i],
    }),
  );
  return { ranking: ranking.sort(bestFirst), warnings };
}

function readRankOptions(options: RankOptions): RankOptions & { readonly seed: number; readonly resamples: number } {
  checkKeys('rank', options, ['seed', 'resamples', 'signal', 'onProgress']);
  const { resamples = RESAMPLES.usual, onProgress } = options;
  const { seed, signal } = readOptions('rank', { seed: options.seed, signal: options.signal });
  if (onProgress !== undefined) checkFunction('onProgress', onProgress, 'of one argument');
  if (!(Number.isInteger(resamples) && resamples >= RESAMPLES.least))
    throw new InputError(
      message`${mention('resamples')} is ${describe(resamples)}. Give a whole number, ${RESAMPLES.least} or more.`,
    );
  return { seed, resamples, signal, onProgress };
}

function bestFirst(a: RankedAgent, b: RankedAgent): number {
  const lead = (key: 'rating' | 'weight'): number => Math.round(b[key] / RESOLUTION) - Math.round(a[key] / RESOLUTION);
  return lead('rating') || lead('weight');
}

function unmetWarning({ names, met, unmet }: Tournament, predictions: readonly number[]): string {
  const pairs = unmet.map(
    ({ i, j }: Pairing, k: number): string =>
      `${inQuotes(names[i])} against ${inQuotes(names[j])} ${predictions[k].toFixed(2)}`,
  );
  return `${unmet.length} of the ${met.length + unmet.length} pairs never met. Their win rates were assumed to be what the other games predict (a Bradley–Terry fit): ${listed(pairs)}. The intervals treat these rates as very uncertain.`;
}
