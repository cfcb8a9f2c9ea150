import { largest } from '../backend/cpu/vectors.js';
import type { Solution } from '../index.js';
import { formatAmong, formatBound, formatDigits, formatValue } from '../io/digits.js';
import type { Part } from './task.js';

const MOST_LISTED = 50;
/** A weight this far below the largest is what an iterative method leaves of a zero. */
const NEGLIGIBLE = 1e-5;

const CERTIFICATE_NAMES = { gap: 'Gap', stationarity: 'Stationarity', moreau: 'Moreau gradient' };

/** A line for each row, with the cells aligned. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((cells) => cells[k].length)));
  return rows.map((cells) => cells.map((cell, k) => (k + 1 < cells.length ? cell.padEnd(widths[k]) : cell)).join('  '));
}

/** A game's value, its certificate and, on a polyhedron, the violation of the rows. */
export function valueFacts(value: number, solution: Solution): string[] {
  const entries: [string, string][] = [['Value', formatValue(value, solution)], certificateFact(solution)];
  const { violation } = solution;
  if (violation !== undefined)
    entries.push(['Violation', `${formatBound(violation)} (of a row, relative to its terms)`]);
  return columns(entries);
}

export function certificateFact({ certificate, status, tolerance }: Solution): [string, string] {
  const verdict = status === 'converged' ? 'converged' : `NOT converged: ${status}`;
  // The library reports a tolerance of 0 as the least positive number.
  const wanted = tolerance === Number.MIN_VALUE ? 0 : tolerance;
  const text = `${formatBound(certificate.value)} (${verdict}; tolerance ${formatBound(wanted)})`;
  return [CERTIFICATE_NAMES[certificate.kind], text];
}

/** Lists the strategies in use, likeliest first. */
export function listSupport(player: string, part: Part): string[] {
  const { values } = part;
  const most = largest(values);
  const decimals = Math.max(4, 2 - Math.floor(Math.log10(most)));
  const least = Math.max(NEGLIGIBLE * most, 0.5 * 10 ** -decimals);
  let [played, faint] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    if (values[at] >= least) played++;
    else faint += values[at];
  }
  // Strategies that show the same probability stay in their own order.
  const scale = 10 ** decimals;
  const listed = leading(values, (value) => (value >= least ? Math.round(value * scale) : -Infinity));
  const entries = listEntries(part, listed, played, (at) => values[at].toFixed(decimals));
  const remark = faint > 0 ? [`  (the other ${part.name}s together: ${formatBound(faint)})`] : [];
  return [`${player} plays ${played} of ${values.length}:`, ...entries, ...remark];
}

/** Lists every strategy's probability and what it wins against the opponent's mix, the best first. `range` is that of the payoffs. */
export function listValues(player: string, part: Part, winnings: Float64Array, sign: number, range: number): string[] {
  const listed = leading(winnings, (value) => value);
  const worth = new Map(listed.map((at) => [at, formatAmong(0 + sign * winnings[at], range)]));
  const width = Math.max(...[...worth.values()].map(({ length }) => length));
  const shown = (at: number): string => `${part.values[at].toFixed(4)}  ${worth.get(at)?.padStart(width)}`;
  const heading = `${player}'s probabilities, and what each ${part.name} ${sign > 0 ? 'wins' : 'costs'}:`;
  return [heading, ...listEntries(part, listed, winnings.length, shown)];
}

/** Lists a vector in order, or its largest entries if it is long. */
export function listVector(heading: string, part: Part): string[] {
  const { values } = part;
  const long = values.length > MOST_LISTED;
  const listed = long ? leading(values, Math.abs) : [...values.keys()];
  const entries = listEntries(part, listed, values.length, (at) => formatDigits(values[at]));
  return [`${heading}${long ? ', largest first' : ''}:`, ...entries];
}

/** Finds the positions of the entries to list, highest rank first, in one pass. A rank of −∞ leaves an entry out. */
function leading(values: Float64Array, rankOf: (value: number) => number): number[] {
  const [positions, ranks]: number[][] = [[], []];
  let lowest = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const rank = rankOf(values[at]);
    if (rank <= lowest) continue;
    let place = Math.min(ranks.length, MOST_LISTED - 1);
    for (; place > 0 && ranks[place - 1] < rank; place--) {
      ranks[place] = ranks[place - 1];
      positions[place] = positions[place - 1];
    }
    ranks[place] = rank;
    positions[place] = at;
    if (ranks.length === MOST_LISTED) lowest = ranks[MOST_LISTED - 1];
  }
  return positions;
}

/** The number comes first, so that the columns line up whatever script the labels are in. */
function listEntries(
  { name, labels }: Part,
  listed: readonly number[],
  total: number,
  shown: (at: number) => string,
): string[] {
  const width = Math.max(...listed.map((at) => shown(at).length));
  const lines = listed.map((at) => {
    const position = `${name} ${at + 1}`;
    const label = labels?.[at];
    if (!label) return `  ${shown(at).padStart(width)}  ${position}`;
    const repeated = labels.indexOf(label) !== labels.lastIndexOf(label);
    return `  ${shown(at).padStart(width)}  ${label}${repeated ? ` (${position})` : ''}`;
  });
  if (total > listed.length) lines.push(`  ... and ${total - listed.length} more; --json or --output gives all`);
  return lines;
}
