import { InputError } from '../../base/errors.js';
import { message, type Text } from '../../base/message.js';
import { count, quote, quoteAll, setting } from '../messages.js';
import type { RawSamples, ReadSamplesOptions } from '../types.js';
import {
  areDistinct,
  type Cell,
  countsFrom,
  countUp,
  hasCommentMark,
  isBlank,
  isDigits,
  isNumeric,
  isValue,
  labelOf,
  nameKey,
} from './cell.js';
import { withinRange } from './cells/range.js';
import {
  columnName,
  type Grid,
  hasNumber,
  leftEdge,
  nameOf,
  placeOf,
  quotesOf,
  type Reading,
  type Row,
  sequence,
  type Table,
  widthOf,
} from './grid.js';
import { withoutNumpyMark } from './shape/comments.js';
import { isCorner } from './shape/header.js';
import { withoutUnitsRow } from './shape/levels.js';
import { locateTable } from './shape/locate.js';
import { withoutRules } from './shape/ruled-lines.js';
import { type Feature, featuresOf, isAbsent, lacks, namesOf, withIndicators } from './values/features.js';
import { readNumbers } from './values/numbers.js';

const USUAL_LABEL = /^(?:label|class|target|outcome|y)$/i;
/** What pandas calls the index of a file that it read back and saved again. */
const OLD_INDEX = /^Unnamed: 0(?:\.\d+)?$/;

/** Reads a grid as one sample a row, with one column to predict. */
export function tableSamples(given: Grid, reading: Reading): RawSamples {
  const { options, notes } = reading;
  const table = locateSamples(withoutUnitsRow(withinRange(given, reading), reading), reading);
  const { grid, left, right, header, body } = table;
  const above = header && grid.delimiter !== 'space' && grid.rows.find(({ line }) => line === header.line - 1);
  const isFull = (row: Row): boolean => widthOf(row) === right && !row.cells.slice(left + 1, right).some(isBlank);
  if (above && isFull(above) && !/^\s*[#%]/.test(String(above.cells[0])) && !hasNumber(above)) {
    throw new InputError(
      message`Both ${nameOf(grid, above)} and ${nameOf(grid, header)} are text, so either may be the header. Remove one, or pass over the lines above the header with ${setting('skipRows')}.`,
    );
  }
  if (!header && options.header === undefined && right - left > 2 && countsFrom(0, body[0].cells.slice(left, right))) {
    throw new InputError(message`The first row counts 0, 1, 2, ..., so it may be a header or a sample. Say which with
      ${setting('header', true)} or ${setting('header', false)}.`);
  }
  const all = sequence(left, right);
  const ignored = (options.ignore ?? []).map((column) => findColumn(table, all, column));
  const isOldIndex = (column: number): boolean =>
    options.rowLabels !== false && OLD_INDEX.test(columnName(table, column));
  const inUse = all.filter((column) => !ignored.includes(column) && !isOldIndex(column));
  const label = options.label === undefined ? guessLabel(table, inUse, notes) : findColumn(table, all, options.label);
  const named = label !== left && inUse[0] === left && (options.rowLabels ?? namesSamples(table, notes));
  const columns = inUse.filter((column) => column !== label).slice(named ? 1 : 0);
  const features: Feature[] = grid.isPresumedPlain
    ? columns.map((column) => ({ column }))
    : featuresOf(table, columns, notes);
  if (features.length === 0) throw new InputError('The table needs a column of features besides the label.');

  const complete = withoutIncompleteRows(table, grid.isPresumedPlain ? [] : features, label, notes);
  const cells = complete.body.map((row) => row.cells[label]);
  // Read together, features and labels get the same decimal mark.
  const readsLabel = options.regression && cells.every(isNumeric);
  const numeric = [
    ...features.filter(({ categories }) => !categories).map(({ column }) => column),
    ...(readsLabel ? [label] : []),
  ];
  const { data } = readNumbers(complete, numeric, { notes, options: { ...options, pairs: false } });
  return {
    features: withIndicators(complete, features, data, numeric.length),
    featureNames: features.flatMap((feature) => namesOf(table, feature)),
    targets: cells.map((cell, at) => (readsLabel ? data[(at + 1) * numeric.length - 1] : labelOf(cell))),
    placeOf: (sample) => placeOf(grid, complete.body[sample], label),
  };
}

/** A first row of names above rows of its own length is the header, whatever they hold. Other layouts are found by their numbers. */
function locateSamples(grid: Grid, { options, notes }: Reading): Table {
  const [first, ...body] = withoutRules(grid).rows;
  const right = first ? widthOf(first) : 0;
  const isName = (cell: Cell, column: number): boolean =>
    column >= right || (!isValue(cell) && (column === 0 ? !hasCommentMark(cell) : !isBlank(cell)));
  const fits = (row: Row): boolean =>
    row.cells.length >= right && widthOf(row) <= right && !hasCommentMark(row.cells[0]);
  const hasNoNumbers = !grid.rows.some(hasNumber);
  const isPlain =
    right > 1 &&
    body.length > 0 &&
    first.cells.every(isName) &&
    body.every(fits) &&
    (hasNoNumbers || (hasNumber(body[0]) && grid.delimiter !== 'space' && body.some((row) => widthOf(row) < right)));
  if (!isPlain || (options.header === false && !hasNoNumbers))
    return locateTable(grid, options, notes, (row, below) => namesLabel(row, below, options));
  const recurs = first.cells.every(
    (cell, column) =>
      body.some(({ cells }) => nameKey(cells[column]) === nameKey(cell)) || /^(?:true|false)$/.test(nameKey(cell)),
  );
  if (options.header ?? !recurs) return { grid, left: leftEdge([first, ...body]), right, header: first, body };
  return { grid, left: 0, right, body: [first, ...body] };
}

function withoutIncompleteRows(table: Table, features: readonly Feature[], label: number, notes: Text[]): Table {
  const isComplete = (row: Row): boolean =>
    !isAbsent(row.cells[label]) && !features.some((feature) => lacks(feature, row));
  const body = table.body.filter(isComplete);
  const first = table.body.find((row) => !isComplete(row));
  if (!first) return table;
  const column = features.find((feature) => lacks(feature, first))?.column ?? label;
  const example = `${nameOf(table.grid, first)}, which lacks ${quote(columnName(table, column))}`;
  if (body.length === 0)
    throw new InputError(
      message`No row is complete; the first is ${example}. Leave a column out with ${setting('ignore')}.`,
    );
  notes.push(
    `Left out ${count(table.body.length - body.length, 'incomplete row')} of ${table.body.length}, starting with ${example}.`,
  );
  return { ...table, body };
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
