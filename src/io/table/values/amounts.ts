import { asAscii, type DecimalMark, typedNumber } from '../../numbers.js';

const CURRENCY_BEFORE = /^([+-]?)\p{Sc} ?/u;
const CURRENCY_AFTER = / ?\p{Sc}$/u;

/** Parses a number that may be in bold or formatted as money ($3, 3 €, or (3) or 3- for −3), or gives NaN. */
export function cellNumber(cell: string, mark: DecimalMark = 'point'): number {
  const value = typedNumber(cell, mark);
  if (!Number.isNaN(value)) return value;
  const [, , emphasised, negated] = /^\s*(?:(\*\*|__|`)(.+)\1|([\d.,]*\d)-)\s*$/.exec(cell) ?? [];
  if (emphasised || negated) return typedNumber(emphasised ?? `-${negated}`, mark);
  if (!/[\p{Sc}(]/u.test(cell)) return value;
  const text = withoutCurrency(asAscii(cell));
  const inBrackets = /^\(([^+-]+)\)$/.exec(text)?.[1];
  if (inBrackets === undefined) return typedNumber(text, mark);
  // Brackets with a comma and no currency hold a pair of payoffs.
  if (inBrackets.includes(',') && !currencyOf(cell)) return Number.NaN;
  return 0 - typedNumber(withoutCurrency(inBrackets.trim()), mark);
}

export function currencyOf(cell: unknown): string | undefined {
  return typeof cell === 'string' ? /\p{Sc}/u.exec(cell)?.[0] : undefined;
}

/** Whether the cell is a bare number in brackets: an accountant's negative number, or an item's number. */
export function isBracketed(cell: unknown): boolean {
  return typeof cell === 'string' && /^\s*\([\d. ]+\)\s*$/.test(cell);
}

export function withoutCurrency(text: string): string {
  return text.replace(CURRENCY_BEFORE, '$1').replace(CURRENCY_AFTER, '');
}
