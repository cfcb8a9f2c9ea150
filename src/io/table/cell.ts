import { asAscii, plainNumber } from '../numbers.js';
import { cellNumber } from './values/amounts.js';

/** A cell that holds a match's score in `parts`, such as 6-4, or a gap in a chart if `parts` is empty. */
export class Result {
  constructor(
    private readonly text: string,
    readonly parts: readonly number[],
  ) {}

  toString(): string {
    return this.text;
  }
}

/** A workbook's numbers arrive as numbers; everything else as text. */
export type Cell = string | number | Result;

/** This text stands in a sheet for a formula with no saved result. */
export const UNCALCULATED = '#UNCALCULATED!';

/** Matches a terminal's colours, simple HTML, and Markdown's emphasis. */
const MARKUP = /\p{Cc}\[[\d;]*m|<\/?(?:b|i|u|em|strong)>|&nbsp;|\*\*|`/gu;
const MISSING = /^(?:[+-]?(?:nan|inf|infinity|∞|[\d.]+e\+?\d{3,})|n\/?a|<na>|null|none|[-?.])$/i;
/** Matches a spreadsheet's error in any language: most end in ! or ?, and the rest are translations of #N/A. */
const SPREADSHEET_ERROR =
  /^(?:#(?:[¡¿]?\p{L}[\p{L}\d/_.]*[!?]|\p{L}\/\p{L}|n[dv]|yok|brak|hiányzik|není_k_dispozici|#+)|err:\d{3})$/iu;

/** The marks that can open a comment. */
export const COMMENT_MARK: RegExp = /^(?:#+|%+|\/\/)(\s?)/;

export function hasCommentMark(cell: Cell | undefined): boolean {
  return COMMENT_MARK.test(labelOf(cell));
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

/** The two halves of a cell like `3,-3` or `(3; -3)`, if it has two. */
export function pairHalves(cell: Cell): [string, string] | undefined {
  const text = asAscii(String(cell)).replace(/^\((.*)\)$|^\[(.*)\]$/, '$1$2');
  const halves = text.split(text.includes(';') ? ';' : ',');
  return halves.length === 2 ? [halves[0], halves[1]] : undefined;
}

function isNumberText(text: string): boolean {
  return (
    !Number.isNaN(plainNumber(text)) || !Number.isNaN(cellNumber(text)) || !Number.isNaN(cellNumber(text, 'comma'))
  );
}

/** Whether the cell is a number or a payoff pair under some decimal mark. */
export function isNumeric(cell: Cell): boolean {
  return typeof cell !== 'string' || isNumberText(cell) || (pairHalves(cell)?.every(isNumberText) ?? false);
}

/** Whether the cell is one of the usual marks for a missing or infinite number. */
export function isMissing(cell: Cell): boolean {
  const text = asAscii(String(cell));
  return MISSING.test(text) || SPREADSHEET_ERROR.test(text);
}

/** Whether the cell says that there is no result. */
export function isGap(cell: Cell | undefined): boolean {
  if (cell instanceof Result) return cell.parts.length === 0;
  return (
    typeof cell !== 'number' &&
    /^(?:|-+|[?.*x×/\\·•]|nan|n\/?a|<na>|#n\/a|null|none|mirror)$/i.test(asAscii(cell ?? ''))
  );
}

/** Whether the cell stands where a number belongs, so that it must not pass for a label. */
export function isValue(cell: Cell): boolean {
  return isNumeric(cell) || isMissing(cell);
}

export function labelOf(cell: Cell | undefined): string {
  return String(cell ?? '')
    .replaceAll('\0', '')
    .trim()
    .normalize('NFC');
}

/** A key under which names are equal if they differ only in case, spacing or markup. */
export function nameKey(cell: Cell | undefined): string {
  const bare = labelOf(cell).replace(MARKUP, '').normalize('NFKC');
  return bare
    .replace(/\s+/g, ' ')
    .replace(/(?<=\p{L})\.$/u, '')
    .trim()
    .toLowerCase();
}

/** A label's words in lower case, without punctuation or a remark in brackets. */
export function wordsOf(label: Cell | undefined): string {
  return labelOf(label)
    .toLowerCase()
    .replace(/\(.*\)/, '')
    .replace(/[^\p{L}\d%]+/gu, ' ')
    .trim();
}

/** Whether the cells read `start`, `start` + 1, ..., as the labels that pandas and R make up do. */
export function countsFrom(start: number, cells: readonly Cell[]): boolean {
  return cells.every((cell, at) => labelOf(cell) === String(start + at));
}

/** Whether the cells are the numbers that programs give rows: 0, 1, 2, ... or 1, 2, 3, ... */
export function countUp(cells: readonly Cell[]): boolean {
  return countsFrom(0, cells) || countsFrom(1, cells);
}

export function isDigits(cell: Cell): boolean {
  return /^\d+$/.test(labelOf(cell));
}

export function areDistinct(cells: readonly Cell[]): boolean {
  return new Set(cells.map(labelOf)).size === cells.length;
}

/** Whether the names are plainly of one kind: a, b, c or V1, V2 or Plan A, Plan B. */
export function formSeries(cells: readonly Cell[]): boolean {
  const names = cells.map(labelOf);
  const stemOf = (name: string): string => name.replace(/\d+|(?<=[ _.])\p{L}$/gu, '#');
  return (
    names.every((name, at) => name.length === 1 && name.charCodeAt(0) === names[0].charCodeAt(0) + at) ||
    names.every((name) => stemOf(name) === stemOf(names[0]))
  );
}
