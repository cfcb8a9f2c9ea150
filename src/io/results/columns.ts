import { InputError } from '../../base/errors.js';
import { message, type Text } from '../../base/message.js';
import { quote, quoteAll, setting } from '../messages.js';
import { RESULT_COLUMNS } from '../options.js';
import { isDigits, labelOf, nameKey } from '../table/cell.js';
import { type Grid, nameOf, type Row, sequence, TOP_ROWS, widthOf } from '../table/grid.js';
import type { ReadResultsOptions } from '../types.js';
import { type Heading, headingOf, SIDE_PAIRS } from './headings.js';

export interface ResultsReading {
  readonly options: ReadResultsOptions;
  readonly notes: Text[];
}

export type Role = (typeof RESULT_COLUMNS)[number];
type Places = Partial<Record<Role, number>>;

/** The columns of a list of results. If `loser` is set, `first` and `second` are the winner's and the loser's. */
export interface Columns extends Places {
  readonly first: number;
  readonly second: number;
  readonly header?: Row;
  readonly ignored?: readonly number[];
  /** The words for the two players' sides, where their headings have any. */
  readonly sides: readonly (string | undefined)[];
  /** Whether the second player's column comes first, so that it is unclear whose a bare 1-0 or "win" is. */
  readonly isReversed: boolean;
  /** Whether the columns were taken by their order alone, so that a bare number cannot be trusted. */
  readonly isUnnamed: boolean;
}

/** The options that name columns, of those that are set. */
export function namedColumns(options: ReadResultsOptions): Role[] {
  return RESULT_COLUMNS.filter((role) => options[role] !== undefined);
}

/** Finds the header and what each column holds: by the options first, and then by the headings. */
export function findColumns(grid: Grid, { options, notes }: ResultsReading): Columns | undefined {
  const top = grid.rows.slice(0, TOP_ROWS);
  const named = [...namedColumns(options).map((role) => options[role] as string | number), ...(options.ignore ?? [])];
  const names = named.filter((name) => !isDigits(name));
  const width = Math.max(0, ...top.map(widthOf));
  const start = top.find((row) => 2 * widthOf(row) > width);
  if (!start) return undefined;
  const fitting = top.filter((row) => names.every((name) => row.cells.map(nameKey).includes(nameKey(name))));
  if (fitting.length === 0) for (const name of names) columnCalled(name, start, width);
  for (const header of options.header === false ? [] : fitting) {
    // In a game between players called red and blue, the winner's name repeats one of theirs.
    if (width === 3 && header.cells.slice(0, 2).includes(header.cells[2])) continue;
    const columns = columnsUnder(header, grid, width, options);
    // Players may be called A and B, but a header's cells are not among the names below it.
    if (!columns || !(names.length > 0 || (options.header ?? isHeader(header, columns, grid)))) continue;
    if (!hasOutcome(columns) && header !== start) continue;
    const above = top.slice(0, top.indexOf(header)).filter((row) => widthOf(row) >= width);
    if (above.length > 0) notes.push(`What stands above the header on ${nameOf(grid, header)} was left out.`);
    return { ...columns, header };
  }
  const blank = { ...start, cells: [] };
  if (named.length > 0) return columnsUnder(blank, grid, width, options);
  if (width !== 3) return undefined;
  const columns = { first: 0, second: 1, winner: 2, sides: [], isReversed: false, isUnnamed: true };
  const hasHeader = options.header ?? isHeader(start, columns, grid);
  if (hasHeader && options.header === undefined)
    notes.push(`The first row, ${quoteAll(start.cells)}, was read as a header.`);
  return { ...columns, header: hasHeader ? start : undefined };
}

/** A row is a game if it heads no results, and either of its players comes up in another row. */
function isHeader(row: Row, { first, second }: Columns, { rows }: Grid): boolean {
  const headsResults = ({ kind, side }: Heading): boolean =>
    side === 'winner' || /^(?:result|score|wins)$/.test(kind ?? '');
  if (row.cells.map(headingOf).some(headsResults)) return true;
  const players = [labelOf(row.cells[first]), labelOf(row.cells[second])];
  const isAmong = (cell: unknown): boolean => players.includes(String(cell).trim());
  return !rows.some((other) => other !== row && (isAmong(other.cells[first]) || isAmong(other.cells[second])));
}

function hasOutcome(places: Places): boolean {
  return (['winner', 'loser', 'score', 'firstScore', 'wins'] as const).some((role) => places[role] !== undefined);
}

function columnCalled(name: string | number, header: Row, width: number): number {
  const matches = sequence(0, header.cells.length).filter((at) => nameKey(header.cells[at]) === nameKey(name));
  if (matches.length === 1 && typeof name === 'string') return matches[0];
  if (isDigits(name) && Number(name) >= 1 && Number(name) <= width) return Number(name) - 1;
  throw new InputError(
    matches.length > 1
      ? `Several columns are called ${quote(name)}. Give the position of one, from 1.`
      : `There is no column ${quote(name)}. The first row has ${quoteAll(header.cells)}.`,
  );
}

function columnsUnder(header: Row, grid: Grid, width: number, options: ReadResultsOptions): Columns | undefined {
  const given: Places = {};
  for (const role of namedColumns(options)) given[role] = columnCalled(options[role] as string | number, header, width);
  const ignored = (options.ignore ?? []).map((name) => columnCalled(name, header, width));
  const taken = [...Object.values(given), ...ignored];
  if (new Set(taken).size < taken.length) throw new InputError('One column was named for two purposes.');
  const headings = header.cells.map(headingOf);
  const find: Finder = (role, ...tests) => {
    if (given[role] !== undefined) return given[role];
    for (const test of tests) {
      const found = sequence(0, headings.length).filter((at) => !taken.includes(at) && test(headings[at]));
      if (found.length === 1) return found[0];
      if (found.length === 2 && role === 'score')
        throw new InputError(message`If ${quoteAll(found.map((at) => header.cells[at]))} are the two players' scores, name
          them with ${setting('firstScore')} and ${setting('secondScore')}. If not, choose one with ${setting(role)}.`);
      if (found.length > 1)
        throw new InputError(message`The columns ${quoteAll(found.map((at) => header.cells[at]))} may hold the same
          thing. Choose one with ${setting(role)}, or leave one out with ${setting('ignore')}.`);
    }
    return undefined;
  };
  const players = findPlayers(given, headings, find, header);
  if (!players) return undefined;
  const [first, second] = players;
  taken.push(first, second);
  const sides = players.map((at) => headings[at]?.side ?? (headings[at]?.kind === 'player' ? 'own' : undefined));
  const isByOutcome = given.loser !== undefined || (given.first === undefined && sides[0] === 'winner');
  // The keys of a JSON record have no order.
  const isReversed = first > second && given.first === undefined && given.second === undefined && !grid.placeOf;
  const outcome = findOutcome(given, headings, find, { first, second, sides }, isByOutcome);
  return { ...outcome, first, second, sides, ignored, isReversed, isUnnamed: false };
}

/** Finds the column of a role: the one that was named, or the only one that passes the first test that any passes. */
type Finder = (role: Role, ...tests: ((heading: Heading) => boolean)[]) => number | undefined;

function playerOn(side: string): ((heading: Heading) => boolean)[] {
  return ['player', 'id'].map(
    (kind) => (heading: Heading) =>
      heading.kind === kind && (heading.side ?? (kind === 'player' ? 'own' : undefined)) === side,
  );
}

function findPlayers(given: Places, headings: readonly Heading[], find: Finder, header: Row): number[] | undefined {
  if (given.loser !== undefined && (given.first ?? given.second) !== undefined)
    throw new InputError(message`${setting('loser')} goes with ${setting('winner')} alone, as the two players.`);
  if (given.first !== undefined && given.second !== undefined) return [given.first, given.second];
  const chosen = given.first ?? given.second;
  const isPresent = (pair: readonly string[]): boolean =>
    pair.every((side) => playerOn(side).some((test) => headings.some(test)));
  const present = SIDE_PAIRS.filter(isPresent).filter(([side]) => side !== 'winner');
  let found: (number | undefined)[];
  if (given.loser !== undefined || (present.length === 0 && chosen === undefined)) {
    if (given.loser === undefined && !playerOn('loser').some((test) => headings.some(test))) return undefined;
    found = [find('winner', ...playerOn('winner')), find('loser', ...playerOn('loser'))];
  } else {
    const own = chosen === undefined ? undefined : (headings[chosen]?.side ?? 'own');
    const pairs = present.filter((pair) => own === undefined || pair.includes(own));
    if (pairs.length > 1)
      throw new InputError(message`Several pairs of columns among ${quoteAll(header.cells)} may hold the players. Name
        one with ${setting('first')} and ${setting('second')}.`);
    if (pairs.length === 0) return undefined;
    const sides = own === pairs[0][given.first === undefined ? 0 : 1] ? pairs[0].toReversed() : pairs[0];
    found = [find('first', ...playerOn(sides[0])), find('second', ...playerOn(sides[1]))];
  }
  return found.every((at) => at !== undefined) ? found : undefined;
}

/** Finds the columns that say how the games ended. Naming one way to say it turns off the search for the others. */
function findOutcome(
  given: Places,
  headings: readonly Heading[],
  find: Finder,
  { first, second, sides }: Pick<Columns, 'first' | 'second' | 'sides'>,
  isByOutcome: boolean,
): Places {
  const plain = (kind: Heading['kind']) => (heading: Heading) => heading.kind === kind && heading.side === undefined;
  const sided = (kind: Heading['kind'], player: number): ((heading: Heading) => boolean) => {
    const has = (side: string | undefined): boolean => headings.some((own) => own.kind === kind && own.side === side);
    // Columns with other words than the players', as score1 beside home, go with the players in the file's order.
    const other = first < second ? SIDE_PAIRS.find((pair) => pair[0] !== 'winner' && pair.every(has)) : undefined;
    const isOrdered =
      other &&
      headings.findIndex((own) => own.kind === kind && own.side === other[0]) <
        headings.findIndex((own) => own.kind === kind && own.side === other[1]);
    const isOwn = sides.some((side) => side !== undefined && has(side));
    const side = isOwn || !isOrdered ? sides[player] : other[player];
    return (heading) => heading.kind === kind && side !== undefined && heading.side === side;
  };
  const scores = (): Places => {
    const secondScore = find('secondScore', sided('score', 1));
    const tests = secondScore === undefined ? [] : [sided('score', 0), plain('score')];
    return { firstScore: find('firstScore', ...tests), secondScore };
  };
  const games = (): number | undefined => find('games', plain('games'), plain('total'));
  const draws = (): number | undefined => find('draws', plain('draws'));
  if (isByOutcome)
    return { loser: second, ...scores(), score: find('score', plain('result')), draws: draws(), games: games() };
  const counts = (): Places => {
    const losses = find('losses', sided('wins', 1), sided('won', 1), plain('losses'), sided('losses', 0));
    const tests = [sided('wins', 0), plain('wins'), ...(losses === undefined ? [] : [sided('won', 0), plain('won')])];
    return { wins: find('wins', ...tests), losses, draws: draws() };
  };
  const ways: [readonly Role[], () => Places][] = [
    [['wins', 'losses'], counts],
    [
      ['winner'],
      () => ({ ...(given.winner === undefined ? scores() : {}), winner: find('winner', ...playerOn('winner')) }),
    ],
    [['firstScore', 'secondScore'], scores],
    [
      ['score'],
      () => ({
        draws: draws(),
        score: find(
          'score',
          plain('result'),
          sided('result', 0),
          sided('won', 0),
          plain('won'),
          sided('score', 0),
          plain('score'),
        ),
      }),
    ],
  ];
  const asked = ways.filter(([roles]) => roles.some((role) => given[role] !== undefined));
  if (asked.length > 1)
    throw new InputError(message`${setting(asked[0][0][0])} and ${setting(asked[1][0][0])} are two ways to give the
      results. Use one.`);
  for (const [roles, search] of asked.length > 0 ? asked : ways) {
    const places = search();
    if (places[roles[0]] !== undefined) return { ...places, games: games() };
  }
  return {};
}
