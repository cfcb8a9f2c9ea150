import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { setting } from './messages.js';
import type { ReadMatrixOptions, ReadOptions, ReadSamplesOptions } from './types.js';

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];
type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

export const FORMATS = ['table', 'xlsx', 'json', 'npy', 'npz', 'mtx', 'nfg', 'efg', 'libsvm', 'pgn'] as const;
/** Matches a range such as A1:C3, $A$1:$C$3, A:C or 2:5, perhaps after a sheet's name. */
export const RANGE: RegExp = /^(?:'?(.+?)'?!)?\$?([a-z]{0,3})\$?([1-9]\d*)?:\$?([a-z]{0,3})\$?([1-9]\d*)?$/i;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const SCORE_MEANINGS = ['wins', 'goals'] as const;
export const BLANK_MEANINGS = ['draw', 'unplayed'] as const;
/** These options each name a column of a list of results. */
export const RESULT_COLUMNS = [
  'first',
  'second',
  'winner',
  'loser',
  'score',
  'firstScore',
  'secondScore',
  'wins',
  'losses',
  'draws',
  'games',
] as const;

const isWhole = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
const oneOf = (choices: readonly unknown[]): Rule => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value),
];
const TEXT: Rule = ['a text', (value) => typeof value === 'string'];
const SWITCH: Rule = ['true or false', (value) => typeof value === 'boolean'];
const NAME: Rule = ['a name or a position from 1', (value) => typeof value === 'string' || isWhole(value)];

const COMMON_RULES: Rules<ReadOptions> = {
  name: TEXT,
  format: oneOf(FORMATS),
  encoding: TEXT,
  delimiter: [
    'tab, space, or one character that cannot be part of a number',
    (value) => typeof value === 'string' && /^(?:tab|space|\\t|[^\d.+"\r\n\uFEFF-])$/.test(value),
  ],
  decimal: oneOf(DECIMAL_MARKS),
  header: SWITCH,
  rowLabels: SWITCH,
  skipRows: ['a whole number of lines', isWhole],
  sheet: NAME,
  range: [
    'a range of cells, such as A1:C3',
    (value) => typeof value === 'string' && RANGE.test(value) && /\w.*:.*\w/.test(value),
  ],
};

export const MATRIX_RULES: Rules<ReadMatrixOptions> = {
  ...COMMON_RULES,
  pairs: SWITCH,
  long: SWITCH,
  fill: ['a finite number', Number.isFinite],
  array: TEXT,
};

export const SAMPLES_RULES: Rules<ReadSamplesOptions> = {
  ...COMMON_RULES,
  label: NAME,
  ignore: ['a list of names or positions', (value) => Array.isArray(value) && value.every(NAME[1])],
  positive: TEXT,
  regression: SWITCH,
  intercept: SWITCH,
};

const { rowLabels: _, ...LIST_RULES } = COMMON_RULES;

export const RESULTS_RULES: Readonly<Record<string, Rule>> = {
  ...LIST_RULES,
  ...Object.fromEntries(RESULT_COLUMNS.map((column) => [column, NAME])),
  ignore: SAMPLES_RULES.ignore,
  scores: oneOf(SCORE_MEANINGS),
  blank: oneOf(BLANK_MEANINGS),
};

export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== 'object' || options === null) {
    throw new InputError("The options must be an object, such as { name: 'game.csv' }.");
  }
  for (const [option, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, option)) {
      throw new InputError(`Unknown option ${option}. The options are ${Object.keys(rules).join(', ')}.`);
    }
    const [wanted, accepts] = rules[option];
    if (value === undefined || accepts(value)) continue;
    throw new InputError(message`${setting(option as keyof ReadOptions)} must be ${wanted}.`);
  }
}
