import { colour } from '../ui/canvas.js';

const BANDS = 14;

/** Bands of equal area on a square grid: orange where f is low, blue where it is high, and a line between each two. */
export function paintContours(context: CanvasRenderingContext2D, size: number, values: Float64Array): void {
  const side = Math.sqrt(values.length);
  const sorted = values.filter(Number.isFinite).sort();
  const levels = Array.from(
    { length: BANDS - 1 },
    (_: unknown, k: number): number => sorted[Math.floor(((k + 1) * sorted.length) / BANDS)],
  );
  const bands = values.map((value: number): number =>
    Number.isFinite(value) ? levels.filter((level: number): boolean => value > level).length : NaN,
  );
  const small = new OffscreenCanvas(side, side);
  const cells = small.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const [low, high] = [colour('orange'), colour('blue')];
  for (const [k, band] of bands.entries()) {
    if (Number.isNaN(band)) continue;
    const isEdge = (k % side > 0 && bands[k - 1] !== band) || (k >= side && bands[k - side] !== band);
    const level = (2 * band) / (BANDS - 1) - 1;
    cells.fillStyle = level < 0 ? low : high;
    cells.globalAlpha = 0.3 * Math.abs(level) + (isEdge ? 0.15 : 0);
    cells.fillRect(k % side, Math.floor(k / side), 1, 1);
  }
  context.drawImage(small, 0, 0, size, size);
}
