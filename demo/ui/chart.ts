import './locale.js';
import uPlot from 'uplot';
import { type Colour, colour, onRestyle } from './canvas.js';
import { digits } from './dom.js';

/** Points in order of x. */
export type Curve = readonly (readonly [x: number, y: number])[];

export interface ChartOptions {
  readonly height: number;
  readonly xLabel: string;
  readonly logX: boolean;
  readonly series: Readonly<Record<string, Colour>>;
}

const LOGARITHMIC = 3;
const WHOLE_STEPS = Array.from(
  { length: 27 },
  (_: unknown, k: number): number => [1, 2, 5][k % 3] * 10 ** Math.floor(k / 3),
);

function tickLabel(value: number | null): string {
  if (value === null) return '';
  return value !== 0 && (value < 0.01 || value >= 1e4)
    ? value
        .toExponential()
        .replace('+', '')
        .replace(/(\.\d{2})\d+/, '$1')
    : digits(value, 6);
}

/** At most six powers of ten, and no more than fit. Where the range is short: 1, 2, 5 along y, and doublings along x. */
function logTicks(plot: uPlot, axisIndex: number, least: number, most: number): number[] {
  if (axisIndex === 1 && most / least < 100) {
    const decade = 10 ** Math.floor(Math.log10(least));
    return WHOLE_STEPS.map((step: number): number => step * decade).filter(
      (tick: number): boolean => tick >= least && tick <= most,
    );
  }
  const base = most / least < 100 ? 2 : 10;
  const [first, last] = [
    Math.ceil(Math.log(least) / Math.log(base) - 1e-9),
    Math.floor(Math.log(most) / Math.log(base) + 1e-9),
  ];
  const room = axisIndex === 0 ? Math.min(Math.floor(plot.width / 80), 6) : 6;
  const step = Math.ceil((last - first + 1) / Math.max(room, 2)) || 1;
  return Array.from(
    { length: Math.floor((last - first) / step) + 1 },
    (_: unknown, k: number): number => base ** (last - k * step),
  ).reverse();
}

function axis(logarithmic: boolean): uPlot.Axis {
  return {
    stroke: (): string => colour('muted'),
    grid: { stroke: (): string => colour('line'), width: 1 },
    ticks: { show: false },
    ...(!logarithmic && { incrs: WHOLE_STEPS }),
    values: (_plot: uPlot, ticks: number[]): string[] => ticks.map(tickLabel),
    ...(logarithmic && { splits: logTicks, filter: (_plot: uPlot, ticks: number[]): number[] => ticks }),
  };
}

/** A function that plots one curve for each series, with y on a logarithmic scale. The legend dims a series with none. */
export function logChart(
  parent: HTMLElement,
  { height, xLabel, logX, series }: ChartOptions,
): (curves: readonly (Curve | undefined)[]) => void {
  const lines = Object.entries(series).map(
    ([label, style]: [string, Colour], k: number): uPlot.Series => ({
      label,
      width: 2,
      // Two curves may coincide.
      dash: k === 2 ? [6, 6] : undefined,
      spanGaps: true,
      stroke: (): string => colour(style),
      points: { size: 5, fill: (): string => colour(style) },
    }),
  );
  const plot = new uPlot(
    {
      width: parent.clientWidth,
      height,
      padding: [10, 24, 0, 0],
      legend: { show: lines.length > 1, live: false },
      cursor: { show: false },
      scales: {
        x: {
          time: false,
          ...(logX && {
            distr: LOGARITHMIC,
            range: (_plot: uPlot, least: number, most: number): uPlot.Range.MinMax => [
              least,
              Math.max(most, 2 * least),
            ],
          }),
        },
        y: { distr: LOGARITHMIC },
      },
      axes: [
        { ...axis(logX), size: 28, label: xLabel, labelSize: 18, labelFont: '12px system-ui, sans-serif' },
        { ...axis(true), size: 50 },
      ],
      series: [{}, ...lines],
    },
    [[], ...lines.map((): number[] => [])],
    parent,
  );
  onRestyle(parent, (): void => {
    plot.setSize({ width: parent.clientWidth, height });
    plot.redraw();
  });
  return (curves: readonly (Curve | undefined)[]): void => {
    const tables = lines.map((_: unknown, k: number): uPlot.AlignedData => {
      const points = (curves[k] ?? []).filter(([, y]: Curve[number]): boolean => y > 0 && y < Infinity);
      return [points.map(([x]: Curve[number]): number => x), points.map(([, y]: Curve[number]): number => y)];
    });
    for (const k of lines.keys()) if (lines.length > 1) plot.setSeries(k + 1, { show: curves[k] !== undefined });
    plot.setData(uPlot.join(tables));
  };
}
