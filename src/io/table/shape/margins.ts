import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quote, setting } from '../../messages.js';
import { type Cell, isGap, isNumeric, nameKey, wordsOf } from '../cell.js';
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
import { chartPlayers, holdsStandings, namesStanding, type Players, type Side } from './standings.js';
import { confirms, roughNumber, SIDE, type Summary, summariesNamed } from './summaries.js';

/** Margins are among this many rows at either end. */
const END_ROWS = 12;
/** Every choice among the lines that are named like margins is tried, so their number is limited. */
const MOST_SUSPECTS = 12;

/** Gives a margin's name one cell where spaces split it in two, and a row that ends before the last margin its blank. */
export function withWholeMargins(grid: Grid): Grid {
  const width = Math.max(...grid.rows.slice(0, END_ROWS).filter(hasNumber).map(widthOf));
  const side = new RegExp(`^${SIDE}$`);
  const rows = grid.rows.map((row, at) => {
    if (at >= END_ROWS && at < grid.rows.length - END_ROWS) return row;
    const joins = (k: number): boolean =>
      !isNumeric(row.cells[k] ?? 0) && side.test(wordsOf(row.cells[k])) && summariesNamed(row.cells[k + 1]).length > 0;
    const joined = (cell: Cell, k: number): Cell | [] =>
      joins(k - 1) ? [] : joins(k) ? `${cell} ${row.cells[k + 1]}` : cell;
    // Margins stand at either end, so a name in two words fills the second cell or the last.
    const mayBeSplit = grid.delimiter === 'space' && ![row.cells[1] ?? 0, row.cells.at(-1) ?? 0].every(isNumeric);
    const isSplit = mayBeSplit && row.cells.some((_, k) => joins(k));
    const cells = isSplit ? row.cells.flatMap(joined) : row.cells;
    const lacking = summariesNamed(cells[0]).length > 0 && hasNumber(row) ? Math.max(width - cells.length, 0) : 0;
    return !isSplit && lacking === 0 ? row : { ...row, cells: [...cells, ...Array<Cell>(lacking).fill('')] };
  });
  return { ...grid, rows };
}

/** The search for margins among a table's rows, or among its columns. */
interface Search {
  readonly side: Side;
  readonly other: Side;
  readonly players: Players;
  /** The lines of the other side that count as strategies. */
  readonly across: readonly number[];
}

/** For each row or column that is a margin, the phrase that says why. */
type Margins = Map<number, string>;

/**
 * Drops the margins: rows and columns at either end that sum up the others. As strategies they would often dominate. A
 * row or column with a margin's name is a "suspect", and its numbers decide.
 */
export function withoutMargins(table: GameTable, { notes }: Reading): GameTable {
  const { body, columns } = table;
  const cellAt = (i: number, j: number): Cell => body[i].cells[columns[j]] ?? '';
  const sides: Side[] = [
    { kind: 'row', labels: rowLabelsOf(table) ?? body.map(() => ''), cellAt },
    { kind: 'column', labels: columnLabelsOf(table) ?? columns.map(() => ''), cellAt: (j, i) => cellAt(i, j) },
  ];
  const suspects = sides.map(suspectsOf);
  if (suspects.flat().length === 0) return table;
  const margins = settledMargins(sides, suspects);
  for (const [axis, side] of sides.entries()) {
    for (const line of suspects[axis]) report(side, line, margins[axis].get(line), notes);
  }
  return {
    ...table,
    body: body.filter((_, i) => !margins[0].has(i)),
    columns: columns.filter((_, j) => !margins[1].has(j)),
  };
}

function suspectsOf({ labels }: Side): number[] {
  const isPlain = (label: string): boolean => summariesNamed(label).length === 0 && !namesStanding(label);
  const [first, last] = [labels.findIndex(isPlain), labels.findLastIndex(isPlain)];
  return [...labels.keys()].filter((line) => line < first || line > last).slice(-MOST_SUSPECTS);
}

/** Searches again while a suspect turns out to be a strategy, since the other side's margins must then cover it too. */
function settledMargins(sides: readonly Side[], suspects: readonly number[][]): Margins[] {
  const found = sides.map((side, axis) => {
    const other = sides[1 - axis];
    const plain = linesBut(other, suspects[1 - axis]);
    const across = plain.length > 0 ? plain : linesBut(other, []);
    return mostMargins({ side, other, across, players: chartPlayers(side, other) }, suspects[axis]);
  });
  // A name on both sides is one player, or one summary taken both ways.
  const left = sides.map((side, axis) =>
    [...found[axis].keys()].filter((line) => {
      const twin = twinOf(side, sides[1 - axis], line);
      return twin < 0 || found[1 - axis].has(twin);
    }),
  );
  return left.flat().length === suspects.flat().length ? found : settledMargins(sides, left);
}

/** The largest choice of suspects of which each sums up the lines that are not chosen. */
function mostMargins(search: Search, suspects: readonly number[]): Margins {
  const choices = sequence(0, 2 ** suspects.length).map((bits) => suspects.filter((_, k) => (bits >> k) & 1));
  for (const chosen of choices.reverse().sort((a, b) => b.length - a.length)) {
    const strategies = linesBut(search.side, chosen);
    const margins: Margins = new Map();
    for (const line of strategies.length > 1 ? chosen : []) {
      const finding = findingOn(search, line, strategies);
      if (!finding) break;
      margins.set(line, finding);
    }
    if (margins.size === chosen.length) return margins;
  }
  return new Map();
}

/** The phrase that says why a row or column is a margin, or undefined if it is not one. */
function findingOn({ side, other, players, across }: Search, line: number, strategies: number[]): string | undefined {
  const { labels, cellAt } = side;
  const label = labels[line];
  const filled = across.filter((place) => !isGap(cellAt(line, place)));
  const termsAt = (place: number, lines = strategies): Cell[] => lines.map((own) => cellAt(own, place));
  // A chart's margin may leave out each player's result against itself.
  const opponentsAt = (place: number): number[] =>
    strategies.filter((own) => players.length === 0 || labels[own] !== other.labels[place]);
  const holdsAt = (summary: Summary, place: number): boolean =>
    confirms(summary, termsAt(place), cellAt(line, place)) ||
    (!summary.isExtreme && confirms(summary, termsAt(place, opponentsAt(place)), cellAt(line, place)));
  // "Min" before the other strategies is more likely one of them.
  const claimed = summariesNamed(label).filter(
    ({ isExtreme }) => !isExtreme || line > strategies[0] || namesSide(label),
  );
  if (filled.length === 0) return claimed.length > 0 ? 'has no numbers' : undefined;
  const exact = claimed.find((summary) => filled.every((place) => holdsAt(summary, place)));
  if (exact) return `is the ${exact.noun} of the others`;
  const mostly = claimed.find(
    (summary) => namesSide(label) && 2 * filled.filter((place) => holdsAt(summary, place)).length >= filled.length,
  );
  if (mostly) return `is the ${mostly.noun} of the others, though not in every cell,`;
  const repeatsPayoff = (cell: Cell): boolean =>
    across.some((place) => termsAt(place).map(roughNumber).includes(roughNumber(cell)));
  const isLoneValue = filled.length === 1 && across.length > 1 && /maxi?min|mini?max/i.test(label);
  if (isLoneValue && repeatsPayoff(cellAt(line, filled[0]))) return 'only repeats one payoff';
  const twin = twinOf(side, other, line);
  const isPlayer = twin >= 0 && (!isGap(cellAt(line, twin)) || players.some((at) => isGap(cellAt(...at))));
  return !isPlayer && holdsStandings(side, line, players) ? 'holds standings beside a match-up chart' : undefined;
}

function report({ kind, labels }: Side, line: number, finding: string | undefined, notes: Text[]): void {
  const label = labels[line];
  const place = line + 1 === labels.length ? `The last ${kind}, ${quote(label)},` : `The ${kind} ${quote(label)}`;
  const [claimed] = summariesNamed(label);
  if (finding) notes.push(`${place} ${finding} and was left out.`);
  else if (claimed && namesSide(label))
    throw new InputError(message`${place} is not the ${claimed.noun} of the others. If it is a strategy, rename it; if
      not, choose the cells without it with ${setting('range')}.`);
  else if (claimed && (line > 0 || !claimed.isExtreme))
    notes.push(`${place} is not the ${claimed.noun} of the others and was kept as a strategy.`);
}

function namesSide(label: string): boolean {
  return new RegExp(SIDE).test(wordsOf(label));
}

/** The line of the other side that has the same name, or −1. */
function twinOf(side: Side, other: Side, line: number): number {
  const name = nameKey(side.labels[line]);
  return other.labels.findIndex((label) => nameKey(label) === name);
}

function linesBut({ labels }: Side, excluded: readonly number[]): number[] {
  return [...labels.keys()].filter((line) => !excluded.includes(line));
}
