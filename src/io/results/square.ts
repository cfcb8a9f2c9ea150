import { InputError } from '../../base/errors.js';
import { quote } from '../messages.js';
import { areDistinct, type Cell, isBlank, isNumeric, labelOf, nameKey } from '../table/cell.js';
import { type Grid, nameOf, placeOf, type Row, sequence, TOP_ROWS, widthOf } from '../table/grid.js';
import { headingOf } from './headings.js';
import { plainText, scorelineOf } from './notation.js';

/** The square of a cross-table: what each player did against each other. */
export interface Square {
  readonly names: readonly string[];
  readonly textAt: (i: number, j: number) => string;
  readonly placeAt: (i: number, j: number) => string;
}

/** Finds a cross-table's square, whose columns are headed by the players' names or numbers, or else by abbreviations. */
export function findSquare(grid: Grid): Square | undefined {
  const widest = Math.max(0, ...grid.rows.slice(0, TOP_ROWS).map(({ cells }) => cells.length));
  if (grid.placeOf || grid.rows.length > widest + 2 * TOP_ROWS) return undefined;
  for (const [at, top] of grid.rows.slice(0, TOP_ROWS).entries()) {
    // Only titles stand above the header. A row below a fuller one is a game, whatever numbers it holds.
    if (grid.rows.slice(0, at).some((row) => filledIn(row) > Math.max(filledIn(top) - 1, 2))) break;
    const below = grid.rows
      .slice(at + 1)
      .filter(({ cells }) => !cells.slice(0, 2).some((cell) => /^(?:total|sum)s?$/.test(nameKey(cell))));
    // The last player's row may be empty but for the name, so a lone cell is a remark only if it heads no column.
    const body = below.filter((row) => widthOf(row) > 1 || top.cells.map(nameKey).includes(nameKey(row.cells[0])));
    if (body.length < 2 || widthOf(top) < body.length) continue;
    const lacksCorner =
      grid.delimiter !== undefined && body.every(({ cells }) => cells.length === top.cells.length + 1);
    const header = lacksCorner && !body.every(({ cells }) => isBlank(cells.at(-1))) ? ['', ...top.cells] : top.cells;
    const found = byNames(header, body) ?? byPosition(header, body);
    if (!found || !holdsResults(body, found)) continue;
    const uneven = body.find(
      (row) => widthOf(row) > header.length || (grid.delimiter === 'space' && row.cells.length !== header.length),
    );
    if (uneven)
      throw new InputError(
        `The cross-table has ${header.length} columns, but ${uneven.cells.length} cells on ${nameOf(grid, uneven)}. Separate the cells by commas or tabs, and put quotes around any name with one in it.`,
      );
    const { label, columns, span } = found;
    const names = body.map(({ cells }) => labelOf(cells[label]));
    const twice = names.find((name, i) => names.indexOf(name) !== i);
    if (twice) throw new InputError(`The cross-table has two players called ${quote(twice)}.`);
    return {
      names,
      textAt: (i, j) => plainText(body[i].cells.slice(columns[j], columns[j] + span).join(' ')),
      placeAt: (i, j) => placeOf(grid, body[i], columns[j]),
    };
  }
  return undefined;
}

/** The column of names, each player's first column, and how many columns a player has: one for each cycle of games. */
interface Layout {
  readonly label: number;
  readonly columns: readonly number[];
  readonly span: number;
}

function filledIn({ cells }: Row): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

/** A short log can have names along both sides too, but then its square holds words. */
function holdsResults(body: readonly Row[], { columns }: Layout): boolean {
  const cells = body.flatMap((row) => columns.map((column) => plainText(row.cells[column])));
  return 4 * cells.filter((cell) => /^(?!x+$|n\/?a$|nan$)\p{L}/u.test(cell)).length < cells.length;
}

function byNames(header: readonly Cell[], body: readonly Row[]): Layout | undefined {
  const keys = header.map(nameKey);
  for (const label of sequence(0, header.length)) {
    const names = body.map(({ cells }) => cells[label] ?? '');
    if (names.some(isBlank) || !areDistinct(names)) continue;
    const columns = names.map((name) => keys.indexOf(nameKey(name), label + 1));
    if (columns.includes(-1)) continue;
    // The key may be a number, beside which the name stands.
    const named = names.every(isNumeric) ? nameColumn(header, body, Math.min(...columns)) : undefined;
    return { label: named ?? label, columns, span: spanOf(keys, columns) };
  }
  return undefined;
}

function byPosition(header: readonly Cell[], body: readonly Row[]): Layout | undefined {
  const keys = header.map((cell) => nameKey(cell).replace(/^[#0]|\.$/g, ''));
  const numbered = body.map((_, k) => keys.indexOf(String(k + 1)));
  const isMark = (cell: Cell | undefined): boolean => /^(?:[x×*#\\/•·■ -]*)$/.test(plainText(cell));
  const isResult = (cell: Cell | undefined): boolean => /^[\d½=]/.test(plainText(cell));
  const hasDiagonalFrom = (start: number): boolean =>
    body.length > 2 &&
    body.every(({ cells }, i) => body.every((_, j) => (i === j ? isMark : isResult)(cells[start + j])));
  const start = sequence(1, header.length).find(hasDiagonalFrom);
  const isNumbered = !numbered.includes(-1) && !keys.includes(String(body.length + 1));
  const columns = isNumbered ? numbered : start === undefined ? undefined : sequence(start, start + body.length);
  const label = columns && nameColumn(header, body, columns[0]);
  return columns && label !== undefined ? { label, columns, span: spanOf(keys, columns) } : undefined;
}

function spanOf(keys: readonly string[], columns: readonly number[]): number {
  const [first, second] = columns.toSorted((a, b) => a - b);
  return keys.slice(first + 1, second).every((key) => key === '' || key === keys[first]) ? second - first : 1;
}

/** The column before the square that names the players: by its heading, or else the first whose texts are longer than a title such as GM. */
function nameColumn(header: readonly Cell[], body: readonly Row[], end: number): number | undefined {
  const isName = (cell: Cell | undefined): boolean =>
    !isBlank(cell) && !isNumeric(cell ?? '') && !scorelineOf(plainText(cell));
  const texts = sequence(0, end).filter((column) => body.every(({ cells }) => isName(cells[column])));
  const length = (column: number): number => body.reduce((sum, { cells }) => sum + labelOf(cells[column]).length, 0);
  const distinct = texts.filter((column) => areDistinct(body.map(({ cells }) => cells[column])));
  return (
    texts.find((column) => /^(?:name|player)$/.test(nameKey(header[column]))) ??
    texts.find((column) => headingOf(header[column]).kind === 'player') ??
    distinct.find((column) => length(column) > 3 * body.length) ??
    distinct[0]
  );
}
