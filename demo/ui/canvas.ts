export type Colour = 'page' | 'card' | 'text' | 'muted' | 'line' | 'blue' | 'orange' | 'green' | 'purple';

export function colour(name: Colour): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Calls back when a shown element changes size, and when the page turns light or dark. */
export function onRestyle(target: HTMLElement, redraw: () => void): void {
  const ifShown = (): void => {
    if (target.clientWidth > 0) redraw();
  };
  new ResizeObserver(ifShown).observe(target);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', ifShown);
}

export type Painter<Data> = (context: CanvasRenderingContext2D, width: number, height: number, data: Data) => void;

/** A function that shows data on a canvas, and keeps it sharp and in the page's colours. */
export function picture<Data>(canvas: HTMLCanvasElement, paint: Painter<Data>): (data?: Data) => void {
  let shown: Data | undefined;
  const redraw = (): void => {
    const { clientWidth, clientHeight } = canvas;
    canvas.width = clientWidth * devicePixelRatio;
    canvas.height = clientHeight * devicePixelRatio;
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    if (shown) paint(context, clientWidth, clientHeight, shown);
  };
  onRestyle(canvas, redraw);
  return (data?: Data): void => {
    shown = data;
    if (canvas.clientWidth > 0) redraw();
  };
}

export function strokeLine(
  context: CanvasRenderingContext2D,
  points: readonly (readonly [number, number])[],
  style: Colour,
  width: number,
): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.strokeStyle = colour(style);
  context.lineWidth = width;
  context.stroke();
}

export function fillDot(
  context: CanvasRenderingContext2D,
  [x, y]: readonly [number, number],
  radius: number,
  style: Colour,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = colour(style);
  context.fill();
}
