import { asAscii, typedNumber } from '../numbers.js';
import { type Cell, labelOf } from '../table/cell.js';

/** A cell's text, as the patterns for results expect it. */
export function plainText(cell: Cell | undefined): string {
  return asAscii(labelOf(cell)).toLowerCase();
}

/** A count or a number of points, or NaN. 1,200 and 1.200 are NaN too, unless the decimal mark is known. */
export function amountOf(text: string, decimal?: 'point' | 'comma'): number {
  if (decimal) return typedNumber(text, decimal);
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) || text.endsWith('%')) return Number.NaN;
  return typedNumber(text, /^\d+,\d+$/.test(text) ? 'comma' : 'point');
}

/** The two or three numbers of 1-0, ½-½, 2:1 or 6-3-1. */
export function scorelineOf(text: string): number[] | undefined {
  const parts = text.split(/[-:]/).map((part) => amountOf(part.trim()));
  return (parts.length === 2 || parts.length === 3) && parts.every((part) => part >= 0) ? parts : undefined;
}

/** The two numbers of a game's score, which may be followed by a mark of extra time, and by the score at half time. */
export function finalScoreOf(text: string): number[] | undefined {
  const [, last, early] = /^(.*?)(?: \(?(?:aet|a\.e\.t\.|ot|n\. ?v\.)\)?)?(?: ?\((.*)\))?$/s.exec(
    text,
  ) as RegExpExecArray;
  const [final, earlier] = [last, early ?? last].map(scorelineOf);
  return final?.length === 2 && earlier?.every((part, k) => part <= final[k]) ? final : undefined;
}

/** Matches a game that was awarded and not played: +/-, -:+, 1F-0F, 1-0 ff, w/o. */
export function isForfeit(text: string): boolean {
  return /^(?:\+|[+-] ?[-/:] ?[+-]|\+ ?-|- ?\+|[01]f ?[-:] ?[01]f?|(?:[01] ?[-:] ?[01] ?)?\(?(?:ff?|forfeit|w\/o|walkover)\)?)$/.test(
    text,
  );
}

/** The points of one game for the side that scored `own`. */
export function pointsOf(own: number, other: number): number {
  return (1 + Math.sign(own - other)) / 2;
}

export function isWholeOrHalf(points: number): boolean {
  return points >= 0 && Number.isInteger(2 * points);
}
