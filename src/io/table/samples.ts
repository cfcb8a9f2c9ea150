import { InputError } from '../../errors.js';
import { message, type Text } from '../../message.js';
import { quote, quoteAll, setting } from '../messages.js';
import type { RawSamples, ReadSamplesOptions } from '../types.js';
import { withoutNumpyMark } from './comments.js';
import {
  areDistinct,
  columnName,
  countsFrom,
  countUp,
  type Grid,
  isBlank,
  isDigits,
  isNumeric,
  isValue,
  labelOf,
  placeOf,
  quotesOf,
  type Row,
  type Table,
} from './grid.js';
import { isCorner } from './header.js';
import { locateTable } from './locate.js';
import { locateByTruth, withTruthAsNumbers } from './truth.js';
import { readValues } from './values.js';

const USUAL_LABEL = /^(?:label|class|target|outcome|y)$/i;
/** What pandas calls the index of a file that it read back and saved again. */
const OLD_INDEX = /^Unnamed: 0(?:\.\d+)?$/;

/** Reads a grid as one sample a row, with one column to predict. */
export function tableSamples(grid: Grid, options: ReadSamplesOptions, notes: Text[]): RawSamples {
  const isHeader = (row: Row, below: readonly Row[]): boolean => namesLabel(row, below, options);
  const table = locateByTruth(grid, (searched) => locateTable(searched, options, notes, isHeader));
  const { left, right, header, body } = table;
  if (!header && options.header === undefined && right - left > 2 && countsFrom(0, body[0].cells.slice(left, right))) {
    throw new InputError(message`The first row counts 0, 1, 2, ..., so it may be a header or a sample. Say which with
      ${setting('header', true)} or ${setting('header', false)}.`);
  }
  const all = Array.from({ length: right - left }, (_, at) => left + at);
  const ignored = (options.ignore ?? []).map((column) => findColumn(table, all, column));
  const isOldIndex = (column: number): boolean =>
    options.rowLabels !== false && OLD_INDEX.test(columnName(table, column));
  const inUse = all.filter((column) => !ignored.includes(column) && !isOldIndex(column));
  const label = options.label === undefined ? guessLabel(table, inUse, notes) : findColumn(table, all, options.label);
  const named = label !== left && inUse[0] === left && (options.rowLabels ?? namesSamples(table, notes));
  const columns = inUse.filter((column) => column !== label).slice(named ? 1 : 0);
  if (columns.length === 0) throw new InputError('The table needs a column of features besides the label.');

  const cells = body.map((row) => row.cells[label]);
  // Read together, features and labels get the same decimal mark.
  const numeric = options.regression && cells.every(isNumeric) ? [...columns, label] : columns;
  const values = readValues(withTruthAsNumbers(table, columns), numeric, { ...options, pairs: false }, notes);
  const isLabel = (_: number, at: number): boolean => at % numeric.length === columns.length;
  const numbers = numeric === columns ? undefined : values.filter(isLabel);
  const data = numbers ? values.filter((value, at) => !isLabel(value, at)) : values;
  return {
    features: { rows: body.length, cols: columns.length, data },
    featureNames: columns.map((column) => columnName(table, column)),
    targets: numbers ? Array.from(numbers) : cells.map(labelOf),
    placeOf: (sample) => placeOf(grid, body[sample], label),
  };
}

/** Whether a cell names the column to predict. "Target" may also be one of the two classes in it. */
function namesLabel({ cells }: Row, below: readonly Row[], { label }: ReadSamplesOptions): boolean {
  return cells.some((cell, column) => {
    const name = labelOf(cell);
    if (isValue(cell) || !(name === label || USUAL_LABEL.test(name))) return false;
    const classes = new Set(below.map((row) => labelOf(row.cells[column])));
    return !classes.has(name) && (classes.size > 1 || [...classes].every(isValue));
  });
}

function findColumn(table: Table, columns: readonly number[], wanted: string | number): number {
  const names = columns.map((column) => columnName(table, column));
  const name = typeof wanted === 'string' ? labelOf(wanted) : undefined;
  const exact = columns.filter((_, at) => name && [name, withoutNumpyMark(name)].includes(names[at]));
  const matches = exact.length > 0 ? exact : columns.filter((_, at) => names[at].toLowerCase() === name?.toLowerCase());
  if (matches.length > 1) throw new InputError(`Several columns are named ${quote(wanted)}. Give a position instead.`);
  if (matches.length === 1) return matches[0];
  if (columns.includes(Number(wanted) - 1)) return Number(wanted) - 1;
  const known = table.header ? `The columns are ${quoteAll(names)}.` : `With no header, give 1 to ${table.right}.`;
  throw new InputError(`The table has no column ${quote(wanted)}. ${known}`);
}

function guessLabel(table: Table, columns: readonly number[], notes: Text[]): number {
  const usual = columns.filter((column) => USUAL_LABEL.test(columnName(table, column)));
  const label = usual.at(-1) ?? columns.at(-1) ?? table.left;
  notes.push(message`The labels were taken from ${quote(columnName(table, label))}. Choose another with
    ${setting('label')}.`);
  return label;
}

/** Whether the first column identifies the samples, and so is no feature. */
function namesSamples(table: Table, notes: Text[]): boolean {
  const { grid, header, body, left } = table;
  const cells = body.map((row) => row.cells[left]);
  if (header && isCorner(header.cells[left]) && areDistinct(cells)) return true;
  if (header && isBlank(header.cells[left])) {
    notes.push(message`The first column has no name and was left out as an index. If it is a feature, use
      ${setting('rowLabels', false)}.`);
    return true;
  }
  const name = quote(columnName(table, left));
  // R puts row names in quotes, and numbers not.
  const isQuotedName = (row: Row): boolean =>
    isDigits(row.cells[left]) && quotesOf(grid, row)[left] && quotesOf(grid, row).includes(false);
  if ((!cells.some(isValue) || body.every(isQuotedName)) && areDistinct(cells) && cells.length > 2) {
    notes.push(`The column ${name} names the samples and was left out.`);
    return true;
  }
  if (cells.length > 2 && countUp(cells)) {
    notes.push(message`The column ${name} counts the rows, yet is a feature. Leave it out with ${setting('ignore')}.`);
  }
  return false;
}
