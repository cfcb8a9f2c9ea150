import { differingSums } from '../../constant-sum.js';
import { asAscii, decimalsOf } from '../../numbers.js';
import { type Cell, isGap, labelOf, Result, wordsOf } from '../cell.js';
import { cellNumber } from '../values/amounts.js';
import { cellPair } from '../values/notation.js';
import { LEVEL_MARK } from './levels.js';

/** These words say which way a summary runs, as in "Row min". */
export const SIDE = '(?:(?:of|in|per|by|over) )?(?:the |each )?(?:rows?|col(?:umn)?s?|lines?|zeilen|spalten)';
/** The rounding of its terms excuses no more than this share of a sum or a mean. */
const MOST_ROUNDING = 0.01;

/** A summary that people write beside a game, such as a row's sum or minimum. */
export interface Summary {
  readonly noun: string;
  readonly name: RegExp;
  readonly of: (values: readonly number[]) => number;
  /** Whether the summary is one of the values, and so has no rounding of its own. */
  readonly isExtreme: boolean;
}

const named = (name: string): RegExp =>
  new RegExp(`^(?:${SIDE} ?)?(?:${name})(?: (?:payoff|value|gain|loss)s?)?(?: ${SIDE})?$`);
const total: Summary['of'] = (values) => values.reduce((sum, value) => sum + value, 0);

const SUMMARIES: readonly Summary[] = [
  {
    noun: 'sum',
    name: named('(?:grand |sub ?)?total[es]?|sums?|summe|gesamt|somme|suma|σ|итого|合计|合計|all|overall'),
    of: total,
    isExtreme: false,
  },
  {
    noun: 'mean',
    name: named('means?|averages?|avg|mittelwert|moyenne|promedio|平均|all|overall'),
    of: (values) => total(values) / values.length,
    isExtreme: false,
  },
  {
    noun: 'minimum',
    name: named('m[ií]n(?:imum|ima|imo)?s?|maxi?min|worst(?: case)?|security(?: level)?'),
    of: (values) => values.reduce((a, b) => Math.min(a, b)),
    isExtreme: true,
  },
  {
    noun: 'maximum',
    name: named('m[aá]x(?:imum|ima|imo)?s?|mini?max|best case|worst(?: case)?|security(?: level)?'),
    of: (values) => values.reduce((a, b) => Math.max(a, b)),
    isExtreme: true,
  },
];

/** The summaries that a label may stand for. A strategy may have the same name, so only numbers can confirm one. */
export function summariesNamed(label: Cell | undefined): Summary[] {
  const words = wordsOf(labelOf(label).split(LEVEL_MARK)[0]);
  return SUMMARIES.filter(({ name }) => name.test(words));
}

type Notation = (text: string) => number;

/** Margins are found before the table's notation is settled, so each notation is tried. */
const DECIMALS: readonly Notation[] = [(text) => cellNumber(text), (text) => cellNumber(text, 'comma')];
const NOTATIONS: readonly Notation[] = [...DECIMALS, (text) => cellPair(text, 'point')?.[0] ?? cellNumber(text)];

/** The notations to try. Decimals such as 0,5 look like pairs too, but only a game's pairs have a constant sum. */
function notationsOf(cells: readonly Cell[]): readonly Notation[] {
  const pairs = cells.map((cell) => cellPair(cell, 'point'));
  return pairs.every((pair) => pair !== undefined) && !differingSums(pairs) ? NOTATIONS : DECIMALS;
}

function numberIn(cell: Cell, notation: Notation): number {
  return typeof cell === 'number' ? cell : cell instanceof Result ? (cell.parts[0] ?? NaN) : notation(cell);
}

/** A cell's number in the first notation that fits it, or NaN. */
export function roughNumber(cell: Cell): number {
  return NOTATIONS.map((notation) => numberIn(cell, notation)).find(Number.isFinite) ?? NaN;
}

/** Whether a cell holds this summary of the terms, to the digits that they are written with. */
export function confirms({ of, isExtreme }: Summary, terms: readonly Cell[], cell: Cell): boolean {
  const filled = terms.filter((term) => !isGap(term));
  // A star, an arrow or a word may point out the maximin.
  const stated = Number.isNaN(roughNumber(cell))
    ? (/-?\d+(?:[.,/]\d+)?%?/.exec(asAscii(String(cell)))?.[0] ?? '')
    : cell;
  const ownDecimals = decimalsOf(String(stated));
  const decimals = filled.reduce<number>((most, term) => Math.max(most, decimalsOf(String(term))), 0);
  const ownRounding = 0.5 * 10 ** -ownDecimals;
  return (
    filled.length > 0 &&
    notationsOf(filled).some((notation) => {
      const values = filled.map((term) => numberIn(term, notation));
      const miss = Math.abs(of(values) - numberIn(stated, notation));
      if (isExtreme) return miss === 0;
      const size = of(values.map(Math.abs));
      const rounding = ownRounding + of(values.map(() => 0.5 * 10 ** -decimals));
      const isFine = ownDecimals > Math.min(decimals, 1);
      return miss <= Math.max(Math.min(rounding, MOST_ROUNDING * size), isFine ? ownRounding : 0) + 1e-12 * size;
    })
  );
}
