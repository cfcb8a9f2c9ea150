import { message } from '../base/message.js';
import { setting } from './messages.js';
import { nameKey } from './table/cell.js';
import type { Reading } from './table/grid.js';
import { ROUNDING } from './table/values/charts.js';
import type { MatrixContents } from './types.js';

/** Opposite win rates add up to one of these. */
const RATE_SUMS = [1, 10, 100];

/**
 * Deals with win rates whose diagonal is 0 because nobody plays against itself. As a payoff, that 0 is a sure loss. The
 * zeros become even matches, in place, if names and numbers both show a chart or `fill` asks for it. A doubtful case
 * only gets a note.
 */
export function settleDiagonal({ matrix, rowLabels, columnLabels }: MatrixContents, { options, notes }: Reading): void {
  const { rows: n, cols, data } = matrix;
  if (n !== cols || n < 2 || 'indptr' in matrix || options.fill === 0) return;
  const places = new Map(columnLabels?.map((label, j) => [nameKey(label), j]));
  const matched = rowLabels?.map((label) => places.get(nameKey(label)) ?? -1) ?? [];
  const hasSameNames = new Set(matched).size === n && !matched.includes(-1);
  const placeOf = (i: number, j: number): number => i * n + (hasSameNames ? matched[j] : j);
  const mirror = data[placeOf(0, 0)];
  for (let i = 1; i < n; i++) if (data[placeOf(i, i)] !== mirror) return;

  let [least, greatest, isSymmetric, hasShares] = [Infinity, 0, true, false];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const [mine, theirs] = [data[placeOf(i, j)], data[placeOf(j, i)]];
      if (mine < 0 || theirs < 0) return;
      [least, greatest] = [Math.min(least, mine + theirs), Math.max(greatest, mine + theirs)];
      isSymmetric &&= mine === theirs;
      hasShares ||= mine > 0 && theirs > 0;
    }
  }
  const sum = RATE_SUMS.find((usual) => Math.max(usual - least, greatest - usual) <= ROUNDING * usual);
  const areRates = sum !== undefined && (hasSameNames || sum !== 10) && (n > 2 || hasShares);
  if (isSymmetric || (mirror !== 0 && !(areRates && (mirror === sum || mirror < 0)))) return;
  if (areRates && mirror === 0 && (options.fill === sum / 2 || (hasSameNames && hasShares && n > 2))) {
    for (let i = 0; i < n; i++) (data as Float64Array)[placeOf(i, i)] = sum / 2;
    notes.push(message`Opposite results add up to ${sum}, so the zeros on the diagonal were read as even matches, of
      ${sum / 2}. If they are payoffs, use ${setting('fill', '0')}.`);
  } else if (areRates || (hasSameNames && n > 2)) {
    notes.push(message`The diagonal is all ${mirror} and was read as payoffs. If the table holds wins or win rates, give
      rates with an even match${areRates ? `, ${sum / 2},` : ''} on the diagonal.`);
  }
}
