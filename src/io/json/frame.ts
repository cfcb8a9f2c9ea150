import { message } from '../../base/message.js';
import { quote } from '../messages.js';
import { type Cell, isDigits, isValue } from '../table/cell.js';
import { type Grid, type Reading, sequence } from '../table/grid.js';
import { widePayoffs } from '../table/payoffs.js';
import { withoutMargins } from '../table/shape/margins.js';
import type { MatrixContents } from '../types.js';
import { isObject, type JsonObject } from './parse.js';

// This file reads the forms of pandas' to_json. They are tables, and go through the table reader.

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

/** Turns pandas' `records` or `table` form into a grid with a header. It is undefined for any other JSON. */
export function recordsGrid(json: unknown): Grid | undefined {
  const schema = isObject(json) && isObject(json.schema) ? json.schema : undefined;
  const records = schema ? (json as JsonObject).data : json;
  if (!Array.isArray(records) || records.length === 0 || !records.every(isObject)) return undefined;
  const listed = Array.isArray(schema?.fields) ? schema.fields.filter(isObject).map(({ name }) => String(name)) : [];
  const all = [...new Set([...listed, ...records.flatMap(Object.keys)])];
  const index = all.filter((key) => Array.isArray(schema?.primaryKey) && schema.primaryKey.includes(key));
  // JavaScript puts keys that are whole numbers first, so a key with text may have lost its place at the front.
  const isText = (key: string): boolean =>
    all.some(isDigits) && records.every((record) => !isValue(cellOf(record[key])));
  const keys = [...new Set([...index, ...all.filter(isText), ...all])];
  const names = keys.map((key) => (index.length === 1 && key === index[0] ? '' : key));
  const rows = [
    names,
    ...records.map((record) => keys.map((key) => cellOf(Object.hasOwn(record, key) ? record[key] : ''))),
  ];
  return {
    rows: rows.map((cells, line) => ({ line, cells })),
    placeOf: ({ line }, column) => `record ${line}, key ${quote(keys[column])}`,
  };
}

/** Reads payoffs whose rows and labels are already known, and which may have nulls for gaps. */
export function framePayoffs(
  rows: readonly (readonly unknown[])[],
  labels: Omit<MatrixContents, 'matrix'>,
  pathOf: (row: number, column: number) => string,
  reading: Reading,
): MatrixContents {
  const { rowLabels, columnLabels } = labels;
  const body = rows.map((cells, line) => ({ line, cells: [rowLabels?.[line] ?? '', ...cells.map(cellOf)] }));
  const grid: Grid = { rows: body, placeOf: ({ line }, column) => pathOf(line, column - 1) };
  const [header, right] = [columnLabels && { line: -1, cells: ['', ...columnLabels] }, body[0].cells.length];
  const table = { grid, left: 0, right, header, body, labelled: rowLabels !== undefined, columns: sequence(1, right) };
  return widePayoffs(withoutMargins(table, reading), {
    ...reading,
    options: { ...reading.options, pairs: false, decimal: 'point' },
  });
}

/** Reads the plain form, `{ column: { row: number } }`, if that is what the object is. */
export function readFrame(json: JsonObject, reading: Reading): MatrixContents | undefined {
  const columns = Object.values(json);
  if (columns.length === 0 || !columns.every(isObject)) return undefined;
  const rowLabels = Object.keys(columns[0]);
  const fits = (column: JsonObject): boolean =>
    Object.keys(column).length === rowLabels.length &&
    rowLabels.every(
      (label) => Object.hasOwn(column, label) && (column[label] === null || typeof column[label] !== 'object'),
    );
  if (rowLabels.length === 0 || rowLabels.includes('cols') || !columns.every(fits)) return undefined;

  const columnLabels = Object.keys(json);
  const rows = rowLabels.map((row) => columns.map((column) => column[row]));
  const read = framePayoffs(rows, { rowLabels, columnLabels }, (i, j) => `${columnLabels[j]}.${rowLabels[i]}`, reading);
  reading.notes.push(message`The outer keys, such as ${quote(columnLabels[0])}, were read as columns, as pandas writes them. If
    they are rows, save with to_json(orient="split").`);
  return read;
}
