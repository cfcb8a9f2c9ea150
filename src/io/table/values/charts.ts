import { InputError } from '../../../base/errors.js';
import { message } from '../../../base/message.js';
import { count, quote, setting } from '../../messages.js';
import { checkSize } from '../../sizes.js';
import { rivalSpellings } from '../../spellings.js';
import { areDistinct, nameKey } from '../cell.js';
import type { Reading } from '../grid.js';
import { matchResultsError } from '../shape/match-results.js';

/** Payoffs, with NaN for each gap. */
export interface Chart {
  readonly matrix: { readonly rows: number; readonly cols: number; readonly data: Float64Array };
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
}

/** What two opposite results usually add up to. */
const USUAL_SUMS = [0, 1, 10, 100];
/** Opposite results may miss their sum by this share: published rates are rounded, and count draws in various ways. */
export const ROUNDING = 0.025;

/**
 * Fills the gaps. In a match-up chart opposite results have a constant sum, which gives the diagonal and a missing
 * triangle. What is left takes the option `fill`; `describeGap` names a cell for the refusal without it.
 */
export function withoutGaps(
  given: Chart,
  reading: Reading,
  describeGap: (row: number, column: number) => string,
  knownSum?: number,
): Chart {
  if (!given.matrix.data.includes(NaN)) return given;
  const { options, notes } = reading;
  const paired = withPlayersAligned(given);
  const sum = paired && (knownSum ?? oppositeSum(paired, paired !== given, options.fill));
  const chart = paired && sum !== undefined ? paired : given;
  const { rows, cols, data } = chart.matrix;
  if (paired && knownSum === 1 && options.fill === undefined && hasReturnMatches(paired))
    throw matchResultsError('a table with a different score for each meeting of a pair');
  const rivals = chart !== given && rivalSpellings([...(given.rowLabels ?? []), ...(given.columnLabels ?? [])]);
  if (rivals) notes.push(`${rivals} were read as one player.`);
  const counts = { diagonal: 0, mirrored: 0, filled: 0 };
  const open = data.map((entry) => Number(Number.isNaN(entry)));
  for (let at = open.indexOf(1); at >= 0; at = open.indexOf(1, at + 1)) {
    const [i, j] = [Math.floor(at / cols), at % cols];
    const kind = sum === undefined ? 'filled' : i === j ? 'diagonal' : open[j * rows + i] ? 'filled' : 'mirrored';
    if (kind === 'filled' && options.fill === undefined) {
      const [mine, theirs] = [chart.rowLabels?.[i] ?? '', chart.columnLabels?.[j] ?? ''];
      const [row = -1, column = -1] =
        chart === given ? [i, j] : [given.rowLabels?.indexOf(mine), given.columnLabels?.indexOf(theirs)];
      const place =
        row < 0 || column < 0 ? `${quote(mine)} against ${quote(theirs)} has no result.` : describeGap(row, column);
      throw new InputError(
        message`${place} Fill it in, or give all gaps a payoff with ${setting('fill')}${sum ? `, such as ${sum / 2} for an even match` : ''}.`,
      );
    }
    const opposite =
      kind === 'mirrored' ? Number(((sum as number) - data[j * rows + i]).toPrecision(14)) : (sum as number) / 2;
    data[at] = kind === 'filled' ? (options.fill as number) : opposite;
    counts[kind]++;
  }
  if (counts.diagonal > 0) notes.push(`The diagonal was read as even matches, of ${(sum as number) / 2}.`);
  if (counts.mirrored > 0) notes.push(`${count(counts.mirrored, 'gap')} got ${sum} less the opposite result.`);
  if (counts.filled > 0)
    notes.push(message`${count(counts.filled, 'gap')} got ${options.fill}, from ${setting('fill')}.`);
  return chart;
}

/** Whether nobody plays against itself and opposite shares disagree, as those of a home and an away match do. */
function hasReturnMatches({ matrix: { rows: n, data } }: Chart): boolean {
  const oppositeOf = (at: number): number => data[(at % n) * n + Math.floor(at / n)];
  return Number.isNaN(data[0]) && data.some((share, at) => Math.abs(share + oppositeOf(at) - 1) > ROUNDING);
}

/**
 * Puts the same players in the same order on both sides, if their names match. Any other square chart stays as it is.
 */
function withPlayersAligned(chart: Chart): Chart | undefined {
  const { matrix, rowLabels = [], columnLabels = [] } = chart;
  const [mine, theirs] = [rowLabels.map(nameKey), columnLabels.map(nameKey)];
  // A triangle often leaves out its empty row and column.
  const players = [...new Set([...theirs.filter((name, at) => at === 0 && !mine.includes(name)), ...mine, ...theirs])];
  const overlap = players.length <= Math.min(mine.length, theirs.length) + Number(mine.length === theirs.length);
  const inPlace = mine.filter((name, at) => name === theirs[at]).length;
  const isRenamed = players.length > matrix.rows && 2 * inPlace > matrix.rows;
  if (!overlap || isRenamed || players.length < 2 || !areDistinct(mine) || !areDistinct(theirs))
    return matrix.rows === matrix.cols ? chart : undefined;
  const [rowOf, columnOf] = [mine, theirs].map((side) => players.map((name) => side.indexOf(name)));
  const n = players.length;
  checkSize(n, n);
  const data = new Float64Array(n * n).map((_, at) => {
    const [i, j] = [rowOf[Math.floor(at / n)], columnOf[at % n]];
    return i < 0 || j < 0 ? NaN : matrix.data[i * matrix.cols + j];
  });
  const names = (own: readonly string[], places: number[], other: readonly string[], otherPlaces: number[]): string[] =>
    places.map((place, k) => own[place] ?? other[otherPlaces[k]]);
  return {
    matrix: { rows: n, cols: n, data },
    rowLabels: names(rowLabels, rowOf, columnLabels, columnOf),
    columnLabels: names(columnLabels, columnOf, rowLabels, rowOf),
  };
}

/** The sum of opposite results, if it is evident. Without `sameNames`, at least three pairs must show it. */
function oppositeSum(
  { matrix: { rows: n, data } }: Chart,
  sameNames: boolean,
  fill: number | undefined,
): number | undefined {
  const [sums, diagonal]: number[][] = [[], []];
  let [least, greatest] = [Infinity, -Infinity];
  for (const [at, entry] of data.entries()) {
    if (Number.isNaN(entry)) continue;
    const [i, j] = [Math.floor(at / n), at % n];
    if (j <= i && !Number.isNaN(data[j * n + i])) (i === j ? diagonal : sums).push(entry + data[j * n + i]);
    [least, greatest] = [Math.min(least, entry), Math.max(greatest, entry)];
  }
  const all = [...sums, ...diagonal].sort((a, b) => a - b);
  const fits = (sum: number): boolean =>
    all.every((other) => Math.abs(other - sum) <= ROUNDING * (Math.abs(sum) || greatest - least));
  if (!sameNames && (sums.length < 3 || (diagonal.length > 0 && fill !== undefined))) return undefined;
  if (all.length > 0) {
    const middle = Number(all[all.length >> 1].toPrecision(12));
    const sum = USUAL_SUMS.find(fits) ?? (all.length > 2 && fits(middle) ? middle : undefined);
    // Zeros on the diagonal of rates only mean that nobody plays against itself.
    return sums.length === 0 && sum === 0 && least >= 0 ? undefined : sum;
  }
  if (least < 0) return 0;
  if (fill !== undefined) return 2 * fill >= greatest ? 2 * fill : undefined;
  return greatest <= 1 ? 1 : greatest > 10 && greatest <= 100 ? 100 : undefined;
}
