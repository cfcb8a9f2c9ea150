import { createRequire } from 'node:module';
import { Command, type Option } from 'commander';
import { compareCommand } from './compare.js';
import { fitCommand } from './fit.js';
import {
  bootstrapFlags,
  gameFlags,
  methodFlag,
  methodsFlag,
  modelFlags,
  outputFlags,
  rankingOutputFlags,
  readingFlags,
  resultFlags,
  solverFlags,
  valuesFlag,
} from './flags.js';
import { rankCommand } from './rank.js';
import { solveCommand } from './solve.js';

const SOLVE_EXAMPLES = `  saddlepoint solve game.csv
  saddlepoint solve poker.efg
  saddlepoint solve costs.xlsx --minimize --sheet Q3
  printf '3 -1\\n-2 4\\n' | saddlepoint solve - --json
  saddlepoint solve big.npz --max-seconds 60 --output result.json
  saddlepoint solve big.npz --start result.json --output result.json`;

const FIT_EXAMPLES = `  saddlepoint fit patients.csv --label outcome --intercept
  saddlepoint fit train.libsvm --l2 0.001 --worst 20
  saddlepoint fit houses.csv --label price --loss squared --ignore id`;

const COMPARE_EXAMPLES = `  saddlepoint compare game.csv --methods pdhg,extragradient --plot race.svg
  saddlepoint compare game.json --methods gda,ogda --step-size 0.1 -o table.csv`;

const RANK_EXAMPLES = `  saddlepoint rank battles.csv
  saddlepoint rank tournament.pgn --json
  saddlepoint rank spiele.csv --first Heim --second Gast --score Ergebnis`;

const EXIT_CODES = `Exit codes: 0 converged, 1 not converged, 2 bad input, 3 another failure,
130 interrupted. Ctrl-C prints and saves the best point so far.`;

/** The command line. Parsing throws instead of exiting, so that output is flushed and exit codes stay ours. */
export function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('saddlepoint/package.json') as { version: string };
  const program = new Command('saddlepoint')
    .description('Solves zero-sum games and minimax problems, and proves how good the answer is.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see the flags and examples.')
    .addHelpText(
      'after',
      `\nExamples:\n${SOLVE_EXAMPLES}\n${RANK_EXAMPLES}\n${FIT_EXAMPLES}\n${COMPARE_EXAMPLES}\n\n${EXIT_CODES}`,
    );

  const solve = program
    .command('solve')
    .summary('solve a matrix game, a game tree, a quadratic game or a formula')
    .description('Solves a game. The entries of a matrix are what the row player wins.')
    .argument('<file>', 'CSV, TSV, text, .xlsx, .xlsm, JSON, .npy, .npz, .mtx, .nfg or .efg; - for standard input')
    .action(solveCommand);
  addFlags(solve, 'The game:', gameFlags(), SOLVE_EXAMPLES);
  solve.addOption(valuesFlag().helpGroup('Output:'));

  const rank = program
    .command('rank')
    .summary('rank players from match results, with intervals')
    .description('Rates each player by its share of wins against the equilibrium of the pooled results.')
    .argument(
      '<file>',
      'a log of games, counts of wins or a cross-table, as CSV, text, .xlsx or JSON; PGN; - for standard input',
    )
    .addHelpText('after', `\nExamples:\n${RANK_EXAMPLES}`)
    .action(rankCommand);
  addGroups(rank, {
    'Columns, by name or position (detected if not given):': resultFlags(),
    'Intervals:': bootstrapFlags(),
    'Output:': rankingOutputFlags(),
    'Reading (detected if not given):': readingFlags().filter((flag) => flag.attributeName() !== 'rowLabels'),
  });

  const fit = program
    .command('fit')
    .summary('fit a linear model against the worst weighting of the samples')
    .description('Fits a linear model against the worst weighting of the samples.')
    .argument('<file>', 'LIBSVM, CSV, TSV, text or .xlsx; - for standard input')
    .action(fitCommand);
  addFlags(fit, 'The model:', modelFlags(), FIT_EXAMPLES);

  const compare = program
    .command('compare')
    .summary('run several methods on one game, and tabulate or plot them')
    .description('Runs each method on a game, as posed unless --scaling is auto. The limits apply to each run.')
    .argument('<file>', 'any file that solve reads; - for standard input')
    .action(compareCommand);
  addFlags(compare, 'The game:', gameFlags(), COMPARE_EXAMPLES, methodsFlag(), 'table');
  return program;
}

function addGroups(command: Command, groups: Record<string, Option[]>): void {
  for (const [group, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(group));
  }
}

function addFlags(
  command: Command,
  heading: string,
  own: Option[],
  examples: string,
  method = methodFlag(),
  asCsv = 'vectors',
): void {
  addGroups(command, {
    [heading]: own,
    'Solving:': solverFlags(method),
    'Output:': outputFlags(asCsv),
    'Reading (detected if not given):': readingFlags(),
  });
  command.addHelpText('after', `\nExamples:\n${examples}\n\n${EXIT_CODES}`);
}
