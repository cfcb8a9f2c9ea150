import { robustCode } from '../code/views.js';
import { type Colour, fillDot, picture, strokeLine } from '../ui/canvas.js';
import { element, fillTable, labelSlider, showError, write } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { Classifier, RobustFit } from '../worker/robust.js';

export function startRobustView(): void {
  const slider = labelSlider('worst', (count: number): string => `${count} of 160`);
  const showPlane = picture(element<HTMLCanvasElement>('plane'), paintPlane);
  let job: RunningJob<'robust'> | undefined;
  let seed = 1;

  function start(): void {
    const worst = slider.valueAsNumber;
    job?.discard();
    write({ 'robust-code': robustCode({ seed, worst }) });
    job = startJob('robust', { seed, worst });
    job.result.then(
      (fit: RobustFit): void => {
        showPlane(fit);
        showLosses(fit, worst);
      },
      (error: unknown): void => showError('robust', error),
    );
  }

  slider.oninput = start;
  element('resample').onclick = (): void => {
    seed++;
    start();
  };
  start();
}

function showLosses({ ordinary, robust }: RobustFit, worst: number): void {
  const meanOfLargest = (losses: Float64Array, count: number): string =>
    (
      losses
        .toSorted()
        .slice(-count)
        .reduce((sum: number, loss: number): number => sum + loss) / count
    ).toFixed(3);
  const row = (name: string, cell: (losses: Float64Array) => string): string[] => [
    name,
    cell(ordinary.losses),
    cell(robust.losses),
  ];
  fillTable('robust-table', [
    ['', 'Ordinary', 'Robust'],
    row('Mean loss', (losses: Float64Array): string => meanOfLargest(losses, losses.length)),
    row(`Worst ${worst}`, (losses: Float64Array): string => meanOfLargest(losses, worst)),
    row('Largest loss', (losses: Float64Array): string => meanOfLargest(losses, 1)),
    row('Misclassified', (losses: Float64Array): string =>
      String(losses.filter((loss: number): boolean => loss > Math.LN2).length),
    ),
  ]);
}

function paintPlane(context: CanvasRenderingContext2D, width: number, height: number, fit: RobustFit): void {
  const scale = Math.min(width / 3.6, height / 3);
  const place = (u: number, v: number): [number, number] => [width / 2 + scale * u, height / 2 - scale * (v - 0.3)];
  const boundary = ({ weights: [a, b, c] }: Classifier, style: Colour): void => {
    const squared = a * a + b * b;
    const along = (t: number): [number, number] =>
      place((-a * c) / squared - (t * b) / Math.sqrt(squared), (-b * c) / squared + (t * a) / Math.sqrt(squared));
    strokeLine(context, [along(-10), along(10)], style, 2.5);
  };
  context.globalAlpha = 0.75;
  for (const [i, [u, v]] of fit.features.entries()) {
    const radius = (scale / 170) * (2.5 + 28 * Math.sqrt(fit.adversary[i]));
    fillDot(context, place(u, v), radius, fit.labels[i] > 0 ? 'blue' : 'orange');
  }
  context.globalAlpha = 1;
  boundary(fit.robust, 'text');
  context.setLineDash([8, 7]);
  boundary(fit.ordinary, 'muted');
}
