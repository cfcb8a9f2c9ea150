import { axisX, axisY, dot, frame, gridX, gridY, line, type Markish, plot, type SymbolName } from '@observablehq/plot';
import { FONT_SIZE, page, svgElement, textNode } from './svg.js';
import type { Curve, Panel, Pen } from './types.js';

export const PANEL = { width: 320, height: 240, marginTop: 8, marginRight: 16, marginBottom: 42, marginLeft: 62 };

const MOST_INTERVALS = 7;
/** The decades between two ticks. The last suits the whole range of Float64. */
const STEPS = [1, 2, 3, 5, 10, 20, 50, 100];
/** A curve with at most this many points has a dot at each. A longer one has a dot at its end. */
const MOST_DOTS = 8;

/** A logarithmic axis, in exponents of ten. Powers themselves would overflow at the ends of Float64. */
export interface Decades {
  readonly domain: readonly [least: number, most: number];
  readonly ticks: readonly number[];
  labelOf(tick: number): string;
}

type Spot = Curve['points'][number];

/** The whole decades that hold these values. An edge that stands for 0 or Infinity lies a little further out. */
export function decadesOf(values: readonly number[]): Decades {
  const exponents = values.map(Math.log10).filter(Number.isFinite);
  exponents.sort((a: number, b: number): number => a - b);
  const least = Math.floor(exponents[0] ?? 0);
  const most = Math.max(Math.ceil(exponents.at(-1) ?? 0), least + 1);
  const step = STEPS.find((decades: number): boolean => most - least <= MOST_INTERVALS * decades) as number;
  const labels = new Map<number, string>();
  for (let tick = step * Math.ceil(least / step); tick <= most; tick += step) labels.set(tick, `10^${tick}`);
  const room = (most - least) / 8;
  const domain: [number, number] = [least, most];
  if (values.some((value: number): boolean => value <= 0)) {
    domain[0] -= room;
    labels.set(domain[0], '0');
  }
  if (values.includes(Infinity)) {
    domain[1] += room;
    labels.set(domain[1], '∞');
  }
  return { domain, ticks: [...labels.keys()], labelOf: (tick: number): string => labels.get(tick) as string };
}

/** Draws a panel's axes and curves as one group. */
export function drawPanel({ curves, yLabel }: Panel, x: Decades, xLabel: string, pens: Map<string, Pen>): Element {
  const y = decadesOf(curves.flatMap(({ points }: Curve): number[] => points.map((point: Spot): number => point[1])));
  const grid = { stroke: '#e2e2e2', strokeOpacity: 1, strokeWidth: 0.6 };
  const axis = { tickSize: 4, label: null };
  const drawn = plot({
    ...PANEL,
    document: page,
    x: { type: 'linear', domain: x.domain },
    y: { type: 'linear', domain: y.domain },
    marks: [
      gridX(x.ticks, grid),
      gridY(y.ticks, grid),
      axisX(x.ticks, { ...axis, tickFormat: x.labelOf, tickPadding: 7 }),
      axisY(y.ticks, { ...axis, tickFormat: y.labelOf }),
      frame({ strokeWidth: 0.8 }),
      curves.map((curve: Curve): Markish => marksOf(curve, x, y, pens.get(curve.name) as Pen)),
    ],
  });
  // The style sheet would leak into a page that inlines the figure, and many converters to PDF ignore it.
  drawn.querySelector('style')?.remove();
  for (const label of drawn.querySelectorAll('[aria-label$="tick label"] text')) writeAsPower(label);
  for (const shape of drawn.querySelectorAll('*')) roundCoordinates(shape);
  const { width, height, marginTop, marginRight, marginBottom, marginLeft } = PANEL;
  const upright = `translate(14,${(marginTop + height - marginBottom) / 2}) rotate(-90)`;
  return svgElement(
    'g',
    { 'text-anchor': 'middle' },
    ...drawn.children,
    svgElement('text', { x: (marginLeft + width - marginRight) / 2, y: height - 6 }, textNode(xLabel)),
    svgElement('text', { transform: upright }, textNode(yLabel)),
  );
}

function marksOf({ points }: Curve, x: Decades, y: Decades, { colour, dashes }: Pen): Markish {
  const along = (value: number, { domain: [least, most] }: Decades): number =>
    value > 0 ? Math.min(Math.log10(value), most) : least;
  const placed = (spots: readonly Spot[]): Spot[] =>
    spots.map((spot: Spot): Spot => [along(spot[0], x), along(spot[1], y)]);
  const dots = (spots: readonly Spot[], symbol: SymbolName, r: number, rotate = 0): Markish =>
    spots.length > 0 ? dot(placed(spots), { fill: colour, symbol, r, rotate }) : null;
  const dotted = points.length <= MOST_DOTS ? points : points.slice(-1);
  return [
    line(placed(points), { stroke: colour, strokeWidth: 1.6, strokeDasharray: dashes, strokeLinecap: 'butt' }),
    dots(
      dotted.filter(([, value]: Spot): boolean => value > 0 && value < Infinity),
      'circle',
      2.4,
    ),
    dots(
      points.filter(([, value]: Spot): boolean => value <= 0),
      'triangle',
      3.4,
      180,
    ),
    dots(
      points.filter(([, value]: Spot): boolean => value === Infinity),
      'triangle',
      3.4,
    ),
  ];
}

/** Raises the exponent by hand, since common fonts lack some of Unicode's superscripts. */
function writeAsPower(label: Element): void {
  const [base, exponent] = (label.textContent ?? '').replace('-', '−').split('^');
  const raised = { dy: -5, 'font-size': 0.75 * FONT_SIZE };
  if (exponent) label.replaceChildren(textNode(base), svgElement('tspan', raised, textNode(exponent)));
}

function roundCoordinates(shape: Element): void {
  for (const name of ['transform', 'cx', 'cy', 'x1', 'x2', 'y1', 'y2']) {
    const value = shape.getAttribute(name);
    if (value) shape.setAttribute(name, value.replace(/(\.\d\d)\d+/g, '$1'));
  }
}
