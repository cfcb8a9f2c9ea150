import { decadesOf, drawPanel, PANEL } from './panel.js';
import { FONT_SIZE, SVG, svgElement, textNode, widthOf, wrapped } from './svg.js';
import type { Curve, Panel, Pen } from './types.js';

/** Okabe and Ito's palette for colour-blind readers, without the yellow that fades on white. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
/** Dashes tell curves apart in grey print. Their count is prime to that of the colours, so 35 pens differ. */
const DASHES = ['none', '6 2.5', '1.6 2', '8 2.5 1.6 2.5', '3.5 3.5'];

const LINE_HEIGHT = 16;
const PADDING = 8;
/** An entry of the legend has a stroke of this length, and this gap after its name. */
const [SWATCH, GAP] = [28, 16];

/** The text of an SVG file: log-log panels that share their horizontal axis, with one legend below them. */
export function drawFigure(panels: readonly Panel[], xLabel: string): string {
  const curves = panels.flatMap((panel: Panel): readonly Curve[] => panel.curves);
  const names = [...new Set(curves.map(({ name }: Curve): string => name))];
  const pens = new Map(
    names.map((name: string, k: number): [string, Pen] => [
      name,
      { colour: COLOURS[k % COLOURS.length], dashes: DASHES[k % DASHES.length] },
    ]),
  );
  const x = decadesOf(curves.flatMap(({ points }: Curve): number[] => points.map(([along]): number => along)));
  const columns = panels.length === 4 ? 2 : Math.min(panels.length, 3);
  const width = columns * PANEL.width;
  const parts: Element[] = [];
  let top = PADDING;
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const titles = row.map(({ title }: Panel): string[] =>
      title ? wrapped(title, PANEL.width - PANEL.marginLeft) : [],
    );
    top += LINE_HEIGHT * Math.max(...titles.map((lines: string[]): number => lines.length));
    for (const [k, panel] of row.entries()) {
      const place = { transform: `translate(${k * PANEL.width},${top})` };
      parts.push(svgElement('g', place, ...drawTitle(titles[k]), drawPanel(panel, x, xLabel, pens)));
    }
    top += PANEL.height + PADDING;
  }
  const legend = drawLegend(pens, width, top);
  const height = legend.bottom + PADDING;
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': FONT_SIZE };
  const figure = svgElement(
    'svg',
    { xmlns: SVG, width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', color: '#000', ...font },
    svgElement('title', {}, textNode(`${panels[0].yLabel} against ${xLabel}`)),
    svgElement('rect', { width, height, fill: '#fff' }),
    ...parts,
    legend.group,
  );
  return `${figure.outerHTML}\n`;
}

function drawTitle(lines: readonly string[]): Element[] {
  const style = { x: (PANEL.marginLeft + PANEL.width - PANEL.marginRight) / 2, 'text-anchor': 'middle' };
  return lines.map(
    (text: string, k: number): Element =>
      svgElement('text', { ...style, y: (k + 1 - lines.length) * LINE_HEIGHT, 'font-weight': 'bold' }, textNode(text)),
  );
}

/** Sets the entries one after another, in as many lines as they need. */
function drawLegend(pens: Map<string, Pen>, width: number, top: number): { group: Element; bottom: number } {
  const [start, end] = [PANEL.marginLeft / 2, width - PADDING];
  const group = svgElement('g', { 'aria-label': 'legend' });
  let [left, bottom] = [start, top + LINE_HEIGHT];
  for (const [name, { colour, dashes }] of pens) {
    const needed = SWATCH + 6 + Math.ceil(widthOf(name));
    if (left > start && left + needed > end) [left, bottom] = [start, bottom + LINE_HEIGHT];
    const stroke = { stroke: colour, 'stroke-width': 1.6, 'stroke-dasharray': dashes };
    group.append(svgElement('line', { x1: left, x2: left + SWATCH, y1: bottom - 8, y2: bottom - 8, ...stroke }));
    for (const [k, text] of wrapped(name, end - start - SWATCH - 6).entries()) {
      if (k > 0) bottom += LINE_HEIGHT;
      group.append(svgElement('text', { x: left + SWATCH + 6, y: bottom - 4 }, textNode(text)));
    }
    left += needed + GAP;
  }
  return { group, bottom };
}
