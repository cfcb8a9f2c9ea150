import { InputError } from '../base/errors.js';
import { checkChoice, checkKeys, describe } from '../input/checks.js';
import type { HistoryEntry, Solution } from '../solve/types.js';
import type { Run } from './compare.js';
import type { Curve, Panel } from './figure/types.js';

/** Options of {@link plot}. */
export interface PlotOptions {
  /** The horizontal axis. Default `'gradients'`. */
  readonly against?: 'gradients' | 'seconds';
}

type Axis = NonNullable<PlotOptions['against']>;

const CERTIFICATE_LABELS = { gap: 'duality gap', stationarity: 'stationarity', moreau: 'Moreau gradient' };

/**
 * Draws the certificate of each checked point against the work done, as the text of an SVG file. Both axes are
 * logarithmic, and each problem has a panel. Runs and solutions that went through JSON serve too.
 */
export async function plot(
  runs: Run | Solution<string> | readonly (Run | Solution<string>)[],
  options: PlotOptions = {},
): Promise<string> {
  checkKeys('plot', options, ['against']);
  const against = checkChoice<Axis>('against', options.against ?? 'gradients', ['gradients', 'seconds']);
  const all = Array.isArray(runs)
    ? Array.from(runs, (run: unknown, k: number): Run => readRun(`runs[${k}]`, run))
    : [readRun('runs', runs)];
  if (all.length === 0) throw new InputError('runs is empty. Give what compare resolved to, or a solution.');
  const panels = [...new Set(all.map(({ problem }: Run): string => problem))].map((title: string): Panel => {
    const own = all.filter(({ problem }: Run): boolean => problem === title);
    const labels = own.map(({ solution }: Run): string => CERTIFICATE_LABELS[solution.history[0].certificate.kind]);
    return {
      title,
      yLabel: [...new Set(labels)].join(', '),
      curves: own.map((run: Run): Curve => curveOf(run, against)),
    };
  });
  // The drawing libraries are larger than all the rest, so they are loaded on demand.
  const { drawFigure } = await import('./figure/figure.js');
  return drawFigure(panels, against);
}

function readRun(name: string, given: unknown): Run {
  const { problem = '', solution = given, method = (solution as Solution | null)?.method } = Object(given);
  const history: unknown = solution?.history;
  const isEntry = (entry?: HistoryEntry): boolean =>
    Number.isFinite(entry?.gradients) &&
    Number.isFinite(entry?.seconds) &&
    Object.hasOwn(CERTIFICATE_LABELS, entry?.certificate?.kind ?? '');
  if (Array.isArray(history) && history.length > 0 && history.every(isEntry))
    return { problem: String(problem), method: String(method ?? ''), solution };
  const what = given instanceof Promise ? 'a promise, so await it first' : `${describe(given)} with no history`;
  throw new InputError(`${name} is ${what}. Give what compare resolved to, or a solution.`);
}

function curveOf({ method, solution: { history, status } }: Run, against: Axis): Curve {
  const points = history.map((entry: HistoryEntry, k: number): Curve['points'][number] => {
    // A converged solve ends at its answer. Results that were saved by an earlier release have no `latest`.
    const isAnswer = status === 'converged' && k === history.length - 1;
    const { value } = isAnswer ? entry.certificate : (entry.latest ?? entry.certificate);
    // JSON writes a number that is not finite as null.
    return [entry[against], Number.isFinite(value) ? value : Infinity];
  });
  return { name: method, points };
}
