import { GAMES } from '../games.js';
import type { Timed } from '../page/solvers.js';
import type { HighsOptions } from '../peers.js';
import { digits, duration, table } from '../report.js';
import { check } from '../timing.js';
import { atLeast, type Chrome, type SectionResult, type Target } from './section.js';

const CAP_SECONDS = 70;
const HEADLINE = 'uniform 1000×1000';

/** The likely winner comes first, so that the rest can be cut short. */
function highsSettings(gap: number): Record<string, HighsOptions> {
  const feasibility = { primal_feasibility_tolerance: gap / 10, dual_feasibility_tolerance: gap / 10, presolve: 'off' };
  const interior = { ...feasibility, solver: 'ipm', ipm_optimality_tolerance: gap / 10 };
  return {
    'interior point': { ...interior, run_crossover: 'off' },
    'interior point and crossover': { ...interior, run_crossover: 'on' },
    'dual simplex': { ...feasibility, solver: 'simplex', simplex_strategy: 1 },
    'primal simplex': { ...feasibility, solver: 'simplex', simplex_strategy: 4 },
    PDLP: { ...feasibility, solver: 'pdlp', pdlp_optimality_tolerance: gap / 10 },
  };
}

interface Race {
  readonly game: string;
  readonly gap: number;
  readonly ours: Timed;
  /** The fastest setting whose answer is within the gap. */
  readonly highs: (Timed & { readonly setting: string }) | undefined;
  readonly yalps: Timed | undefined;
}

function within(timed: Timed | undefined, gap: number): boolean {
  return typeof timed?.gap === 'number' && timed.gap <= gap;
}

async function race(chrome: Chrome, game: string, gap: number): Promise<Race> {
  const ours = await chrome.call<Timed>('solvers', 'timeSaddlepoint', game, gap);
  check(within(ours, gap), game);
  let highs: Race['highs'];
  for (const [setting, options] of Object.entries(highsSettings(gap))) {
    const seconds = highs ? 3 + highs.milliseconds / 500 : CAP_SECONDS;
    const timed = await chrome.capped<Timed>(seconds, 'solvers', 'timeHighs', game, options);
    if (timed && within(timed, gap) && timed.milliseconds < (highs?.milliseconds ?? Infinity))
      highs = { ...timed, setting };
  }
  const yalps = await chrome.capped<Timed>(CAP_SECONDS, 'solvers', 'timeYalps', game);
  return { game, gap, ours, highs, yalps };
}

/** A peer's time over ours. A page that was cut short spent a little of its time building the game. */
function lead(ours: Timed, peer: Timed | undefined): number {
  return (peer?.milliseconds ?? 1000 * (CAP_SECONDS - 2)) / ours.milliseconds;
}

function targetsOf({ game, gap, ours, highs, yalps }: Race): Target[] {
  const wanted = gap < 1e-6 ? 3 : /uniform [12]000/.test(game) ? 60 : 1;
  const over = (peer: string): string => `the lead over ${peer} on ${game} to ${gap.toExponential(0)}`;
  const overYalps = within(yalps, gap) ? [atLeast(over('yalps'), lead(ours, yalps), 1)] : [];
  return [atLeast(over('highs'), lead(ours, highs), wanted), ...overYalps];
}

function row({ game, gap, ours, highs, yalps }: Race): string[] {
  const cell = (peer: Timed | undefined): string => {
    if (!peer) return `no answer in ${CAP_SECONDS} s`;
    return within(peer, gap) ? `${duration(peer.milliseconds)}, ${digits(lead(ours, peer), 2)}×` : 'wrong answer';
  };
  const ourCells = [game, gap.toExponential(0), duration(ours.milliseconds)];
  return [...ourCells, highs ? `${cell(highs)} (${highs.setting})` : cell(highs), cell(yalps)];
}

export async function solvers(chrome: Chrome): Promise<SectionResult> {
  const results: Race[] = [];
  for (const game of Object.keys(GAMES)) {
    for (const gap of game === HEADLINE ? [1e-6, 1e-9] : [1e-6]) {
      results.push(await race(chrome, game, gap));
      console.log(row(results[results.length - 1]).join('  '));
    }
  }
  const markdown = table(['game', 'gap', 'saddlepoint', 'highs', 'yalps'], results.map(row));
  return { results, markdown, targets: results.flatMap(targetsOf) };
}
