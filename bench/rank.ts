// Prints the figures of docs/ranking.md. The argument is the number of tournaments for each cell of the coverage table.
// Run: npm run build && npx tsx --tsconfig bench/tsconfig.json bench/rank.ts 15
import * as library from 'saddlepoint';
import { readResults } from 'saddlepoint/io';
import { randomStream } from '../src/base/random.js';
import { processorTime } from './node/processor-time.js';
import { coverage, FIELDS } from './rank-coverage.js';

const random = randomStream(1);
const trials = Number(process.argv[2] ?? 15);

/** A log of a million games among 100 agents, whose log odds span `spread`. */
function arenaLog(spread: number): Uint8Array {
  const lines = Array.from({ length: 1e6 }, () => {
    const a = Math.floor(100 * random());
    const b = (a + 1 + Math.floor(99 * random())) % 100;
    const winner = random() < 1 / (1 + Math.exp((spread * (a - b)) / 100)) ? 'model_a' : 'model_b';
    return `agent-${a},agent-${b},${random() < 0.1 ? 'tie (bothbad)' : winner}`;
  });
  return new TextEncoder().encode(`model_a,model_b,winner\n${lines.join('\n')}\n`);
}

for (const spread of [3, 0]) {
  const file = arenaLog(spread);
  const started = processorTime();
  const { results } = await readResults(file);
  const read = processorTime();
  await library.rank(results);
  const [reading, ranking] = [read - started, processorTime() - read].map((time) => (time / 1000).toFixed(1));
  console.log(`100 agents, 1e6 games, spread ${spread}: ${reading} s to read, ${ranking} s to rank`);
}

const percent = (share: number): string => (Number.isNaN(share) ? '–' : (100 * share).toFixed(0));
for (const [name, field] of trials > 0 ? Object.entries(FIELDS) : []) {
  const cells = [];
  for (const games of [1, 5, 100]) {
    const { inside, outside, width } = await coverage(library, field, games, { trials, random });
    cells.push(`${percent(inside)} / ${percent(outside)} (${width.toFixed(2)})`);
  }
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}
