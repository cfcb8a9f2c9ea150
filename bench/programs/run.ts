// npm run bench:programs -- FOLDER [SOLVER...]: quadratic programs as their Lagrangians in JSON, with values.json.
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { type QuadraticGameOptions, quadraticGame, solve } from 'saddlepoint';
import { readGame } from 'saddlepoint/io';
import { loadHighs } from '../peers.js';
import { digits, duration, publish, saveJson, table } from '../report.js';
import { programWithHighs } from './highs.js';
import { type Outcome, programOf, withFarBounds } from './program.js';
import { loadScs, programWithScs } from './scs.js';

const SECONDS = 2;
/** Of the geometric mean of time, in which a program that is not solved counts as the time limit. */
const SHIFT_MILLISECONDS = 10;

const [folder, ...asked] = process.argv.slice(2);
if (!folder) throw new Error('Give the folder of programs: npm run bench:programs -- FOLDER');
const known: Record<string, { value: number; scale: number }> = JSON.parse(
  readFileSync(join(folder, 'values.json'), 'utf8'),
);
const [highs, scs] = [await loadHighs(), await loadScs()];

const SOLVERS: Record<string, (game: QuadraticGameOptions) => Outcome | Promise<Outcome>> = {
  async saddlepoint(game: QuadraticGameOptions): Promise<Outcome> {
    const { status, value } = await solve(quadraticGame(game), { maxSeconds: SECONDS });
    return { status: status === 'converged' ? 'solved' : 'other', value };
  },
  'saddlepoint, no bound written as 1e20': (game: QuadraticGameOptions): Outcome | Promise<Outcome> =>
    SOLVERS.saddlepoint(withFarBounds(game, 1e20)),
  'saddlepoint, no bound written as 1e30': (game: QuadraticGameOptions): Outcome | Promise<Outcome> =>
    SOLVERS.saddlepoint(withFarBounds(game, 1e30)),
  'scs-solver, 1e-4': (game: QuadraticGameOptions): Outcome => programWithScs(scs, programOf(game), SECONDS, 1e-4),
  'scs-solver, 1e-6': (game: QuadraticGameOptions): Outcome => programWithScs(scs, programOf(game), SECONDS, 1e-6),
  highs: (game: QuadraticGameOptions): Outcome => programWithHighs(highs, programOf(game), SECONDS),
};

interface Result {
  readonly program: string;
  readonly verdict: 'right' | 'wrong' | 'unsolved';
  readonly milliseconds: number;
}

const results: Record<string, Result[]> = {};
for (const file of readdirSync(folder).filter((name: string): boolean => name.split('.')[0] in known)) {
  const program = file.split('.')[0];
  const read = await readGame(readFileSync(join(folder, file)), { name: file });
  if (read.kind !== 'quadratic') throw new Error(`${file} is not a quadratic game.`);
  for (const name of asked.length > 0 ? asked : Object.keys(SOLVERS)) {
    const started = performance.now();
    const { status, value } = await SOLVERS[name](read.game);
    const milliseconds = performance.now() - started;
    const right = Math.abs(value - known[program].value) <= 1e-4 * known[program].scale;
    const verdict =
      status !== 'solved' || (right && milliseconds > 1000 * SECONDS) ? 'unsolved' : right ? 'right' : 'wrong';
    results[name] = [...(results[name] ?? []), { program, verdict, milliseconds }];
    console.log(program, name, verdict, duration(milliseconds));
  }
}

const rows = Object.entries(results).map(([name, all]: [string, Result[]]): string[] => {
  const count = (verdict: Result['verdict']): number =>
    all.filter((result: Result): boolean => result.verdict === verdict).length;
  let logs = 0;
  for (const { verdict, milliseconds } of all)
    logs += Math.log((verdict === 'right' ? milliseconds : 1000 * SECONDS) + SHIFT_MILLISECONDS);
  return [
    name,
    `${count('right')} of ${all.length}`,
    digits(count('wrong')),
    duration(Math.exp(logs / all.length) - SHIFT_MILLISECONDS),
  ];
});
const markdown = table(['solver', 'right', 'called solved, but wrong', 'shifted geometric mean'], rows);
saveJson('programs', results);
if (asked.length > 0) console.log(markdown);
else
  publish(
    'benchmarks.md',
    'programs',
    `${markdown}\n\n${cpus()[0].model.trim()}, ${cpus().length} cores; Node ${process.version}.`,
  );
