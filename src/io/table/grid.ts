import { asAscii, plainNumber } from '../numbers.js';
import { cellNumber } from './amounts.js';
import { IrregularTail, type Tail } from './tails.js';

/** A workbook's numbers arrive as numbers; everything else is text. */
export type Cell = string | number;

export interface Row {
  /** The line of the file, or the row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** In a large table, a row's cells are these and then a tail. Asking for `cells` is slow, so a pass over all rows does not. */
  readonly lead?: readonly Cell[];
  readonly tail?: Tail;
  readonly width?: number;
}

/** The last long row that was split, since its cells are mostly wanted many times running. */
let lastSplit: { readonly row: WeakRef<Row>; readonly cells: readonly Cell[] } | undefined;

export class LongRow implements Row {
  constructor(
    readonly line: number,
    readonly lead: readonly Cell[],
    readonly tail: Tail,
    readonly width: number,
  ) {}

  get cells(): readonly Cell[] {
    if (lastSplit?.row.deref() !== this)
      lastSplit = { row: new WeakRef(this), cells: [...this.lead, ...this.tail.cells()] };
    if (lastSplit.cells.length !== this.width) throw new IrregularTail();
    return lastSplit.cells;
  }
}

/** A row's cells, or at least its first dozen. */
export function leadOf(row: Row): readonly Cell[] {
  return row.lead ?? row.cells;
}

export function hasNumber(row: Row): boolean {
  return leadOf(row).some(isNumeric) || (row.tail !== undefined && row.cells.some(isNumeric));
}

/** The cells of a text table or of a sheet, before any are told apart as labels or numbers. */
export interface Grid {
  readonly rows: readonly Row[];
  /** One character or `'space'`; absent for a sheet. */
  readonly delimiter?: string;
  /** The line that a row of a text table starts on, with the quotes and spacing that its cells have lost. */
  readonly sourceOf?: (row: Row) => string;
}

/** The table within a grid. */
export interface Table {
  readonly grid: Grid;
  /** The columns in use are `left` to `right` − 1. */
  readonly left: number;
  readonly right: number;
  /** The header, indexed like the body's cells: one with no cell above the row labels is given an empty one. */
  readonly header?: Row;
  readonly body: readonly Row[];
}

/** Stands in a sheet for a formula with no saved result. */
export const UNCALCULATED = '#UNCALCULATED!';

const MISSING = /^(?:[+-]?(?:nan|inf|infinity|∞|[\d.]+e\+?\d{3,})|n\/?a|<na>|null|none|[-?.])$/i;
/** In any language: most end in ! or ?, and the rest are translations of #N/A. */
const SPREADSHEET_ERROR =
  /^(?:#(?:[¡¿]?\p{L}[\p{L}\d/_.]*[!?]|\p{L}\/\p{L}|n[dv]|yok|brak|hiányzik|není_k_dispozici|#+)|err:\d{3})$/iu;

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
  return typeof cell === 'number' || isNumberText(cell) || (pairHalves(cell)?.every(isNumberText) ?? false);
}

/** Whether the cell is one of the usual marks for a missing or infinite number. */
export function isMissing(cell: Cell): boolean {
  const text = asAscii(String(cell));
  return MISSING.test(text) || SPREADSHEET_ERROR.test(text);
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

export function firstFilled(row: Row): number {
  const isFilled = (cell: Cell): boolean => !isBlank(cell);
  return (leadOf(row).some(isFilled) ? leadOf(row) : row.cells).findIndex(isFilled);
}

/** The number of cells up to the last that is not blank. */
export function widthOf(row: Row): number {
  return row.width ?? row.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** A cell's position in the user's terms; `column` counts from 0. */
export function placeOf(grid: Grid, row: Row, column: number): string {
  if (grid.delimiter !== undefined) return `line ${row.line}, column ${column + 1}`;
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `row ${row.line}, column ${column + 1} (cell ${letters}${row.line})`;
}

/** What a row is called in a message. */
export function nameOf(grid: Grid, row: Row): string {
  return `${grid.delimiter === undefined ? 'row' : 'line'} ${row.line}`;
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

/** Which of a row's first cells stood in quotes. */
export function quotesOf({ delimiter, sourceOf }: Grid, row: Row): boolean[] {
  const source = sourceOf?.(row) ?? '';
  const cells = delimiter === 'space' ? source.trim().split(/\s+/, 8) : source.split(delimiter ?? ',', 8);
  return cells.map((cell) => cell.trimStart().startsWith('"'));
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

export function columnName({ header }: Table, column: number): string {
  return labelOf(header?.cells[column]) || `column ${column + 1}`;
}
