import type { Text } from '../../../base/message.js';
import type { DenseMatrix } from '../../../input/types.js';
import { quote } from '../../messages.js';
import { asAscii } from '../../numbers.js';
import { checkSize } from '../../sizes.js';
import { rivalSpellings } from '../../spellings.js';
import { type Cell, isNumeric, isValue, labelOf, nameKey } from '../cell.js';
import { columnName, type Row, type Table } from '../grid.js';

/** A column with more categories than this, or with more than half as many as rows, holds names or remarks. */
const MOST_CATEGORIES = 100;
/** Up to this share of text among numbers counts as typing errors, which are refused at their place. */
const SLIPS = 0.1;

/** Whether a sample lacks this value. "None" and "-" do not count, since they may be categories. */
export function isAbsent(cell: Cell | undefined): boolean {
  return typeof cell !== 'number' && /^(?:|nan|n\/?a|<na>|null|[?.]|#n\/a)$/i.test(labelOf(cell));
}

/** A column of numbers, or one of categories with an indicator for each but the first. */
export interface Feature {
  readonly column: number;
  /** The categories' spellings by their name keys, in order. */
  readonly categories?: ReadonlyMap<string, string>;
}

export function lacks({ column, categories }: Feature, { cells }: Row): boolean {
  return isAbsent(cells[column]) || (!categories && /^(?:none|-+)$/i.test(asAscii(String(cells[column]))));
}

/** Decides whether each column holds numbers or categories. One that can be no feature is left out, with a note. */
export function featuresOf(table: Table, columns: readonly number[], notes: Text[]): Feature[] {
  return columns.flatMap((column): Feature[] => {
    const name = quote(columnName(table, column));
    const leftOut = (cause: string): Feature[] => {
      notes.push(`The column ${name} ${cause}, and was left out.`);
      return [];
    };
    const present = table.body.map(({ cells }) => cells[column]).filter((cell) => !isAbsent(cell));
    if (2 * present.length < table.body.length) return leftOut('is mostly empty');
    const texts = present.filter((cell) => !isValue(cell));
    const spellings = new Map(
      present.toReversed().map((cell) => (texts.length > 0 ? [nameKey(cell), labelOf(cell)] : ['', ''])),
    );
    const isFew = spellings.size <= Math.max(Math.min(present.length / 2, MOST_CATEGORIES), 2);
    const repeats = texts.length > 2 && spellings.size <= 10 && isFew;
    const areSlips = present.some(isNumeric) && !repeats && texts.length <= Math.max(1, SLIPS * present.length);
    if (texts.length === 0 || areSlips) return [{ column }];
    const isVaried = spellings.size > Math.min(MOST_CATEGORIES, 0.75 * present.length);
    if (!isFew && (isVaried || present.some(isNumeric))) return leftOut(`holds ${spellings.size} different texts`);
    if ([...spellings.keys()].every((key) => key === 'true' || key === 'false')) return [{ column, categories: TRUTH }];
    if (spellings.size === 1) return leftOut('is the same in every row');
    const rivals = rivalSpellings(present.map(labelOf));
    if (rivals) notes.push(`In the column ${name}, ${rivals} were read as one category.`);
    const categories = new Map([...spellings].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })));
    notes.push(
      `The column ${name} was read as indicators, with ${quote([...categories.values()][0])} as the baseline.`,
    );
    return [{ column, categories }];
  });
}

const TRUTH = new Map([
  ['false', 'False'],
  ['true', 'True'],
]);

export function namesOf(table: Table, { column, categories }: Feature): string[] {
  const name = columnName(table, column);
  return categories && categories !== TRUTH
    ? [...categories.values()].slice(1).map((category) => `${name}=${category}`)
    : [name];
}

/** The features of each row. `numbers` has `stride` entries a row, of which the numeric features are the first. */
export function withIndicators(
  { body }: Table,
  features: readonly Feature[],
  numbers: Float64Array,
  stride: number,
): DenseMatrix {
  const cols = features.reduce((sum, { categories }) => sum + (categories ? categories.size - 1 : 1), 0);
  checkSize(body.length, cols);
  const data = new Float64Array(body.length * cols);
  let [place, source] = [0, 0];
  for (const { column, categories } of features) {
    const positions = new Map([...(categories?.keys() ?? [])].map((key, at) => [key, at]));
    for (const [i, row] of body.entries()) {
      const position = categories && (positions.get(nameKey(row.cells[column])) as number);
      if (position === undefined) data[i * cols + place] = numbers[i * stride + source];
      else if (position > 0) data[i * cols + place + position - 1] = 1;
    }
    place += categories ? categories.size - 1 : 1;
    source += categories ? 0 : 1;
  }
  return { rows: body.length, cols, data };
}
