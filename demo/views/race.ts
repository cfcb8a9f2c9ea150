import type { HistoryEntry, MethodName } from 'saddlepoint';
import { raceCode } from '../code/views.js';
import { type Colour, fillDot, type Painter, picture, strokeLine } from '../ui/canvas.js';
import { type Curve, logChart } from '../ui/chart.js';
import { create, digits, element, fillTable, labelSlider, showError, write } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { Adapter } from '../worker/adapter.js';
import type { Finish, RaceSetup } from '../worker/race.js';
import type { Path } from '../worker/trace.js';

interface Entrant {
  readonly method: MethodName;
  readonly name: string;
  readonly style: Colour;
}

const ENTRANTS: readonly Entrant[] = [
  { method: 'minimax-appa', name: 'Minimax-APPA', style: 'blue' },
  { method: 'extragradient', name: 'Extragradient', style: 'green' },
  { method: 'ogda', name: 'Optimistic GDA', style: 'purple' },
  { method: 'gda', name: 'Descent-ascent', style: 'orange' },
  { method: 'pdhg', name: 'PDHG', style: 'text' },
  { method: 'lpd', name: 'LPD', style: 'muted' },
];
/** These are chosen at first, and have their paths drawn. */
const CLASSICS = ENTRANTS.slice(0, 4);
/** Half the width of a path's picture, in units of the start's distance from the saddle point. */
const REACH = 2.6;

const methodOf = ({ method }: Entrant): MethodName => method;

export function startRaceView(): void {
  const sliders = ['kappa-x', 'kappa-y'].map(
    (id: string): HTMLInputElement => labelSlider(id, (power: number): string => digits(10 ** power, 1)),
  );
  const boxes = ENTRANTS.map(addCheckbox);
  const [size, backend] = [element<HTMLSelectElement>('race-size'), element<HTMLSelectElement>('race-backend')];
  const series = Object.fromEntries(ENTRANTS.map(({ name, style }: Entrant): [string, Colour] => [name, style]));
  const plot = logChart(element('race-chart'), { height: 300, xLabel: 'gradients', logX: true, series });
  let job: RunningJob<'race'> | undefined;

  function show(chosen: readonly Entrant[], finishes: readonly Finish[]): void {
    const curveOf = (finish?: Finish): Curve =>
      finish?.history.map(({ gradients, latest }: HistoryEntry): Curve[number] => [gradients, latest.value]) ?? [];
    plot(
      ENTRANTS.map((entrant: Entrant): Curve | undefined =>
        chosen.includes(entrant) ? curveOf(finishes[chosen.indexOf(entrant)]) : undefined,
      ),
    );
    fillTable('race-table', [
      ['To cut the gap by 10⁸', 'gradients', 'seconds'],
      ...chosen.map(({ name }: Entrant, k: number): string[] => [name, ...cellsOf(finishes[k])]),
    ]);
  }

  function start(): void {
    const chosen = ENTRANTS.filter((_: Entrant, k: number): boolean => boxes[k].checked);
    const finishes: Finish[] = [];
    const [kappaX, kappaY] = sliders.map((slider: HTMLInputElement): number =>
      Number((10 ** slider.valueAsNumber).toPrecision(1)),
    );
    const setup = {
      kappaX,
      kappaY,
      n: Number(size.value),
      backend: backend.value as RaceSetup['backend'],
      methods: chosen.map(methodOf),
    };
    job?.discard();
    showError('race');
    show(chosen, finishes);
    write({ 'race-shape': `${digits(2 * setup.n)} variables`, 'race-code': raceCode(setup) });
    job = startJob('race', setup, (finish: Finish): void => {
      finishes.push(finish);
      show(chosen, finishes);
      write({ 'race-shape': `${digits(2 * setup.n)} variables, on ${finish.usedGpu ? 'WebGPU' : 'the CPU'}` });
    });
    job.result.catch((error: unknown): void => showError('race', error));
  }

  for (const slider of sliders) slider.oninput = start;
  for (const control of [...boxes, size, backend]) control.onchange = start;
  const fail = (error: unknown): void => showError('race', error);
  startJob('adapter', undefined).result.then(offerGpu, fail);
  start();
  startJob('paths', CLASSICS.map(methodOf)).result.then(showPaths, fail);
}

function addCheckbox(entrant: Entrant): HTMLInputElement {
  const box = Object.assign(create('input'), { type: 'checkbox', value: entrant.method });
  box.checked = CLASSICS.includes(entrant);
  box.style.accentColor = `var(--${entrant.style})`;
  element('race-methods').append(create('label', box, entrant.name));
  return box;
}

function offerGpu(adapter: Adapter | undefined): void {
  const remark = adapter ? (adapter.software ? ' (software adapter, slow)' : '') : ' (not in this browser)';
  element<HTMLOptionElement>('race-webgpu').disabled = !adapter;
  write({ 'race-webgpu': `WebGPU${remark}` });
}

function cellsOf(finish: Finish | undefined): string[] {
  if (!finish) return ['…', '…'];
  const { status, gradients, seconds } = finish;
  const count = status === 'diverged' ? 'diverges' : `${status === 'converged' ? '' : 'over '}${digits(gradients)}`;
  return [count, digits(seconds, 2)];
}

function showPaths(paths: readonly Path[]): void {
  for (const [k, path] of paths.entries()) {
    const { name, style } = CLASSICS[k];
    const canvas = create('canvas');
    const distance = Math.hypot(...path[path.length - 1]);
    const ending = distance < 1e-3 ? 'reaches the saddle' : `ends ${digits(distance, 2)} away`;
    canvas.role = 'img';
    canvas.ariaLabel = `${name} ${ending}`;
    element('paths').append(
      create('figure', canvas, create('figcaption', name, create('br'), create('small', ending))),
    );
    picture(canvas, pathPainter(style))(path);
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
