import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { differingSums, type PayoffPair } from '../../constant-sum.js';
import { quote, setting } from '../../messages.js';
import { asAscii, type DecimalMark } from '../../numbers.js';
import type { ReadMatrixOptions } from '../../types.js';
import { type Cell, isNumeric, labelOf, pairHalves } from '../cell.js';
import { cellNumber, withoutCurrency } from './amounts.js';

/** What a comma inside a cell means. It is decided once for the whole table. */
export type Notation = DecimalMark | 'pairs';

/** The cells that should be numbers, row after row. */
export interface Values {
  readonly length: number;
  readonly columns: number;
  readonly delimiter?: string;
  readonly cellAt: (at: number) => Cell;
  readonly placeOf: (at: number) => string;
}

const THOUSANDS = { comma: /^[+-]?[1-9]\d{0,2},\d{3}$/, point: /^[+-]?[1-9]\d{0,2}\.\d{3}$/ };

export function cellPair(cell: Cell, mark: DecimalMark): PayoffPair | undefined {
  const [row, column] = (pairHalves(cell) ?? slashHalves(cell))?.map((half) => cellNumber(half, mark)) ?? [];
  return Number.isFinite(row) && Number.isFinite(column) ? [row, column] : undefined;
}

function slashHalves(cell: Cell): string[] | undefined {
  return /^([^/]+)\/([^/]+)$/.exec(String(cell))?.slice(1);
}

/** Decides between 1,5 as a decimal, 1,500 as thousands and 1,-1 as a payoff pair, or asks. */
export function chooseNotation(values: Values, options: ReadMatrixOptions, notes: Text[]): Notation {
  if (options.pairs) return 'pairs';
  if (options.pairs !== false && areSlashPairs(values, options.decimal ?? 'point')) return 'pairs';
  if (options.decimal) return options.decimal;
  const find = (test: (text: string) => boolean): number => {
    for (let at = 0; at < values.length; at++) {
      const cell = values.cellAt(at);
      if (typeof cell === 'string' && test(cell)) return at;
    }
    return -1;
  };
  const only = (mark: DecimalMark, other: DecimalMark) => (text: string) =>
    Number.isNaN(cellNumber(text, other)) && !Number.isNaN(cellNumber(text, mark));
  const example = (at: number): string => `${quote(values.cellAt(at))} (${values.placeOf(at)})`;

  const comma = find((text) => /[,;，]/.test(text) && isNumeric(text));
  if (comma < 0) return 'point';
  const isOnlyPair = (text: string): boolean =>
    Number.isNaN(cellNumber(text, 'comma')) && Number.isNaN(cellNumber(text)) && cellPair(text, 'point') !== undefined;
  if (options.pairs !== false && find(isOnlyPair) >= 0) return 'pairs';

  const point = find(only('point', 'comma'));
  const decimalComma = find(only('comma', 'point'));
  if (point >= 0 && decimalComma >= 0) {
    throw new InputError(`The table mixes decimal marks: ${example(point)} and ${example(decimalComma)}. Use one.`);
  }
  if (point >= 0) return 'point';

  // Spreadsheets that write decimal commas separate cells with semicolons or tabs.
  const usual = values.delimiter === ';' || (values.delimiter === '\t' && decimalComma >= 0);
  const pairs = options.pairs === false ? undefined : wholePairs(values);
  const isGeneralSum = pairs && differingSums(pairs);
  if (pairs && (!usual || !isGeneralSum || isSymmetricGame(pairs, values.columns))) {
    const refusal = isGeneralSum ? ', which would make a general-sum game' : '';
    throw new InputError(message`${example(comma)} may have a decimal comma, or be a pair of payoffs${refusal}. Say
      which with ${setting('decimal', 'comma')} or ${setting('pairs', true)}.`);
  }
  const thousands = decimalComma < 0 && THOUSANDS.comma.test(digitsOf(values.cellAt(comma)));
  if (thousands && !usual) {
    throw new InputError(message`The comma in ${example(comma)} may mark decimals or thousands. Say which with
      ${setting('decimal', 'comma')} or ${setting('decimal', 'point')}.`);
  }
  if (thousands || pairs) {
    const other = thousands
      ? message`thousands, use ${setting('decimal', 'point')}`
      : message`pairs, use ${setting('pairs', true)}`;
    notes.push(message`Commas, as in ${example(comma)}, were read as decimal marks. If they separate ${other}.`);
  }
  return 'comma';
}

/** Notes that points may group thousands, if all of them stand before three digits. */
export function noteDoubtfulPoints(values: Values, notes: Text[]): void {
  let example: Cell | undefined;
  for (let at = 0; at < values.length; at++) {
    const text = labelOf(values.cellAt(at));
    if (text.includes('.') && THOUSANDS.point.test(digitsOf(text))) example ??= text;
    else if (text.includes('.')) return;
  }
  if (example === undefined) return;
  notes.push(message`Points, as in ${quote(example)}, were read as decimal marks. If they separate thousands, use
    ${setting('decimal', 'comma')}.`);
}

/** A number without the marks of money around it. */
function digitsOf(cell: Cell): string {
  return withoutCurrency(asAscii(String(cell)).replace(/[()]/g, ''));
}

/** Whether every cell is like 1/-1. Nobody gives a fraction a denominator below 1, but 60/40 may be either. */
function areSlashPairs(values: Values, mark: DecimalMark): boolean {
  const pairs: PayoffPair[] = [];
  for (let at = 0; at < values.length; at++) {
    const cell = values.cellAt(at);
    const pair = slashHalves(cell) && !pairHalves(cell) && cellPair(cell, mark);
    if (!pair) return false;
    pairs.push(pair);
  }
  const constantSum = !differingSums(pairs) && pairs.some(([row]) => row !== pairs[0][0]);
  if (pairs.some(([, column]) => column < 0 || (column === 0 && constantSum))) return true;
  if (!constantSum || pairs.length < 4) return false;
  throw new InputError(message`${quote(values.cellAt(0))} (${values.placeOf(0)}) may be a fraction or a pair of
    payoffs. Say which with ${setting('pairs', false)} or ${setting('pairs', true)}.`);
}

/** Whether each pair is mirrored across the diagonal, as in the prisoner's dilemma. Decimals hardly ever are. */
function isSymmetricGame(pairs: readonly PayoffPair[], size: number): boolean {
  const mirrorOf = (at: number): PayoffPair => pairs[(at % size) * size + Math.floor(at / size)];
  return size > 1 && pairs.length === size ** 2 && pairs.every(([row], at) => row === mirrorOf(at)[1]);
}

/** The cells as pairs, if every one could be two whole numbers. Nobody writes a payoff as 05. */
function wholePairs(values: Values): PayoffPair[] | undefined {
  const pairs: PayoffPair[] = [];
  for (let at = 0; at < values.length; at++) {
    const match = /^([+-]?\d+),(0|[1-9]\d*)$/.exec(asAscii(String(values.cellAt(at))));
    if (!match) return undefined;
    pairs.push([Number(match[1]), Number(match[2])]);
  }
  return pairs;
}
