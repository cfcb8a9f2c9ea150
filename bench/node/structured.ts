// Prints JSON: one game of the structured collection on default options, by iterating alone, and by highs.
import { matrixGame, type Problem } from 'saddlepoint';
import { anew, type Dense, plainGap } from '../games.js';
import { type HighsOptions, loadHighs, solveWithHighs } from '../peers.js';
import { STRUCTURED_GAMES } from '../structured-games.js';
import { check } from '../timing.js';
import { type AgainstIterating, againstIterating, processorTime, type Timed } from './processor-time.js';

export interface Contest extends AgainstIterating {
  readonly highs: Timed & { readonly setting: string };
}

const SETTINGS: Record<string, HighsOptions> = {
  'interior point': { solver: 'ipm', run_crossover: 'off' },
  'dual simplex': { solver: 'simplex' },
  'primal simplex': { solver: 'simplex', simplex_strategy: 4 },
};
/** The peer's answer counts at this gap, relative to the range of the payoffs. Ours must reach the default of 1e-8. */
const PEER_GAP = 1e-6;
/** The peer is stopped after this many milliseconds, or at this multiple of our time if that is later. */
const PATIENCE = { always: 40_000, overOurs: 3.5 };

async function contest(game: Dense, settings: readonly string[]): Promise<Contest> {
  const range = game.data.reduce((a, b) => Math.max(a, b)) - game.data.reduce((a, b) => Math.min(a, b));
  const { solution, ...times } = await againstIterating((): Problem => matrixGame(anew(game)));
  check(plainGap(game, { row: solution.y, column: solution.x }) <= 1e-8 * range, 'the gap is too large');
  const limit = Math.max(PATIENCE.always, PATIENCE.overOurs * times.ours);
  return { ...times, highs: await fastestSetting(game, settings, PEER_GAP * range, limit) };
}

async function fastestSetting(
  game: Dense,
  settings: readonly string[],
  gap: number,
  limit: number,
): Promise<Contest['highs']> {
  const peer = await loadHighs();
  const tries: Contest['highs'][] = [];
  for (const setting of settings) {
    const [started, left] = [processorTime(), Math.min(limit, ...tries.filter(isAnswer).map(({ time }) => time))];
    const found = solveWithHighs(peer, game, { ...SETTINGS[setting], presolve: 'off', time_limit: left / 1000 });
    tries.push({ time: processorTime() - started, answered: plainGap(game, found) <= gap, setting });
  }
  return (tries.some(isAnswer) ? tries.filter(isAnswer) : tries).reduce((a, b) => (b.time < a.time ? b : a));
}

function isAnswer({ answered }: Timed): boolean {
  return answered;
}

const [name, side, setting] = process.argv.slice(2);
const settings = setting ? [setting] : Object.keys(SETTINGS);
console.log(JSON.stringify(await contest(STRUCTURED_GAMES[name](Number(side)), settings)));
