import { mkdirSync, writeFileSync } from 'node:fs';
import { certify, type MethodName } from 'saddlepoint';
import { type CompareOptions, compare } from 'saddlepoint/lab';
import { drawFigure } from '../../src/lab/figure/figure.js';
import type { Curve } from '../../src/lab/figure/types.js';
import { digits, table } from '../report.js';
import type { SectionResult } from '../sections/section.js';
import { EXPERIMENTS, type Experiment } from './experiments.js';

const MOST_GRADIENTS = 5e6;

interface Sample {
  readonly value: number;
  readonly gradients: number;
}

/** Samples, by the name of their series. */
type Series = Record<string, Sample[]>;

/** The samples of one series, up to the first that does not finish. */
async function measure(
  experiment: Experiment,
  method: MethodName,
  schedule?: CompareOptions['schedule'],
): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const value of experiment.values) {
    const { problem, options, cut } = experiment.build(value);
    const start = [problem.X, problem.Y].map(
      ({ dimension }: { dimension: number }): Float64Array => new Float64Array(dimension),
    );
    const tolerance = cut ? certify(problem, start[0], start[1]).value / cut : options?.tolerance;
    const settings = { ...options, schedule, tolerance, maxGradients: MOST_GRADIENTS };
    const [{ solution }] = await compare({ problem }, [method], settings);
    const { status, gradients } = solution;
    if (status !== 'converged') break;
    samples.push({ value, gradients });
  }
  return samples;
}

/** The least-squares slope of log gradients against log parameter. */
function exponent(samples: readonly Sample[]): number {
  const mean = (term: (u: number, v: number) => number): number =>
    samples.reduce(
      (sum: number, { value, gradients }: Sample): number => sum + term(Math.log(value), Math.log(gradients)),
      0,
    ) / samples.length;
  const [u0, v0] = [mean((u: number): number => u), mean((_: number, v: number): number => v)];
  return mean((u: number, v: number): number => (u - u0) * (v - v0)) / mean((u: number): number => (u - u0) ** 2);
}

function cell(samples: readonly Sample[]): string {
  const last = samples.at(-1);
  if (!last) return 'none finished';
  return `${samples.length > 1 ? `**${exponent(samples).toFixed(2)}**; ` : ''}${digits(last.gradients)} at ${digits(last.value, 4)}`;
}

/** Plots each series, and a line of the proven slope from the first sample. */
function writePlot({ file, setting, parameter, values, proven }: Experiment, series: Series): void {
  const [first] = series.adaptive;
  const slope = values.map(
    (value: number): Sample => ({ value, gradients: first.gradients * (value / first.value) ** proven }),
  );
  const curves = Object.entries({ ...series, 'proven slope': slope }).map(
    ([name, samples]: [string, Sample[]]): Curve => ({
      name,
      points: samples.map(({ value, gradients }: Sample): [number, number] => [value, gradients]),
    }),
  );
  const folder = new URL('../../docs/images/complexity/', import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    new URL(`${file}.svg`, folder),
    drawFigure([{ title: setting, yLabel: 'gradients', curves }], parameter),
  );
}

/** Runs one experiment, writes its plot, and returns its row of the table. */
export async function rate(experiment: Experiment): Promise<{ series: Series; row: string[] }> {
  const { setting, parameter, proven, method } = experiment;
  const series = {
    adaptive: await measure(experiment, method),
    extragradient: await measure(experiment, 'extragradient'),
    printed: await measure(experiment, method, 'paper'),
  };
  writePlot(experiment, series);
  return { series, row: [setting, parameter, String(proven), ...Object.values(series).map(cell)] };
}

export async function rates(): Promise<SectionResult> {
  const results: Record<string, Series> = {};
  const rows: string[][] = [];
  for (const experiment of EXPERIMENTS) {
    const { series, row } = await rate(experiment);
    results[experiment.file] = series;
    rows.push(row);
    console.log(row.join('  '));
  }
  const plots = EXPERIMENTS.map(
    ({ file, setting, parameter }: Experiment): string =>
      `![${setting}: gradients against ${parameter}](images/complexity/${file}.svg)`,
  );
  const header = ['setting', 'against', 'proven', 'adaptive schedule', 'extragradient', 'printed schedule'];
  return { results, markdown: `${table(header, rows)}\n\n${plots.join('\n')}` };
}
