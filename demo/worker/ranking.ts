import { type Ranking, type RankProgress, rank } from 'saddlepoint';
import { type ReadResultsOptions, type ResultsFile, readResults } from 'saddlepoint/io';
import type { Context } from './context.js';
import { bytesOf } from './game.js';

/** Ranks the players in a pasted text or a file. */
export async function ranking(
  { source, options }: { readonly source: string | File; readonly options: ReadResultsOptions },
  { signal, report }: Context<RankProgress>,
): Promise<Ranking & Omit<ResultsFile, 'results'>> {
  const { results, notes, mentions } = await (typeof source === 'string'
    ? readResults(source, options)
    : readResults(await bytesOf(source), { ...options, name: source.name }));
  return { ...(await rank(results, { signal, onProgress: report })), notes, mentions };
}
