import { quote } from '../../messages.js';
import { type Cell, isNumeric, labelOf } from '../cell.js';
import {
  columnLabelsOf,
  type GameTable,
  type Grid,
  hasNumber,
  type Reading,
  rowLabelsOf,
  sequence,
  widthOf,
} from '../grid.js';
import { LEVEL_MARK } from './levels.js';
import { numbersOf } from './runs.js';

const SIDE = '(?:(?:of|in|per|by|over) )?(?:the |each )?(?:rows?|col(?:umn)?s?|lines?|zeilen|spalten)';
/** Saved cells are rounded, so a sum or a mean need not match to the last digit. */
const ROUNDING = 0.01;
/** Margins are among this many rows at either end. */
const END_ROWS = 12;

/** What people work out beside a game. */
interface Summary {
  readonly noun: string;
  readonly name: RegExp;
  readonly of: (values: readonly number[]) => number;
  readonly rounding: number;
}

const named = (name: string): RegExp =>
  new RegExp(`^(?:${SIDE} ?)?(?:${name})(?: (?:payoff|value|gain|loss)s?)?(?: ${SIDE})?$`);
const total: Summary['of'] = (values) => values.reduce((sum, value) => sum + value, 0);

const SUMMARIES: readonly Summary[] = [
  { noun: 'sum', name: named('(?:grand )?totals?|sums?|summe|all'), of: total, rounding: ROUNDING },
  {
    noun: 'mean',
    name: named('means?|averages?|avg|all|overall'),
    of: (values) => total(values) / values.length,
    rounding: ROUNDING,
  },
  {
    noun: 'minimum',
    name: named('m[ií]n(?:imum|ima|imo)?s?|maxi?min|worst(?: case)?|security(?: level)?'),
    of: (values) => values.reduce((a, b) => Math.min(a, b)),
    rounding: 0,
  },
  {
    noun: 'maximum',
    name: named('m[aá]x(?:imum|ima|imo)?s?|mini?max|best case|worst(?: case)?'),
    of: (values) => values.reduce((a, b) => Math.max(a, b)),
    rounding: 0,
  },
];
/** No strategy has a summary's name with one of these in it. */
const SURELY_NAMED = new RegExp(`${SIDE}|maximin|minimax|security level`);
/** In a match-up chart, no player has one of these names. They are often weighted, so no formula confirms them. */
const STANDINGS =
  /^(?:(?:overall|total|avg|average|mean) )?(?:overall|total|avg|average|mean|win ?(?:rate|%)|wr|games|matches|played|rank|score|points|pts|record|wins|losses|elo|rating)$/;

const wordsOf = (label: Cell | undefined): string =>
  labelOf(label)
    .toLowerCase()
    .replace(/\(.*\)/, '')
    .replace(/[^\p{L}\d%]+/gu, ' ')
    .trim();
const summariesNamed = (label: Cell | undefined): Summary[] =>
  SUMMARIES.filter(({ name }) => name.test(wordsOf(labelOf(label).split(LEVEL_MARK)[0])));

/** Gives a margin's name one cell where spaces split it in two, and a row that ends before the last margin its blank. */
export function withWholeMargins(grid: Grid): Grid {
  const width = Math.max(...grid.rows.slice(0, END_ROWS).filter(hasNumber).map(widthOf));
  const side = new RegExp(`^${SIDE}$`);
  const rows = grid.rows.map((row, at) => {
    if (row.tail || (at >= END_ROWS && at < grid.rows.length - END_ROWS)) return row;
    const joins = (k: number): boolean =>
      grid.delimiter === 'space' &&
      !isNumeric(row.cells[k] ?? 0) &&
      side.test(wordsOf(row.cells[k])) &&
      summariesNamed(row.cells[k + 1]).length > 0;
    const cells = row.cells.flatMap((cell, k) => (joins(k - 1) ? [] : joins(k) ? `${cell} ${row.cells[k + 1]}` : cell));
    const lacking = summariesNamed(cells[0]).length > 0 && hasNumber(row) ? Math.max(width - cells.length, 0) : 0;
    return { ...row, cells: [...cells, ...Array<Cell>(lacking).fill('')] };
  });
  return { ...grid, rows };
}

/** Drops the rows and columns at either end that sum up the others. As strategies they would often dominate. */
export function withoutMargins(table: GameTable, { notes }: Reading): GameTable {
  const { body, columns } = table;
  const labels = [rowLabelsOf(table) ?? body.map(() => ''), columnLabelsOf(table) ?? columns.map(() => '')];
  const players = labels.map((side) =>
    side
      .map(wordsOf)
      .filter((name) => !STANDINGS.test(name) && summariesNamed(name).length === 0)
      .sort(),
  );
  const isChart = players[0].length > 1 && players[0][0] !== '' && players[0].join('\n') === players[1].join('\n');
  const isStanding = (label: string): boolean => isChart && STANDINGS.test(wordsOf(label));
  const isSuspect = (label: string): boolean => summariesNamed(label).length > 0 || isStanding(label);
  const inner = labels.map((side) =>
    sequence(
      side.findIndex((label) => !isSuspect(label)),
      side.findLastIndex((label) => !isSuspect(label)) + 1,
    ),
  );
  // A mark such as * or an arrow may point out the maximin.
  const numberAt = (i: number, j: number): number =>
    numbersOf([labelOf(body[i]?.cells[columns[j]]).replace(/ ?[*←↑<].*$/, '')])[0];

  function isMargin(axis: number, at: number): boolean {
    const [own, label, kind] = [inner[axis], labels[axis][at], ['row', 'column'][axis]];
    const isLast = at > own[own.length - 1];
    if (own.length < 2 || (at >= own[0] && !isLast)) return false;
    const entry = (line: number, across: number): number =>
      axis === 0 ? numberAt(line, across) : numberAt(across, line);
    const holds = ({ of, rounding }: Summary): boolean =>
      inner[1 - axis].every((across) => {
        const values = own.map((line) => entry(line, across)).filter(Number.isFinite);
        return values.length > 0 && Math.abs(of(values) - entry(at, across)) <= rounding * of(values.map(Math.abs));
      });
    // "Min" before the other strategies is more likely one of them.
    const claimed = summariesNamed(label).filter(({ rounding }) => isLast || rounding > 0);
    const found = claimed.find(holds);
    const isOnBothSides = labels[1 - axis].includes(label) && summariesNamed(label).length === 0;
    const leftOut = found !== undefined || SURELY_NAMED.test(wordsOf(label)) || (isStanding(label) && !isOnBothSides);
    const place = at + 1 === labels[axis].length ? `The last ${kind}, ${quote(label)},` : `The ${kind} ${quote(label)}`;
    if (leftOut)
      notes.push(`${place} ${found ? `is the ${found.noun} of the others` : 'is no strategy'} and was left out.`);
    else if (isLast && claimed.length > 0)
      notes.push(`${place} is not the ${claimed[0].noun} of the others and was kept.`);
    return leftOut;
  }

  return { ...table, body: body.filter((_, i) => !isMargin(0, i)), columns: columns.filter((_, j) => !isMargin(1, j)) };
}
