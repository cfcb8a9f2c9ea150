import { InputError } from '../base/errors.js';
import { quote } from './messages.js';

export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,'’ ]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’ ]\d{3})+(?:,\d*)?$/,
};

const MIXED_FRACTION = /^([+-]?)(?:(\d+) )?(\d+)\/(\d+)$/;
const VULGAR_FRACTION = /(\d?) ?([¼-¾⅐-⅞])$/;

/** Parses a finite number as programs write it, or gives NaN. This is the fast path of every text reader. */
export function plainNumber(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value)) return Number.NaN;
  // Number() also accepts blanks, 0x1F and 0b11, all of which come out as integers.
  return !Number.isInteger(value) || PLAIN.test(text) ? value : Number.NaN;
}

/** Rewrites typographic minus signs, spaces and full-width characters in ASCII. NFKC would turn 10² into 102. */
export function asAscii(text: string): string {
  return text
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/[\u200B\u200E\u200F\uFEFF]/g, '')
    .replace(/\u2044/g, '/')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Parses a finite number as people type it (−3, 1/3, 1½, 12.5%, 1,200.50), or gives NaN. */
export function typedNumber(typed: string, mark: DecimalMark = 'point'): number {
  const plain = ungroupedNumber(typed, mark);
  if (!Number.isNaN(plain)) return plain;
  const text = asAscii(typed);
  if (text.endsWith('%')) {
    const percent = decimalNumber(text.slice(0, -1).trimEnd(), mark);
    // Moving the exponent gives the double that the same number has without the sign; dividing may not.
    const [digits, exponent] = percent.toExponential().split('e');
    return Number(`${digits}e${Number(exponent) - 2}`);
  }
  const mixed = mixedFraction(text);
  if (!Number.isNaN(mixed)) return mixed;
  const [numerator, denominator = '1', extra] = text.split('/');
  const value = decimalNumber(numerator.trim(), mark) / decimalNumber(denominator.trim(), mark);
  return extra === undefined && Number.isFinite(value) ? value : Number.NaN;
}

/** A proper fraction, with or without a whole part: ½, 1½ or 1 1/2. */
function mixedFraction(text: string): number {
  const spelled = text.replace(
    VULGAR_FRACTION,
    (_, digit: string, glyph: string) => `${digit && `${digit} `}${asAscii(glyph.normalize('NFKC'))}`,
  );
  const [, sign, whole = 0, numerator, denominator] = MIXED_FRACTION.exec(spelled) ?? [];
  if (!(Number(numerator) < Number(denominator))) return Number.NaN;
  return plainNumber(`${sign}${Number(whole) + Number(numerator) / Number(denominator)}`);
}

function decimalNumber(text: string, mark: DecimalMark): number {
  if (GROUPED[mark].test(text)) {
    return plainNumber(text.replace(mark === 'point' ? /[,'’ ]/g : /[.'’ ]/g, '').replace(',', '.'));
  }
  return ungroupedNumber(text, mark);
}

function ungroupedNumber(text: string, mark: DecimalMark): number {
  if (mark === 'point') return plainNumber(text);
  return text.includes('.') ? Number.NaN : plainNumber(text.replace(',', '.'));
}

/** The decimal places that a number was written to: 2 for 0.25, for 2.5e-1 and for 25%. */
export function decimalsOf(written: string): number {
  const [, fraction = '', exponent = 0] = /(?:[.,](\d+))?(?:e([+-]?\d+))?$/i.exec(written.replace(/\D+$/, '')) ?? [];
  return fraction.length - Number(exponent) + (written.includes('%') ? 2 : 0);
}

/** A number in a format that has no decimal commas. Fortran's 1.5D+2 is accepted. */
export function numberOnLine(word: string, line: number): number {
  const plain = plainNumber(word);
  if (!Number.isNaN(plain)) return plain;
  const value = word.includes(',') ? Number.NaN : typedNumber(word.replace(/d/i, 'e'));
  if (Number.isNaN(value)) throw new InputError(`Line ${line}: ${quote(word)} is not a finite number.`);
  return value;
}

export function wholeNumberOnLine(word: string, line: number, meaning: string): number {
  if (/^\d+$/.test(word)) return Number(word);
  throw new InputError(`Line ${line}: expected ${meaning}, a whole number, but found ${quote(word)}.`);
}
