import { type RankedAgent, type Ranking, type RankOptions, rank } from '../index.js';
import { type ReadResultsOptions, readResults } from '../io/index.js';
import { count } from '../io/messages.js';
import { EXIT } from './exit-codes.js';
import type { RunFlags } from './flags.js';
import { nameOf, readInput } from './input.js';
import { columns } from './listing.js';
import { ProgressLine } from './progress.js';
import { checkDestinations, saveFiles } from './save.js';
import { csv, isCsvName, markedForExcel } from './saved-result.js';
import { printable, printLines, warn } from './terminal.js';

type RankFlags = ReadResultsOptions & Pick<RankOptions, 'seed' | 'resamples'> & Pick<RunFlags, 'json' | 'output'>;

/** `saddlepoint rank` */
export async function rankCommand(path: string, flags: RankFlags): Promise<void> {
  const { seed, resamples, json, output, ...reading } = flags;
  await checkDestinations(path, { output });
  const contents = await readInput(path, flags.format);
  const [line, started] = [new ProgressLine(process.stderr), performance.now()];
  line.draw('reading the results');
  const { results, notes } = await readResults(contents, { ...reading, name: nameOf(path) }).finally(() =>
    line.clear(),
  );
  for (const note of notes) warn('note', note);
  const ranked = await rank(results, {
    seed,
    resamples,
    onProgress: (progress) =>
      line.show(`intervals: resample ${progress.done} of ${progress.resamples}`, (performance.now() - started) / 1000),
  }).finally(() => line.clear());

  const asJson = `${JSON.stringify({ ...ranked, notes })}\n`;
  const saved = await saveFiles({ output }, { output: (name) => (isCsvName(name) ? rankingCsv(ranked) : asJson) });
  if (json) process.stdout.write(asJson);
  else printLines(summary(ranked));
  for (const warning of ranked.warnings) warn('warning', warning);
  if (!saved.isComplete) process.exitCode = EXIT.failed;
}

/** The name comes last, so that the columns line up whatever script the names are in. */
function summary({ ranking }: Ranking): string[] {
  const played = ranking.reduce((sum, { games }) => sum + games, 0) / 2;
  const cellsOf = ({ name, rating, interval, weight, games }: RankedAgent): string[] => [
    rating.toFixed(3),
    interval.map((end) => end.toFixed(3)).join(' to '),
    weight.toFixed(4),
    String(games),
    name,
  ];
  return [
    `${ranking.length} players, ${count(played, 'game')}. A rating is the share of wins against the equilibrium; 0.5 is the best.`,
    '',
    ...columns([['rating', '95% interval', 'weight', 'games', 'name'], ...ranking.map(cellsOf)]),
  ];
}

function rankingCsv({ ranking }: Ranking): string {
  const rows = ranking.map(({ name, weight, rating, interval, games }) => [
    printable(name),
    weight,
    rating,
    ...interval,
    games,
  ]);
  return markedForExcel(csv(['name', 'weight', 'rating', 'low', 'high', 'games'], rows));
}
