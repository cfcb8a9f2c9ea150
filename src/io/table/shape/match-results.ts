import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { setting } from '../../messages.js';
import { type Cell, isBlank, isDigits, isGap, isValue, nameKey, wordsOf } from '../cell.js';
import { type Grid, sequence, widthOf } from '../grid.js';
import { withoutRules } from './ruled-lines.js';
import { roughNumber } from './summaries.js';

// A list of matches has numbers in rows and columns too, but solving those as payoffs would answer no question.

/** This many rows and columns show what kind of table it is. */
const SAMPLE = { rows: 200, columns: 30 };
const SIDE_NAME =
  /^(?:(?:player|team|model|agent|bot|deck|side|p) ?(?:[12ab]|one|two)?|opponent|home|away|visitor|white|black|first|second|winner|loser)(?: (?:team|player|name|id))?$/;
const WINNER_NAME = /\b(?:winner|loser|victor)\b/;
const OUTCOME_NAME = /^(?:result|outcome)$/;
const TALLY_NAME = /(?<!\p{L})(?:wins|won|losses|lost|draws|drawn|ties|goals|scores?|points|pts|result)(?!\p{L})/u;
const PAYOFF_NAME = /pay ?off|value|utility|reward|win ?(?:rate|%|prob|pct)/;
const DRAW = /^(?:tie|draw)/;

export const USE_RANK = 'To rank the players, use saddlepoint rank (in code, readResults and rank).';

/** The refusal of any table of match results. `what` completes "This is". */
export function matchResultsError(what: string, otherwise: Text = ''): InputError {
  return new InputError(message`This is ${what}: it holds match results, not a payoff matrix. ${USE_RANK}${otherwise}`);
}

export const IF_PAYOFFS: Text = message` If the numbers are payoffs as they stand, use ${setting('long', false)}.`;

interface Column {
  readonly name: string;
  /** The name keys of the header's cell and of the cells below it. */
  readonly heading: string;
  readonly keys: readonly string[];
  readonly cells: readonly Cell[];
}

/**
 * Tells a list of matches by its two columns of players. A `log` says who won each game. `tallies` has numbers for each
 * pair, which may yet be a game in long form.
 */
export function matchListKind(grid: Grid): 'log' | 'tallies' | undefined {
  const columns = sampleColumns(grid);
  const pools = pairsOf(columns.filter(holdsNames)).filter((pair) => sharePlayers(pair, columns));
  const opponents = pools.find(([a, b]) => a.keys.every((key, at) => key !== b.keys[at]));
  const called = columns.filter(
    (column) => SIDE_NAME.test(column.name) && (holdsNames(column) || column.cells.every(isDigits)),
  );
  const sides = opponents ?? pools[0] ?? (called.length > 1 ? called.slice(0, 2) : undefined);
  const others = columns.filter((column) => !sides?.includes(column));
  const tallies = others.filter(({ name }) => TALLY_NAME.test(name));
  if (!sides) return tallies.length > 1 && others.filter(holdsNames).length > 1 ? 'tallies' : undefined;

  const [first, second] = sides;
  const picksSide = ({ keys }: Column): boolean =>
    keys.every(
      (key, at) => [first.keys[at], second.keys[at], first.heading, second.heading].includes(key) || DRAW.test(key),
    );
  const namesWinner =
    columns.some(({ name, cells }) => WINNER_NAME.test(name) || (OUTCOME_NAME.test(name) && cells.some(isName))) ||
    others.some((column) => holdsNames(column) && picksSide(column));
  const hasSelfPlay = first.keys.some((key, at) => key === second.keys[at]);
  if (namesWinner && !hasSelfPlay && !columns.some(({ name }) => PAYOFF_NAME.test(name))) return 'log';
  const areCounts = others.length > 0 && others.every(({ cells }) => !cells.some((cell) => roughNumber(cell) < 0));
  return namesWinner || tallies.length > 0 || (opponents && areCounts) ? 'tallies' : undefined;
}

/** The columns below the first row that is as wide as any, without rows such as totals that start with a gap. */
function sampleColumns(grid: Grid): Column[] {
  const { rows } = withoutRules({ ...grid, rows: grid.rows.slice(0, SAMPLE.rows) });
  const width = Math.min(Math.max(0, ...rows.map(widthOf)), SAMPLE.columns);
  const top = rows.findIndex((row) => widthOf(row) >= width);
  const [header, ...below] = rows.slice(Math.max(top, 0)).map(({ cells }) => cells.slice(0, width));
  const body = below.filter((cells) => 2 * cells.filter((cell) => !isBlank(cell)).length > width);
  return sequence(0, body.length > 0 ? width : 0).map((column) => {
    const cells = body.map((row) => row[column] ?? '');
    return { name: wordsOf(header[column]), heading: nameKey(header[column]), keys: cells.map(nameKey), cells };
  });
}

function isName(cell: Cell): boolean {
  return !isBlank(cell) && !isValue(cell);
}

/** Whether a column holds names. Its last row may be a total, with no player in it. */
function holdsNames({ heading, cells }: Column): boolean {
  return (
    heading !== '' &&
    !cells.every(isGap) &&
    cells.every((cell, at) => isName(cell) || (at > 0 && at === cells.length - 1 && isGap(cell)))
  );
}

function pairsOf(columns: readonly Column[]): [Column, Column][] {
  return columns.flatMap((first, at) => columns.slice(at + 1).map((second): [Column, Column] => [first, second]));
}

/** Whether two columns draw on the same names. If those also head columns, the table is a chart with a remark beside it. */
function sharePlayers([first, second]: readonly Column[], columns: readonly Column[]): boolean {
  const headings = columns.filter((column) => !holdsNames(column)).map(({ heading }) => heading);
  const mine = new Set([first.heading, ...first.keys]);
  return (
    [second.heading, ...second.keys].some((key) => key && mine.has(key)) &&
    !first.keys.every((key) => headings.includes(key))
  );
}
