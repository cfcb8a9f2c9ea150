import { plainNumber } from '../numbers.js';
import { type Cell, UNCALCULATED } from '../table/cell.js';
import { dateOfSerial, dateText } from './dates.js';
import { elementsAt, isTrue, type XmlElement } from './xml.js';

/** What a workbook keeps for all of its sheets. */
export interface SharedParts {
  readonly strings: readonly string[];
  readonly isDateStyle: readonly boolean[];
  readonly countsFrom1904: boolean;
  /** Whether the workbook asks for its formulas to be calculated when it is opened. */
  readonly awaitsCalculation: boolean;
}

export const childOf = ({ children }: XmlElement, wanted: string): XmlElement | undefined =>
  children.find(({ name }) => name === wanted);

/** What a spreadsheet shows in a cell. An error stays as its text, so that it is refused at its place. */
export function cellValue(cell: XmlElement, shared: SharedParts): Cell {
  const { t: type = 'n', s: style = 0 } = cell.attributes;
  const inline = childOf(cell, 'is');
  if (inline) return richText(inline);
  const saved = childOf(cell, 'v')?.text.trim();
  // A formula that gives text may rightly have given an empty one.
  if (!saved) return childOf(cell, 'f') && (type !== 'str' || saved === undefined) ? UNCALCULATED : '';
  if (type === 'b') return String(isTrue(saved));
  if (type === 'd') return dateText(new Date(saved));
  if (type === 's') {
    const text: string | undefined = shared.strings[Number(saved)];
    if (text === undefined) throw new Error('the text of a cell is missing');
    return text;
  }
  const value = type === 'n' ? plainNumber(saved) : Number.NaN;
  if (Number.isNaN(value)) return unescaped(saved);
  return shared.isDateStyle[Number(style)] ? dateText(dateOfSerial(value, shared.countsFrom1904)) : value;
}

/** Joins the runs of a text, and leaves out its phonetic guides. */
export function richText(item: XmlElement): string {
  const runs = [...elementsAt(item, 't'), ...elementsAt(item, 'r', 't')];
  return unescaped(runs.map(({ text }) => text).join('')).trim();
}

/** A workbook writes a character that XML forbids as its code, as in _x000D_. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
