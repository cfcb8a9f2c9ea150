import { colour } from '../ui/canvas.js';
import { create, digits, element } from '../ui/dom.js';
import type { Thumbnail } from '../worker/thumbnail.js';

/** Whole numbers in full; others with the digits that tell the payoffs apart. */
export function payoffText(payoff: number, { least, greatest }: Thumbnail): string {
  if (Number.isInteger(payoff) && Math.abs(payoff) < 1e12) return digits(payoff, 12);
  const shared = Math.floor(Math.log10(Math.abs(payoff) / (greatest - least || Infinity)));
  return digits(payoff, Math.min(3 + Math.max(shared, 0), 12));
}

const MOST_NAMES = { row: 14, column: 10 };

/** Names the rows or columns beside the map. Where they are many, each name is that of the one it stands beside. */
export function showNames(side: 'row' | 'column', count: number, labels?: readonly string[]): void {
  const shown = count <= MOST_NAMES[side] ? count : MOST_NAMES[side] / 2;
  const names = Array.from({ length: shown }, (_: unknown, k: number): HTMLElement => {
    const at = Math.floor(((k + 1 / 2) * count) / shown);
    return create('li', labels?.[at] ?? String(at + 1));
  });
  element(`${side}-names`).replaceChildren(...names);
}

/** Orange where the row player does badly, blue where well. Cells that have room show their number. */
export function paintHeatMap(context: CanvasRenderingContext2D, width: number, height: number, map: Thumbnail): void {
  const { rows, cols, data, least, greatest } = map;
  const [low, high, text] = [colour('orange'), colour('blue'), colour('text')];
  const written = width / cols > 44 && height / rows > 20;
  const edge = (k: number, count: number, length: number): number => Math.round((k * length) / count);
  context.fillStyle = colour('page');
  context.fillRect(0, 0, width, height);
  context.font = '600 14px system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const [k, payoff] of data.entries()) {
    const [i, j] = [Math.floor(k / cols), k % cols];
    const [left, top] = [edge(j, cols, width), edge(i, rows, height)];
    const [across, down] = [edge(j + 1, cols, width) - left, edge(i + 1, rows, height) - top];
    const level = greatest > least ? (2 * (payoff - least)) / (greatest - least) - 1 : 0;
    context.globalAlpha = Math.abs(level) * (written ? 0.55 : 1);
    context.fillStyle = level < 0 ? low : high;
    context.fillRect(left, top, across, down);
    if (!written) continue;
    context.globalAlpha = 1;
    context.fillStyle = text;
    context.fillText(payoffText(payoff, map), left + across / 2, top + down / 2, across - 4);
  }
}
