// Prints JSON: one game of the structured collection on default options, by iterating alone, and by highs.
import { matrixGame, type SolveOptions, solve } from 'saddlepoint';
import { anew, type Dense, plainGap } from '../games.js';
import { type HighsOptions, loadHighs, solveWithHighs } from '../peers.js';
import { STRUCTURED_GAMES } from '../structured-games.js';
import { check, medianTime } from '../timing.js';

/** A time is in milliseconds. If the solver gave no answer in that time, it is only a lower bound. */
export interface Timed {
  readonly time: number;
  readonly answered: boolean;
}

export interface Contest {
  readonly ours: number;
  readonly how: string;
  readonly alone: Timed;
  readonly highs: Timed & { readonly setting: string };
}

const SETTINGS: Record<string, HighsOptions> = {
  'interior point': { solver: 'ipm', run_crossover: 'off' },
  'dual simplex': { solver: 'simplex' },
  'primal simplex': { solver: 'simplex', simplex_strategy: 4 },
};
/** The peer's answer counts at this gap, relative to the range of the payoffs. Ours must reach the default of 1e-8. */
const PEER_GAP = 1e-6;
/** The peer and the iterations are stopped at these multiples of our time, which are beyond their targets. */
const PATIENCE = { highs: 40, alone: 2 };

async function contest(game: Dense): Promise<Contest> {
  const range = game.data.reduce((a, b) => Math.max(a, b)) - game.data.reduce((a, b) => Math.min(a, b));
  const run = (options: SolveOptions) => solve(matrixGame(anew(game)), { threads: 1, ...options });
  const solution = await run({});
  check(solution.status === 'converged' && plainGap(game, solution) <= 1e-8 * range, solution.status);
  const ours = await medianTime((): unknown => run({}), 2000);
  const started = performance.now();
  const { status } = await run({ method: solution.method, maxSeconds: (PATIENCE.alone * ours) / 1000 });
  const alone = { time: performance.now() - started, answered: status === 'converged' };
  const highs = await fastestSetting(game, PEER_GAP * range, PATIENCE.highs * ours);
  return { ours, how: solution.finish ?? solution.method, alone, highs };
}

async function fastestSetting(game: Dense, gap: number, limit: number): Promise<Contest['highs']> {
  const peer = await loadHighs();
  let best = { time: limit, answered: false, setting: '' };
  for (const [setting, options] of Object.entries(SETTINGS)) {
    const started = performance.now();
    const found = solveWithHighs(peer, game, { ...options, presolve: 'off', time_limit: best.time / 1000 });
    const time = performance.now() - started;
    if (time < best.time && plainGap(game, found) <= gap) best = { time, answered: true, setting };
  }
  return best;
}

const [name, side] = process.argv.slice(2);
console.log(JSON.stringify(await contest(STRUCTURED_GAMES[name](Number(side)))));
