import type { Solution } from '../index.js';
import { formatBound, formatDigits } from '../io/digits.js';
import type { Part } from './task.js';

const MOST_LISTED = 50;
/** A weight this far below the largest is what an iterative method leaves of a zero. */
const NEGLIGIBLE = 1e-5;

const CERTIFICATE_NAMES = { gap: 'Gap', stationarity: 'Stationarity', moreau: 'Moreau gradient' };

/** Lines of `name  text`, with the texts aligned. */
export function facts(entries: readonly (readonly [name: string, text: string])[]): string[] {
  const width = Math.max(...entries.map(([name]) => name.length));
  return entries.map(([name, text]) => `${name.padEnd(width)}  ${text}`);
}

export function certificateFact({ certificate, status, tolerance }: Solution): [string, string] {
  const verdict = status === 'converged' ? 'converged' : `NOT converged: ${status}`;
  // The library reports a tolerance of 0 as the least positive number.
  const wanted = tolerance === Number.MIN_VALUE ? 0 : tolerance;
  const text = `${formatBound(certificate.value)} (${verdict}; tolerance ${formatBound(wanted)})`;
  return [CERTIFICATE_NAMES[certificate.kind], text];
}

/** The strategies in use, likeliest first. */
export function listSupport(player: string, part: Part): string[] {
  const { values } = part;
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  const decimals = Math.max(4, 2 - Math.floor(Math.log10(largest)));
  const least = Math.max(NEGLIGIBLE * largest, 0.5 * 10 ** -decimals);
  const shown = (at: number): string => values[at].toFixed(decimals);
  const support = [...values.keys()].filter((at) => values[at] >= least);
  support.sort((a, b) => Number(shown(b)) - Number(shown(a)));
  const faint = values.reduce((sum, value) => (value < least ? sum + value : sum), 0);
  const remark = faint > 0 ? [`  (the other ${part.name}s together: ${formatBound(faint)})`] : [];
  return [`${player} plays ${support.length} of ${values.length}:`, ...listEntries(part, support, shown), ...remark];
}

/** A vector in order, or its largest entries if it is long. */
export function listVector(heading: string, part: Part): string[] {
  const { values } = part;
  const order = [...values.keys()];
  const long = order.length > MOST_LISTED;
  if (long) order.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
  return [`${heading}${long ? ', largest first' : ''}:`, ...listEntries(part, order, (at) => formatDigits(values[at]))];
}

/** The number comes first, so that the columns line up whatever script the labels are in. */
function listEntries({ name, labels }: Part, order: readonly number[], shown: (at: number) => string): string[] {
  const listed = order.slice(0, MOST_LISTED);
  const width = Math.max(...listed.map((at) => shown(at).length));
  const lines = listed.map((at) => {
    const position = `${name} ${at + 1}`;
    const label = labels?.[at];
    if (!label) return `  ${shown(at).padStart(width)}  ${position}`;
    const repeated = labels.indexOf(label) !== labels.lastIndexOf(label);
    return `  ${shown(at).padStart(width)}  ${label}${repeated ? ` (${position})` : ''}`;
  });
  if (order.length > listed.length)
    lines.push(`  ... and ${order.length - listed.length} more; --json or --output gives all`);
  return lines;
}
