// Prints the figures of docs/unstored.md for games that are given by their entries.
// Run: npm run build && npx tsx --tsconfig bench/tsconfig.json bench/unstored.ts
import { type EntryMatrix, type MatrixGameSolution, matrixGame, solveSync } from 'saddlepoint';
import { tabulate } from './games.js';
import { processorTime } from './node/processor-time.js';
import { check, median } from './timing.js';
import { polynomial, search, silentDuel, weightedBlotto } from './unstored-games.js';

const OPTIONS = { tolerance: 1e-6, threads: 1, maxSeconds: 60 };

function timed(run: () => MatrixGameSolution): [MatrixGameSolution, seconds: number] {
  const started = processorTime();
  const solution = run();
  check(solution.status === 'converged', solution.status);
  return [solution, (processorTime() - started) / 1000];
}

const GAMES: Record<string, EntryMatrix> = {
  'Blotto, 30 against 25 on five fields': weightedBlotto(30, 25, 5),
  'search in a square': search(1e5),
  'a polynomial on a grid': polynomial(1e6),
};

console.log('| game | size | value | scans | rows played | entries computed | seconds |');
for (const [name, { rows, cols, entry }] of Object.entries(GAMES)) {
  let calls = 0;
  const counted = (i: number, j: number): number => {
    calls++;
    return entry(i, j);
  };
  const [{ value, gradients, row }, seconds] = timed(() =>
    solveSync(matrixGame({ rows, cols, entry: counted }), OPTIONS),
  );
  const share = `${((100 * calls) / rows / cols).toPrecision(2)}%`;
  const cells = [name, `${rows} × ${cols}`, value.toFixed(6), gradients, row.filter(Boolean).length, share];
  console.log(`| ${cells.join(' | ')} | ${seconds.toFixed(1)} |`);
}

const duel = silentDuel(2001);
const pairs = [0, 1, 2].map((): number[] => {
  const table = tabulate(duel.rows, duel.cols, duel.entry);
  return [table, duel].map((payoff): number => timed(() => solveSync(matrixGame(payoff), OPTIONS))[1]);
});
const [stored, onDemand] = [0, 1].map((k: number): number => median(pairs.map((pair: number[]): number => pair[k])));
console.log(
  `Silent duel: ${onDemand.toFixed(2)} s by its entries, ${stored.toFixed(2)} s stored, ratio ${(onDemand / stored).toFixed(2)}`,
);
