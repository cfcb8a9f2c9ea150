import { message, type Text } from '../../message.js';
import { quote } from '../messages.js';
import { checkSize } from '../sizes.js';
import type { MatrixContents } from '../types.js';
import { isObject, type JsonObject, numberAt } from './parse.js';

/** Reads what pandas' plain `to_json()` writes, `{ column: { row: number } }`, if that is what the object is. */
export function readFrame(json: JsonObject, notes: Text[]): MatrixContents | undefined {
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
  checkSize(rowLabels.length, columns.length);
  const data = rowLabels.flatMap((row) =>
    columns.map((column, at) => numberAt(column[row], `${columnLabels[at]}.${row}`)),
  );
  notes.push(message`The outer keys, such as ${quote(columnLabels[0])}, were read as columns, as pandas writes them. If
    they are rows, save with to_json(orient="split").`);
  const matrix = { rows: rowLabels.length, cols: columns.length, data: Float64Array.from(data) };
  return { matrix, rowLabels, columnLabels };
}
