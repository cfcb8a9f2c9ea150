import type { Text } from '../../base/message.js';
import type { ReadMatrixOptions, ReadSamplesOptions } from '../types.js';
import { type Cell, isBlank, isNumeric, labelOf } from './cell.js';
import { IrregularTail, type Tail } from './cells/tails.js';

/** The options of a read, and the notes that it has made. */
export interface Reading {
  readonly options: ReadMatrixOptions & ReadSamplesOptions;
  readonly notes: Text[];
}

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
  /** The file's column for each of these, if a rule has picked some. */
  readonly origins?: readonly number[];
  /** Whether the notation has no place for labels, so that every cell is a payoff. */
  readonly isBare?: boolean;
  /** For a source with no lines and columns. */
  readonly placeOf?: (row: Row, column: number) => string;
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

/** A table whose labels are known, and the columns that hold its payoffs. */
export interface GameTable extends Table {
  readonly labelled: boolean;
  readonly columns: readonly number[];
}

export function firstColumnOf({ body, left }: Table): Cell[] {
  return body.map((row) => leadOf(row)[left] ?? row.cells[left]);
}

export function rowLabelsOf(table: GameTable): string[] | undefined {
  return table.labelled ? firstColumnOf(table).map(labelOf) : undefined;
}

export function columnLabelsOf({ header, columns }: GameTable): string[] | undefined {
  return header && columns.map((column) => labelOf(header.cells[column]));
}

/** The grid with only these columns, in this order. */
export function withColumns(grid: Grid, columns: readonly number[]): Grid {
  const rows = grid.rows.map(({ line, cells }) => ({ line, cells: columns.map((column) => cells[column] ?? '') }));
  return { ...grid, rows, sourceOf: undefined, origins: columns.map((column) => grid.origins?.[column] ?? column) };
}

/** The whole numbers from `first` and below `end`. */
export function sequence(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, at) => first + at);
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
export function placeOf(grid: Grid, row: Row, own: number): string {
  const column = grid.origins?.[own] ?? own;
  if (grid.placeOf) return grid.placeOf(row, column);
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

/** Which of a row's first cells stood in quotes. */
export function quotesOf({ delimiter, sourceOf }: Grid, row: Row): boolean[] {
  const source = sourceOf?.(row) ?? '';
  const cells = delimiter === 'space' ? source.trim().split(/\s+/, 8) : source.split(delimiter ?? ',', 8);
  return cells.map((cell) => cell.trimStart().startsWith('"'));
}

export function columnName({ header }: Table, column: number): string {
  return labelOf(header?.cells[column]) || `column ${column + 1}`;
}
