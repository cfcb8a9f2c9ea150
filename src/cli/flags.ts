import { InvalidArgumentError, Option } from 'commander';
import type { RobustLearningOptions, SolveOptions } from '../index.js';
import { plainNumber } from '../io/numbers.js';
import { BLANK_MEANINGS, DECIMAL_MARKS, FORMATS, SCORE_MEANINGS } from '../io/options.js';
import type { PlotOptions } from '../lab/plot.js';
import { METHOD_NAMES } from '../methods/table.js';
import { RESAMPLES } from '../problems/ranking/rank.js';

/** The flags of all commands that steer the solve and its output. */
export interface RunFlags extends Omit<SolveOptions, 'device' | 'x0' | 'y0' | 'signal' | 'onProgress'> {
  readonly start?: string;
  readonly output?: string;
  readonly history?: string;
  readonly plot?: string;
  readonly against?: PlotOptions['against'];
  readonly json?: boolean;
  readonly values?: boolean;
}

const LOSSES: readonly RobustLearningOptions['loss'][] = ['logistic', 'squared', 'sigmoid'];

/** The default l2 leaves a fit almost unbiased. Without any, separable classes have no best weights. */
const DEFAULT_L2 = 0.01;

function numeric(flags: string, description: string, wanted: string, accepts: (value: number) => boolean): Option {
  return new Option(flags, description).argParser((text) => {
    const value = plainNumber(text);
    if (!accepts(value)) throw new InvalidArgumentError(`Give ${wanted}.`);
    return value;
  });
}

const positive = (flags: string, description: string): Option =>
  numeric(flags, description, 'a number above 0, such as 10 or 1e-6', (value) => value > 0);
const nonnegative = (flags: string, description: string): Option =>
  numeric(flags, description, 'a number, 0 or more', (value) => value >= 0);
const whole = (flags: string, description: string, least: number): Option =>
  numeric(flags, description, `a whole number, ${least} or more`, (value) => Number.isInteger(value) && value >= least);

/** Commander takes the next word as the value even if it is a flag. */
const file = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((path) => {
    if (/^-./.test(path)) throw new InvalidArgumentError(`Give a file's name; if this is one, write ./${path}`);
    return path;
  });

const ignoreFlag = (description: string): Option =>
  new Option('--ignore <column>', `${description}; can be repeated`).argParser((column, earlier: string[] = []) => [
    ...earlier,
    column,
  ]);

const METHOD_CHOICES = ['auto', ...METHOD_NAMES];

export const methodFlag = (): Option => new Option('--method <name>', 'the algorithm').choices(METHOD_CHOICES);

export const methodsFlag = (): Option =>
  new Option('--methods <names>', `the algorithms, with commas between: ${METHOD_CHOICES.join(', ')}`)
    .makeOptionMandatory()
    .argParser((text, earlier: string[] = []) => {
      const names = text.split(',').map((name) => name.trim());
      if (names.every((name) => METHOD_CHOICES.includes(name))) return [...earlier, ...names];
      throw new InvalidArgumentError(`Give some of ${METHOD_CHOICES.join(', ')}, with commas between.`);
    });

const stepSizeFlag = (): Option =>
  new Option(
    '--step-size <size>',
    "fixed step of gda, ogda and extragradient; or x's and y's, as in 0.1,0.02",
  ).argParser((text) => {
    const sizes = text.split(',').map((size) => plainNumber(size.trim()));
    if (sizes.length > 2 || !sizes.every((size) => size > 0))
      throw new InvalidArgumentError('Give a number above 0, such as 0.1, or two with a comma between.');
    return sizes.length === 1 ? sizes[0] : { x: sizes[0], y: sizes[1] };
  });

export const solverFlags = (method: Option): Option[] => [
  positive('--tolerance <bound>', "absolute bound on the certificate (default: follows the problem's scale)"),
  method,
  new Option('--schedule <name>', "paper: the paper's printed constants").choices(['adaptive', 'paper']),
  new Option('--backend <name>', 'where it runs').choices(['auto', 'webgpu', 'cpu']),
  new Option('--measure <name>', 'the certificate of a nonconvex problem').choices(['stationarity', 'moreau']),
  new Option('--scaling <name>', 'none: iterate on the problem exactly as posed').choices(['auto', 'none']),
  stepSizeFlag(),
  whole('--check-every <steps>', 'the steps between checks (default: a growing interval)', 1),
  positive('--max-gradients <count>', 'stop after this many gradient evaluations'),
  positive('--max-seconds <seconds>', 'stop after this long'),
  whole('--threads <count>', 'the most CPU threads to use (default: those that pay)', 1),
  whole('--seed <number>', "seed of minimax-ppa on the paper's schedule", 0),
  file('--start <file>', 'resume from a result saved as JSON'),
];

/** `asCsv` says what of the result a CSV file holds. */
export const outputFlags = (asCsv: string): Option[] => [
  new Option('--json', 'print the whole result as JSON'),
  file('-o, --output <file>', `save the result: as JSON, or its ${asCsv} as .csv`),
  file('--history <file>', 'save the certificate against work: as CSV, or as .json'),
  file('--plot <file>', 'draw the certificate against work, as .svg'),
  new Option('--against <axis>', "the plot's horizontal axis").choices(['gradients', 'seconds']),
];

export const readingFlags = (): Option[] => [
  new Option('--format <name>', 'the format').choices(FORMATS),
  new Option('--encoding <name>', 'the code page, such as windows-1251'),
  new Option('--delimiter <character>', 'what separates cells: a character, tab or space'),
  new Option('--decimal <mark>', 'the decimal mark').choices(DECIMAL_MARKS),
  new Option('--header', 'the first row names the columns'),
  new Option('--no-header', 'the first row is data'),
  new Option('--row-labels', 'the first column names the rows'),
  new Option('--no-row-labels', 'the first column is data'),
  whole('--skip-rows <count>', 'pass over this many lines at the top', 0),
  new Option('--sheet <name>', 'the sheet of a workbook, by name or position'),
  new Option('--range <cells>', 'the cells that hold the table, such as A1:C3'),
];

export const gameFlags = (): Option[] => [
  new Option('--minimize', "the entries are the row player's costs, not winnings"),
  new Option('--pairs', 'each cell holds both payoffs, as in "3,-3"'),
  new Option('--no-pairs', 'each cell is one number, even "1/3" beside "3/1"'),
  new Option('--long', 'each row holds two strategies and their payoff'),
  new Option('--no-long', 'each row is a strategy'),
  numeric('--fill <payoff>', 'the payoff of pairs that were never played', 'a number, such as 0.5', Number.isFinite),
  new Option('--equilibrium <which>', 'max-entropy: the most even one, for rankings').choices(['any', 'max-entropy']),
  new Option('--array <name>', 'the array to take from an .npz file'),
];

export const valuesFlag = (): Option => new Option('--values', 'show what each action is worth');

export const modelFlags = (): Option[] => [
  new Option('--loss <name>', 'squared fits numbers; the others, two classes').choices(LOSSES).default('logistic'),
  nonnegative('--l2 <weight>', 'weight of ½‖x‖²').default(DEFAULT_L2),
  nonnegative(
    '--penalty <weight>',
    'holds the sample weights near uniform (default: the number of samples; 0 with --worst)',
  ),
  whole('--worst <count>', 'minimise the mean of this many largest losses', 1),
  new Option('--intercept', 'add a constant feature'),
  new Option('--label <column>', 'the column to predict, by name or position'),
  new Option('--positive <class>', 'the class that counts as +1, against all others'),
  ignoreFlag('a column that is no feature'),
];

export const resultFlags = (): Option[] => [
  new Option('--first <column>', 'the first player'),
  new Option('--second <column>', 'the second player'),
  new Option('--winner <column>', "the winner's name or side"),
  new Option('--loser <column>', 'the loser, if the players are a winner and a loser'),
  new Option('--score <column>', "the first player's result: 1, 0.5, 0, win, loss or 1-0"),
  new Option('--first-score <column>', "the first player's goals in one game"),
  new Option('--second-score <column>', "the second player's goals in one game"),
  new Option('--wins <column>', "the count of the first player's wins"),
  new Option('--losses <column>', "the count of the first player's losses"),
  new Option('--draws <column>', 'the count of draws'),
  new Option('--games <column>', 'the count of games in each row'),
  ignoreFlag('a column to leave out'),
  new Option('--scores <meaning>', 'what 6-4 counts: games won, or goals in one game').choices(SCORE_MEANINGS),
  new Option('--blank <meaning>', 'what an empty result means').choices(BLANK_MEANINGS),
];

export const bootstrapFlags = (): Option[] => [
  whole('--resamples <count>', `resamples of the games (default: ${RESAMPLES.usual})`, RESAMPLES.least),
  whole('--seed <number>', 'seed of the resamples (default: 0)', 0),
];

export const rankingOutputFlags = (): Option[] => [
  new Option('--json', 'print the ranking as JSON'),
  file('-o, --output <file>', 'save the ranking: as JSON, or as .csv'),
];
