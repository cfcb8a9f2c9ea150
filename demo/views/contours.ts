import { colour } from '../ui/canvas.js';

const BANDS = 14;

/** The picture of one grid of values, in units of the grid's spacing. */
interface Drawing {
  readonly colours: string;
  readonly shading: OffscreenCanvas;
  readonly lines: Path2D;
}

/** The paths are animated over the contours, which would otherwise be traced again for each frame. */
const drawings = new WeakMap<Float64Array, Drawing>();

/** Orange where f is low and blue where it is high, with level lines that part a square grid into equal areas. */
export function paintContours(context: CanvasRenderingContext2D, size: number, values: Float64Array): void {
  const side = Math.sqrt(values.length);
  const colours = colour('orange') + colour('blue');
  let drawing = drawings.get(values);
  if (drawing?.colours !== colours) {
    const sorted = values.filter(Number.isFinite).sort();
    const lines = new Path2D();
    for (let k = 1; k < BANDS; k++) traceLevel(lines, values, side, sorted[Math.floor((k * sorted.length) / BANDS)]);
    drawing = { colours, lines, shading: shade(values, side, sorted) };
    drawings.set(values, drawing);
  }
  context.save();
  context.scale(size / side, size / side);
  context.drawImage(drawing.shading, 0, 0);
  context.strokeStyle = colour('muted');
  context.globalAlpha = 0.5;
  context.lineWidth = side / size;
  context.lineCap = 'round';
  context.stroke(drawing.lines);
  context.restore();
}

/** A pixel for each value, shaded by its rank, so that a steep corner does not wash out the rest. */
function shade(values: Float64Array, side: number, sorted: Float64Array): OffscreenCanvas {
  const canvas = new OffscreenCanvas(side, side);
  const cells = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const [low, high] = [colour('orange'), colour('blue')];
  for (const [k, value] of values.entries()) {
    if (!Number.isFinite(value)) continue;
    const level = (2 * countBelow(sorted, value)) / sorted.length - 1;
    cells.fillStyle = level < 0 ? low : high;
    cells.globalAlpha = 0.35 * Math.abs(level);
    cells.fillRect(k % side, Math.floor(k / side), 1, 1);
  }
  return canvas;
}

function countBelow(sorted: Float64Array, value: number): number {
  let [from, to] = [0, sorted.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Marching squares: joins the points at which f, taken as linear along each edge of a square, crosses the level. */
function traceLevel(lines: Path2D, values: Float64Array, side: number, level: number): void {
  let isOpen = false;
  const cross = (from: number, to: number): void => {
    if (values[from] > level === values[to] > level) return;
    const share = (level - values[from]) / (values[to] - values[from]);
    const x = (from % side) + 0.5 + (to === from + 1 ? share : 0);
    const y = Math.floor(from / side) + 0.5 + (to === from + 1 ? 0 : share);
    if (isOpen) lines.lineTo(x, y);
    else lines.moveTo(x, y);
    isOpen = !isOpen;
  };
  for (let k = 0; k < values.length - side; k++) {
    const [right, below, opposite] = [k + 1, k + side, k + side + 1];
    if (right % side === 0 || !Number.isFinite(values[k] + values[right] + values[below] + values[opposite])) continue;
    cross(k, right);
    cross(right, opposite);
    cross(below, opposite);
    cross(k, below);
  }
}
