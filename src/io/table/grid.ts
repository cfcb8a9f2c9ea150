import type { Text } from '../../base/message.js';
import type { ReadMatrixOptions, ReadSamplesOptions } from '../types.js';
import { type Cell, isBlank, isNumeric, labelOf } from './cell.js';

/** The options of a read, and the notes that it has made. */
export interface Reading {
  readonly options: ReadMatrixOptions & ReadSamplesOptions;
  readonly notes: Text[];
}

export interface Row {
  /** The line of the file, or the row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** A header is among this many rows at the top. */
export const TOP_ROWS = 12;

export function hasNumber({ cells }: Row): boolean {
  return cells.some(isNumeric);
}

/** The cells of a text table or of a sheet, before any are told apart as labels or numbers. */
export interface Grid {
  readonly rows: readonly Row[];
  /** The delimiter is one character or `'space'`. A sheet has none. */
  readonly delimiter?: string;
  /** The line that a row of a text table starts on, with the quotes and spacing that its cells have lost. */
  readonly sourceOf?: (row: Row) => string;
  /** The file's column for each column of the grid, if a rule has picked or reordered them. */
  readonly origins?: readonly number[];
  /** Whether the notation has no place for labels, so that every cell is a payoff. */
  readonly isBare?: boolean;
  /** Whether the table is large, and its body is presumed to be plain numbers. If it is not, the file is read again. */
  readonly isPresumedPlain?: boolean;
  /** Names a cell's place in a source that has no lines and columns, such as JSON. */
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
  return body.map(({ cells }) => cells[left]);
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

export function firstFilled({ cells }: Row): number {
  return cells.findIndex((cell) => !isBlank(cell));
}

/** The number of cells up to the last that is not blank. */
export function widthOf(row: Row): number {
  return row.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** The first column that any of the rows fills. */
export function leftEdge(rows: readonly Row[]): number {
  return rows.reduce((least, row) => Math.min(least, firstFilled(row)), Infinity);
}

export function longestRow(rows: readonly Row[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
}

/** Names a cell's place in the user's terms. `own` is its column in the grid, from 0. */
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
