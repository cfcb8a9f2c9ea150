import type { HistoryEntry, MethodName } from 'saddlepoint';
import { type Colour, fillDot, type Painter, picture, strokeLine } from '../ui/canvas.js';
import { type Curve, logChart } from '../ui/chart.js';
import { create, digits, element, fillTable, labelSlider, showError } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { Finish } from '../worker/race.js';
import type { Path } from '../worker/trace.js';

const METHODS: readonly MethodName[] = ['minimax-appa', 'extragradient', 'ogda', 'gda'];
const SERIES: Record<string, Colour> = {
  'Minimax-APPA': 'blue',
  Extragradient: 'green',
  'Optimistic GDA': 'purple',
  'Descent-ascent': 'orange',
};
const NAMES = Object.keys(SERIES);
/** Half the width of a path's picture, in units of the start's distance from the saddle point. */
const REACH = 2.6;

export function startRaceView(): void {
  const sliders = ['kappa-x', 'kappa-y'].map(
    (id: string): HTMLInputElement => labelSlider(id, (power: number): string => digits(10 ** power, 1)),
  );
  const plot = logChart(element('race-chart'), { height: 300, xLabel: 'gradients', logX: true, series: SERIES });
  let job: RunningJob<'race'> | undefined;

  function show(finishes: readonly Finish[]): void {
    plot(
      finishes.map(
        ({ history }: Finish): Curve =>
          history.map((entry: HistoryEntry): Curve[number] => [entry.gradients, entry.certificate.value]),
      ),
    );
    const count = (finish: Finish | undefined): string =>
      finish ? `${finish.status === 'converged' ? '' : 'over '}${digits(finish.gradients)}` : '…';
    fillTable('race-table', [
      ['To cut the gap by 10⁸', 'gradients'],
      ...NAMES.map((name: string, k: number): string[] => [name, count(finishes[k])]),
    ]);
  }

  function start(): void {
    const finishes: Finish[] = [];
    const [kappaX, kappaY] = sliders.map((slider: HTMLInputElement): number =>
      Number((10 ** slider.valueAsNumber).toPrecision(1)),
    );
    job?.discard();
    show(finishes);
    job = startJob('race', { kappaX, kappaY, methods: METHODS }, (finish: Finish): void => {
      finishes.push(finish);
      show(finishes);
    });
    job.result.catch((error: unknown): void => showError('race', error));
  }

  for (const slider of sliders) slider.oninput = start;
  start();
  startJob('paths', METHODS).result.then(showPaths, (error: unknown): void => showError('race', error));
}

function showPaths(paths: readonly Path[]): void {
  for (const [k, path] of paths.entries()) {
    const canvas = create('canvas');
    const distance = Math.hypot(...path[path.length - 1]);
    const ending = distance < 1e-3 ? 'reaches the saddle' : `ends ${digits(distance, 2)} away`;
    canvas.role = 'img';
    canvas.ariaLabel = `${NAMES[k]} ${ending}`;
    element('paths').append(
      create('figure', canvas, create('figcaption', NAMES[k], create('br'), create('small', ending))),
    );
    picture(canvas, pathPainter(SERIES[NAMES[k]]))(path);
  }
}

function pathPainter(style: Colour): Painter<Path> {
  return (context: CanvasRenderingContext2D, width: number, height: number, path: Path): void => {
    const place = ([x, y]: Path[number]): Path[number] => [
      (width / 2) * (1 + x / REACH),
      (height / 2) * (1 - y / REACH),
    ];
    strokeLine(context, [place([-REACH, 0]), place([REACH, 0])], 'line', 1);
    strokeLine(context, [place([0, -REACH]), place([0, REACH])], 'line', 1);
    strokeLine(context, path.map(place), style, 1.6);
    fillDot(context, place(path[0]), 3.5, 'text');
  };
}
