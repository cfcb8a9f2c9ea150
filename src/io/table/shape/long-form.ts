import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quoteAll, setting } from '../../messages.js';
import { rivalSpellings, spelledAlike } from '../../spellings.js';
import { areDistinct, countUp, isBlank, isDigits, isNumeric, isValue, labelOf, wordsOf } from '../cell.js';
import { columnName, type Grid, type Reading, sequence, type Table, widthOf } from '../grid.js';
import { filledOnward } from './levels.js';
import { locateTable } from './locate.js';
import { mayBeTotal, withoutTotals } from './long-totals.js';
import { matchResultsError } from './match-results.js';
import { summariesNamed } from './summaries.js';

/** What the two columns of strategies are called, and the column of payoffs. */
const KEY_NAME =
  /^(?:[ij]|rows?|col(?:umn)?s?|from|to|var(?:iable)? ?\d?|level \d|vs|(?:.* )?(?:player|opponent|agent|deck|team|strateg(?:y|ies)|action|hero|model|bot|home|away|attacker|defender|p(?= ?\d)).*)$/;
const SECOND_NAME = /^(?:j|to|vs)$|col|opponent|away|(?:2|b|two)$/;
const PAYOFF_NAME = /pay ?off|value|utility|reward|win ?(?:rate|%|prob|pct)|score|result|freq|^v$/;
const MOST_COLUMNS = 12;

/** A table with a row for each pair of strategies. */
export interface LongForm {
  readonly table: Table;
  /** For each row of its body, the row player's strategy and the column player's. */
  readonly keys: readonly (readonly string[])[];
  /** The column of the row player's payoffs, then perhaps that of the column player's. */
  readonly payoffs: number[];
}

/** Recognises a grid in long form, whose columns are the two strategies and the payoff. */
export function findLongForm(grid: Grid, reading: Reading): LongForm | undefined {
  const { options } = reading;
  const isRuledOut = options.rowLabels === false || grid.rows.some((row) => widthOf(row) > MOST_COLUMNS);
  if (!(options.long ?? !isRuledOut)) return undefined;
  const notes: Text[] = [];
  const table = locatedIfPossible(withWholeTotals(grid), { options, notes });
  const form = table && keysAndPayoffs(table, options.long === true, reading.notes);
  if (form) reading.notes.push(...notes);
  if (form && !options.long)
    reading.notes.push(
      message`Each row was read as a pair of strategies and their payoff. If the rows are strategies, use ${setting('long', false)}.`,
    );
  if (form || !options.long) return form;
  throw new InputError(
    message`${setting('long', true)} needs three columns: the row player's strategy, the column player's, and the payoff.`,
  );
}

/** Gives a last row such as "Total 10" the blank that puts its number below the payoffs. */
function withWholeTotals(grid: Grid): Grid {
  const [above, last] = grid.rows.filter((row) => widthOf(row) > 0).slice(-2);
  if (!last || widthOf(last) !== 2 || widthOf(above) !== 3 || summariesNamed(last.cells[0]).length === 0) return grid;
  return {
    ...grid,
    rows: grid.rows.map((row) => (row === last ? { ...row, cells: row.cells.toSpliced(1, 0, '') } : row)),
  };
}

function locatedIfPossible(grid: Grid, { options, notes }: Reading): Table | undefined {
  try {
    return locateTable(grid, options, notes);
  } catch (error) {
    // The grid may yet be read as a matrix, or else is refused there with the same cause.
    if (options.long || !(error instanceof InputError)) throw error;
    return undefined;
  }
}

function keysAndPayoffs(table: Table, asked: boolean, notes: Text[]): LongForm | undefined {
  const { header, left, right } = table;
  const isIndex =
    right - left > 3 &&
    countUp(cellsOf(table, left).filter(Boolean)) &&
    /^(?:|unnamed: 0|index|id)$/.test(wordsOf(header?.cells[left]));
  const first = left + Number(isIndex);
  if (right - first < 3) return undefined;
  const nameAt = (column: number): string => wordsOf(header?.cells[column]);
  const all = sequence(first, right);
  const called = all.filter((column) => KEY_NAME.test(nameAt(column)) && !PAYOFF_NAME.test(nameAt(column)));
  const isSecond = (column: number): number => Number(SECOND_NAME.test(nameAt(column)));
  const repeating = all.filter((column) => {
    const cells = cellsOf(table, column).filter(Boolean);
    return !cells.some(isValue) && !areDistinct(cells);
  });
  const unnamed = repeating.length === 2 && all.length === 3 ? repeating : [first, first + 1];
  const sides = called.length === 2 ? called.sort((a, b) => isSecond(a) - isSecond(b)) : unnamed;
  const whole = withOuterKeysFilled(table, sides);
  // The shape shows in the rows that are surely pairs, unless most strategies are named like totals.
  const pairs = whole.body.filter((row) => !mayBeTotal(row, sides));
  const hasBothKeys = whole.body.filter(({ cells }) => !sides.some((column) => isBlank(cells[column])));
  const body = pairs.length >= 4 ? pairs : hasBothKeys;
  if (2 * body.length <= whole.body.length && pairs.length < 4) return undefined;
  const keys = keysOf({ ...table, body }, sides, []);
  const others = all.filter((column) => !sides.includes(column) && body.some(({ cells }) => isNumeric(cells[column])));
  const named = others.filter((column) => PAYOFF_NAME.test(nameAt(column)));
  const payoffs = named.length > 0 ? named : others;
  if (payoffs.length === 0 || (header && isBlank(header.cells[first]) && !asked)) return undefined;

  const [mine, theirs] = keys.map((side) => new Set(side));
  const isNamed = called.length === 2 && (named.length > 0 || others.length === 1);
  const areText = keys.every((side) => !side.some(isNumeric));
  const repeat = mine.size < body.length && theirs.size < body.length;
  const likely = areText
    ? others.length === 1
      ? repeat || isNamed || named.length > 0
      : (named.length > 0 || /^w[io]/.test(nameAt(others[0]))) && (repeat || isNamed)
    : (isNamed && named.length > 0 && repeat && keys.flat().every((key) => !key.startsWith('-'))) ||
      (right - first === 3 && formsGrid(keys, cellsOf({ ...table, body }, others[0]), isNamed, notes));
  if (!asked && !likely) return undefined;
  if (payoffs.length <= 2) {
    const bare = withoutTotals(whole, sides, payoffs[0], notes);
    return { table: bare, keys: keysOf(bare, sides, notes), payoffs };
  }
  if (payoffs.some((column) => /\b(?:wins|losses|draws)\b/.test(nameAt(column))))
    throw matchResultsError('a list of pairs with their wins, losses and draws');
  throw new InputError(
    message`The table has a row for each pair of strategies, but any of ${quoteAll(payoffs.map((column) => columnName(table, column)))} may be the payoff. Keep one, or use ${setting('long', false)}.`,
  );
}

function cellsOf({ body }: Table, column: number): string[] {
  return body.map(({ cells }) => labelOf(cells[column]));
}

/**
 * Fills in the first strategy where it is written only as it changes. A wider table is a matrix, and stays as it is.
 */
function withOuterKeysFilled(table: Table, [outer, inner]: readonly number[]): Table {
  if (table.right - table.left > 3) return table;
  const names = filledOnward(cellsOf(table, outer));
  const inners = cellsOf(table, inner);
  // A lone "Total" belongs to no strategy above it.
  const isLoneTotal = (name: string): boolean =>
    summariesNamed(name).length > 0 && inners.indexOf(name) === inners.lastIndexOf(name);
  const body = table.body.map((row, at) =>
    isBlank(row.cells[outer]) && inners[at] && !isLoneTotal(inners[at])
      ? { ...row, cells: row.cells.with(outer, names[at]) }
      : row,
  );
  return { ...table, body };
}

/** Each row's two strategies. Names that differ only in case are one strategy, unless that would list a pair twice. */
function keysOf(table: Table, sides: readonly number[], notes: Text[]): string[][] {
  const written = sides.map((column) => cellsOf(table, column).map((key) => key.normalize('NFKC')));
  const merged = written.map(spelledAlike);
  const pairCount = ([mine, theirs]: string[][]): number =>
    new Set(mine.map((key, at) => `${key}\n${theirs[at]}`)).size;
  const rivals = written.map(rivalSpellings).find(Boolean);
  if (!rivals || pairCount(merged) < pairCount(written)) return written;
  notes.push(`${rivals} were read as one strategy.`);
  return merged;
}

/** Whether two columns list the pairs of two sets, which payoffs seldom do by chance. */
function formsGrid(keys: readonly string[][], payoffs: readonly string[], isNamed: boolean, notes: Text[]): boolean {
  const count = payoffs.length;
  const [mine, theirs, all] = [...keys, keys.flat()].map((side) => new Set(side));
  if (count < 3 || mine.size < 2 || theirs.size < 2 || !areDistinct(keys[0].map((key, at) => `${key}\n${keys[1][at]}`)))
    return false;
  const isComplete = mine.size * theirs.size === count;
  const isRoundRobin =
    keys[0].every((key, at) => key !== keys[1][at]) && [1, 2].includes((all.size * (all.size - 1)) / count);
  const isTriangle =
    all.size > 2 && 2 * count === all.size * (all.size + 1) && mine.size === all.size && theirs.size === all.size;
  if (!isComplete && !isRoundRobin && !isTriangle)
    return isNamed && count >= 6 && 2 * mine.size <= count && keys.flat().every(isDigits);
  if (isNamed || count >= 9) return true;
  if (!isComplete && count < 6) return false;
  if (count < 4 || [...all].some((key) => key.startsWith('-'))) return false;
  const inOrder = keys.some((side) =>
    side.every((key, at) => at === 0 || key === side[at - 1] || !side.slice(0, at).includes(key)),
  );
  if ((inOrder || count >= 6) && 2 * payoffs.filter((payoff) => !all.has(payoff)).length > count) return true;
  notes.push(
    message`The first two columns were read as payoffs. If they name each row's two strategies, use ${setting('long', true)}.`,
  );
  return false;
}
