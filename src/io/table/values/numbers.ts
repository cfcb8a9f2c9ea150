import { InputError } from '../../../base/errors.js';
import { joined, message, type Text } from '../../../base/message.js';
import { rowPayoffs } from '../../constant-sum.js';
import { quote, setting } from '../../messages.js';
import { plainNumber, typedNumber } from '../../numbers.js';
import { checkSize } from '../../sizes.js';
import { type Cell, isGap, isMissing, isNumeric, labelOf, Result, UNCALCULATED } from '../cell.js';
import { LongRow } from '../cells/long-row.js';
import { IrregularTail } from '../cells/tails.js';
import { placeOf, type Reading, type Row, type Table } from '../grid.js';
import { cellNumber, currencyOf, isBracketed } from './amounts.js';
import { cellPair, chooseNotation, noteDoubtfulPoints, type Values } from './notation.js';
import { convertScores } from './scores.js';

/**
 * Converts the given columns of the table's body to numbers, row after row. With `mayHaveGaps` those become NaN. `sum`
 * is what opposite results add up to, if the cells are scores.
 */
export function readNumbers(
  table: Table,
  columns: readonly number[],
  reading: Reading,
  mayHaveGaps = false,
): { data: Float64Array; sum?: number } {
  const { grid, body } = table;
  const { options, notes } = reading;
  checkSize(body.length, columns.length || 1);
  const rowAt = (at: number): number => Math.floor(at / columns.length);
  const values: Values = {
    length: body.length * columns.length,
    columns: columns.length,
    delimiter: grid.delimiter,
    cellAt: (at) => body[rowAt(at)].cells[columns[at % columns.length]] ?? '',
    placeOf: (at) => placeOf(grid, body[rowAt(at)], columns[at % columns.length]),
  };
  const refuse = (at: number, fault?: Text): never => {
    const [row, column] = [rowAt(at), columns[at % columns.length]];
    const cell = values.cellAt(at);
    if (fault) throw new InputError(message`The cell at ${values.placeOf(at)} holds ${quote(cell)}, ${fault}`);
    throw new InputError(message`${describeFault(table, row, column)}${adviceOn(table, cell, row, column)}`);
  };

  const data = new Float64Array(values.length);
  const allPlain = !options.pairs && options.decimal !== 'comma' && fillIfPlain(data, table, columns);
  if (!allPlain && grid.isPresumedPlain) throw new IrregularTail();
  const notation = allPlain ? 'point' : chooseNotation(values, options, notes);
  if (notation === 'pairs') {
    const reason = options.pairs ? message`${setting('pairs', true)} asks for` : 'the table is read as';
    if (columns.length === 1 && !options.pairs) {
      notes.push(`Each row was read as one pair of payoffs. For two columns, write them with no brackets or quotes.`);
    }
    const pairs = Array.from(
      data,
      (_, at) =>
        cellPair(values.cellAt(at), options.decimal ?? 'point') ??
        refuse(at, isGap(values.cellAt(at)) ? undefined : message`but ${reason} payoff pairs like "3,-3".`),
    );
    return { data: rowPayoffs(pairs, values.placeOf, notes) };
  }
  if (notation === 'point' && !options.decimal && grid.delimiter === ';' && body.some(hasPoint))
    noteDoubtfulPoints(values, notes);
  let hasAmounts = false;
  for (let at = 0; !allPlain && at < data.length; at++) {
    const cell = values.cellAt(at);
    data[at] = typeof cell === 'number' ? cell : cell instanceof Result ? NaN : typedNumber(cell, notation);
    if (!Number.isNaN(data[at]) || (mayHaveGaps && (cell instanceof Result || isGap(cell)))) continue;
    data[at] = cellNumber(String(cell), notation);
    hasAmounts = true;
    if (!Number.isNaN(data[at])) continue;
    if (isNumeric(cell)) refuse(at, `which is not one number with a decimal ${notation}.`);
    refuse(at);
  }
  if (hasAmounts) noteAmounts(values, data, notes);
  return { data, sum: allPlain ? undefined : convertScores(values, data, reading) };
}

/** What is wrong with a cell that is no number. */
export function describeFault({ grid, body }: Table, row: number, column: number): string {
  const text = labelOf(body[row].cells[column]);
  const place = `The cell at ${placeOf(grid, body[row], column)}`;
  if (text) return `${place} holds ${quote(text)}, which is not a finite number.`;
  return `${place} is empty, and is not taken as 0.`;
}

function noteAmounts(values: Values, data: Float64Array, notes: Text[]): void {
  const currencies = new Set<string>();
  let bracketed = -1;
  for (let at = 0; at < values.length; at++) {
    const cell = values.cellAt(at);
    const currency = currencyOf(cell);
    if (currency) currencies.add(currency);
    if (bracketed < 0 && data[at] < 0 && isBracketed(cell)) bracketed = at;
  }
  if (currencies.size > 1) notes.push(`Amounts in ${[...currencies].join(' and ')} were read without conversion.`);
  if (bracketed < 0) return;
  notes.push(message`Numbers in brackets, such as ${quote(values.cellAt(bracketed))} (${values.placeOf(bracketed)}),
    were read as negative.`);
}

/** Converts the cells quickly, and returns false if one is not a plain number as programs write it. */
function fillIfPlain(data: Float64Array, { body }: Table, columns: readonly number[]): boolean {
  const numbers = new Float64Array(body.find((row) => row instanceof LongRow)?.cells.length ?? 0);
  let at = 0;
  for (const row of body) {
    const lead = decodedCells(row);
    if (row instanceof LongRow) row.convertTail(numbers);
    for (let next = 0; next < columns.length; next++) {
      const column = columns[next];
      const value = column < lead.length ? numberOf(lead[column]) : numbers[column];
      if (Number.isNaN(value)) return false;
      data[at++] = value;
    }
  }
  return true;
}

function decodedCells(row: Row): readonly Cell[] {
  return row instanceof LongRow ? row.lead : row.cells;
}

function hasPoint(row: Row): boolean {
  return (row instanceof LongRow && row.tail.hasPoint) || decodedCells(row).some((cell) => String(cell).includes('.'));
}

function numberOf(cell: Cell): number {
  return typeof cell === 'number' ? cell : cell instanceof Result ? NaN : plainNumber(cell.trim());
}

function adviceOn({ grid, header, body, left }: Table, cell: Cell, row: number, column: number): Text {
  const text = labelOf(cell);
  if (text === UNCALCULATED) return ' Its formula has no saved result: open and save the file in a spreadsheet.';
  if (/^\d{4}-\d\d-\d\d/.test(text)) return ' A spreadsheet may have turned a fraction into this date.';
  if (isMissing(cell)) return '';
  if (grid.delimiter && /\d[\s,;|]+[+-]?\d/.test(text))
    return message` If it is several cells, set ${setting('delimiter')}.`;
  const advice: Text[] = [];
  if (row === 0 && !header) advice.push(message` If this row names the columns, use ${setting('header', true)}.`);
  if (column === left) advice.push(message` If this column names the rows, use ${setting('rowLabels', true)}.`);
  else if (body.length > 1 && !body.some(({ cells }) => isNumeric(cells[column]))) {
    advice.push(message` The whole column is text: remove it, or choose the cells with ${setting('range')}.`);
  }
  return joined(advice, '');
}
