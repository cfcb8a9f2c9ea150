import { elementsAt, type XmlElement } from './xml.js';

// A workbook saves a date as a number with a format. A typed 1/2 or 6-4 often becomes one, and must not pass for a payoff.

/** The first and last numbers of the built-in formats that show dates and times, in any locale. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const DAY_IN_MS = 86_400_000;

/** Tells for each cell style, in order, whether it shows a date or a time. */
export function dateStyles(styleSheet: XmlElement | undefined): boolean[] {
  const codes = new Map(
    elementsAt(styleSheet, 'numFmts', 'numFmt').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return elementsAt(styleSheet, 'cellXfs', 'xf').map(({ attributes: { numFmtId } }) => {
    const [code, id] = [codes.get(numFmtId), Number(numFmtId)];
    return code === undefined ? BUILT_IN_DATES.some(([first, last]) => id >= first && id <= last) : showsDate(code);
  });
}

function showsDate(formatCode: string): boolean {
  const placeholders = formatCode.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s\]?)[.,]0+|general/gi, '');
  return placeholders.split(';').some((section) => /[dhmsy]/i.test(section) && !/[0#?]/.test(section));
}

export function dateOfSerial(days: number, countsFrom1904: boolean): Date {
  return new Date((countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(days * DAY_IN_MS));
}

export function dateText(date: Date): string {
  return date.toJSON()?.replace('T00:00:00.000Z', '') ?? '#DATE!';
}
