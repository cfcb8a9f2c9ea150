import type { Text } from '../../message.js';
import type { MatrixContents, ReadMatrixOptions } from '../types.js';
import { withoutSummary } from './blocks.js';
import { type Grid, labelOf } from './grid.js';
import { findLabels, firstColumnOf } from './labels.js';
import { locateTable } from './locate.js';
import { withoutTotals } from './totals.js';
import { readValues } from './values.js';

/** Reads a grid as a payoff matrix with whatever labels it has. */
export function tablePayoffs(grid: Grid, options: ReadMatrixOptions, notes: Text[]): MatrixContents {
  const { table, labelled } = findLabels(withoutSummary(locateTable(grid, options, notes), notes), options, notes);
  const { left, right, header, body } = table;
  const first = labelled ? left + 1 : left;
  const columns = Array.from({ length: right - first }, (_, at) => first + at);
  const matrix = { rows: body.length, cols: columns.length, data: readValues(table, columns, options, notes) };
  const rowLabels = labelled ? firstColumnOf(table).map(labelOf) : undefined;
  const columnLabels = header && columns.map((column) => labelOf(header.cells[column]));
  return withoutTotals({ matrix, rowLabels, columnLabels }, notes);
}
