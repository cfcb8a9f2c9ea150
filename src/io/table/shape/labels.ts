import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quote, quoteAll, setting } from '../../messages.js';
import type { ReadOptions } from '../../types.js';
import { type Cell, countUp, isBlank, isMissing, isNumeric, isValue, labelOf } from '../cell.js';
import { firstColumnOf, type GameTable, placeOf, quotesOf, sequence, type Table } from '../grid.js';
import { type Edge, holdsLabels, INNER_SAMPLE, namesAnAxis, standApart } from './edges.js';
import { isCorner } from './header.js';
import { couldBeLabels } from './runs.js';

/** Settles whether a game's first column holds labels, and whether a first row of numbers does. */
export function findLabels(located: Table, options: ReadOptions, notes: Text[]): GameTable {
  let table = located;
  let labelled = options.rowLabels ?? hasRowLabels(table);
  if (labelled && options.header === undefined && options.rowLabels === undefined) checkNumericLabels(table, notes);
  if (!table.header && options.header === undefined) {
    const edge = rowEdge(table, labelled || (options.rowLabels === undefined && hasNamedCorner(table)));
    if (holdsLabels(edge, notes)) table = { ...table, header: table.body[0], body: table.body.slice(1) };
  }
  if (options.rowLabels === undefined) {
    if (labelled) checkTornLabels(table, firstColumnOf(table));
    else labelled = holdsLabels(columnEdge(table), notes);
  }
  return { ...table, labelled, columns: sequence(table.left + Number(labelled), table.right) };
}

/** Some cells of the body, from a row and a column on. */
function innerOf({ body, right }: Table, row: number, column: number): Cell[] {
  const end = Math.min(right, column + INNER_SAMPLE);
  return body.slice(row, row + INNER_SAMPLE).flatMap(({ cells }) => cells.slice(column, end));
}

function rowEdge(table: Table, labelled: boolean): Edge {
  const { grid, left, right, body } = table;
  const first = labelled ? left + 1 : left;
  return {
    option: 'header',
    cells: body[0].cells.slice(first, right),
    inner: innerOf(table, 1, first),
    across: body.length,
    names: labelled ? firstColumnOf(table) : undefined,
    quoted:
      body.length > 1 &&
      quotesOf(grid, body[0]).slice(first, right).every(Boolean) &&
      !quotesOf(grid, body[1]).slice(first).some(Boolean),
  };
}

function columnEdge(table: Table): Edge {
  const { grid, left, right, header, body } = table;
  return {
    option: 'rowLabels',
    cells: firstColumnOf(table),
    inner: innerOf(table, 0, left + 1),
    across: right - left,
    names: header?.cells.slice(left, right),
    quoted: body.every((row) => quotesOf(grid, row).lastIndexOf(true) === left),
  };
}

/** Whether a word in the first cell has numeric labels along both sides, and is no payoff gone wrong. */
function hasNamedCorner(table: Table): boolean {
  const [corner, ...down] = firstColumnOf(table);
  const along = table.body[0].cells.slice(table.left + 1, table.right);
  if (isValue(corner) || down.length < 2 || !down.every(isNumeric) || !couldBeLabels(down)) return false;
  return namesAnAxis(corner) || along.map(labelOf).join('\n') === down.map(labelOf).join('\n');
}

function hasRowLabels(table: Table): boolean {
  const { header, left, right } = table;
  const firstColumn = firstColumnOf(table);
  if (right - left < 2) return false;
  if (header && isCorner(header.cells[left])) return true;
  // Text made only of digits and signs is a number gone wrong, and is reported as one.
  const isName = (cell: Cell): boolean => !isBlank(cell) && !isMissing(cell) && !/^[\d\s.,;+-]+$/.test(String(cell));
  return !firstColumn.some(isNumeric) && firstColumn.some(isName);
}

/** Splitting "agent 1" and "agent 2" at the space would turn their numbers into payoffs. */
function checkTornLabels({ grid }: Table, labels: readonly Cell[]): void {
  if (grid.delimiter !== 'space' || labels.length < 2 || labels.some((label) => label !== labels[0])) return;
  throw new InputError(message`Every row starts with ${quote(labels[0])}. If the next cell belongs to the label, put
    labels in quotes; if not, use ${setting('rowLabels', true)}.`);
}

/** Numbers beside an empty corner are labels, unless the corner is really a missing payoff or name. */
function checkNumericLabels(table: Table, notes: Text[]): void {
  const { grid, left, right, header } = table;
  if (!header || !isCorner(header.cells[left])) return;
  const inner = innerOf(table, 0, left + 1);
  const numbered = [header.cells.slice(left + 1, right), firstColumnOf(table)].filter(
    (cells) =>
      cells.some(isNumeric) && cells.every((cell) => isNumeric(cell) || isBlank(cell)) && !standApart(cells, inner),
  );
  if (numbered.every(countUp)) return;
  const corner = `The corner cell at ${placeOf(grid, header, left)} is empty`;
  if (numbered.length === 2 && !numbered.every(couldBeLabels)) {
    throw new InputError(message`${corner}, but the numbers beside or below it do not look like labels. Fill it in, or
      confirm them with ${setting('header', true)} and ${setting('rowLabels', true)}.`);
  }
  notes.push(`${corner}, so these were read as labels, not payoffs: ${numbered.map(quoteAll).join(' and ')}.`);
}
