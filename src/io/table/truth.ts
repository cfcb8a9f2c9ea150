import { InputError } from '../../errors.js';
import { message } from '../../message.js';
import { quote, setting } from '../messages.js';
import { type Cell, columnName, type Grid, isNumeric, isValue, placeOf, type Row, type Table } from './grid.js';

const TRUTH = /^\s*(?:(true)|false)\s*$/i;

/** Rows are found by their numbers, so in a grid with none, True and False stand in for them during the search. */
export function locateByTruth(grid: Grid, locate: (grid: Grid) => Table): Table {
  if (grid.rows.some(({ cells }) => cells.some(isNumeric))) return locate(grid);
  const asNumber = (cell: Cell): Cell => (TRUTH.test(String(cell)) ? 1 : cell);
  const table = locate({ ...grid, rows: grid.rows.map((row) => ({ ...row, cells: row.cells.map(asNumber) })) });
  const lines = new Set(table.body.map(({ line }) => line));
  return { ...table, grid, body: grid.rows.filter(({ line }: Row) => lines.has(line)) };
}

/** pandas and R write indicator columns as True and False. Other columns of text are refused. */
export function withTruthAsNumbers(table: Table, columns: readonly number[]): Table {
  const textual = columns.filter((column) => !table.body.some(({ cells }) => isValue(cells[column])));
  if (textual.length === 0) return table;
  const body = table.body.map((row) => {
    const cells = [...row.cells];
    for (const column of textual) {
      const truth = TRUTH.exec(String(cells[column]));
      if (!truth) {
        throw new InputError(message`The column ${quote(columnName(table, column))} has no numbers:
          ${placeOf(table.grid, row, column)} holds ${quote(cells[column])}. Predict it with ${setting('label')}, or
          leave it out with ${setting('ignore')}.`);
      }
      cells[column] = truth[1] ? 1 : 0;
    }
    return { ...row, cells };
  });
  return { ...table, body };
}
