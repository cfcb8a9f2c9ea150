// Prints JSON: one game tree against highs, each method on it, or the cost of an iteration.
import { solve, treeGame } from 'saddlepoint';
import { leduc } from '../../examples/trees/leduc.js';
import { liarsDice } from '../../examples/trees/liars-dice.js';
import { type HighsOptions, loadHighs } from '../peers.js';
import { digits, duration } from '../report.js';
import { sequenceProgram, type Tree, valueByHighs } from '../sequence-program.js';
import { check, medianTime } from '../timing.js';

export interface Duel {
  readonly build: number;
  readonly ours: number;
  readonly how: string;
  readonly highs: number;
  readonly setting: string;
}

export interface Iteration {
  readonly leaves: number;
  readonly build: number;
  readonly milliseconds: number;
  readonly bytes: number;
}

const SETTINGS: Record<string, HighsOptions> = {
  'dual simplex': { solver: 'simplex' },
  'interior point': { solver: 'ipm', run_crossover: 'off' },
  'primal simplex': { solver: 'simplex', simplex_strategy: 4 },
  PDLP: { solver: 'pdlp' },
};

async function duel(tree: Tree<unknown>, tolerance: number): Promise<Duel> {
  const build = await medianTime((): unknown => treeGame(tree.root, tree.expand), 0);
  const problem = treeGame(tree.root, tree.expand);
  const { status, value, finish, method, gradients } = await solve(problem, { tolerance });
  check(status === 'converged', status);
  const ours = await medianTime((): unknown => solve(problem, { tolerance }), 2500);
  const [peer, program] = [await loadHighs(), sequenceProgram(tree)];
  let best = { highs: 30_000, setting: '' };
  for (const [setting, options] of Object.entries(SETTINGS)) {
    const accuracy = { ipm_optimality_tolerance: tolerance, pdlp_optimality_tolerance: tolerance };
    const started = performance.now();
    const found = valueByHighs(peer, program, { ...options, ...accuracy, time_limit: best.highs / 1000 });
    const highs = performance.now() - started;
    if (Math.abs(found - value) <= 2 * tolerance && highs < best.highs) best = { highs, setting };
  }
  check(best.setting !== '', 'highs finds another value');
  return { build, ours, how: finish ?? `${method}, ${gradients} gradients`, ...best };
}

async function iteration({ root, expand }: Tree<unknown>): Promise<Iteration> {
  let leaves = 0;
  const [before, started] = [process.memoryUsage().rss, performance.now()];
  const problem = treeGame(root, (state: unknown) => {
    const node = expand(state);
    if ('payoff' in node) leaves++;
    return node;
  });
  const build = performance.now() - started;
  const { history } = await solve(problem, { method: 'cfr', maxGradients: 140 });
  const [first, last] = [history[2], history[history.length - 2]];
  const milliseconds = (1000 * (last.seconds - first.seconds)) / (last.gradients - first.gradients);
  return { leaves, build, milliseconds, bytes: 1024 * process.resourceUsage().maxRSS - before };
}

/** To the default tolerance, with no exact finish. */
async function methods({ root, expand }: Tree<unknown>): Promise<string[]> {
  const [problem, cells] = [treeGame(root, expand), [] as string[]];
  for (const method of ['cfr', 'pdhg', 'minimax-appa'] as const) {
    const { status, gradients, seconds } = await solve(problem, { method, maxSeconds: 3 });
    cells.push(status === 'converged' ? `${duration(1000 * seconds)}, ${digits(gradients)} gradients` : 'over 3 s');
  }
  return cells;
}

const [what, name, size, tolerance] = process.argv.slice(2);
const tree = (name === 'leduc' ? leduc : liarsDice)(Number(size)) as Tree<unknown>;
console.log(
  JSON.stringify(
    await (what === 'duel' ? duel(tree, Number(tolerance)) : what === 'methods' ? methods(tree) : iteration(tree)),
  ),
);
