import { formatValue } from 'saddlepoint/io';
import { fillDot, picture, strokeLine } from '../ui/canvas.js';
import { digits, element, showError, showStatus, write } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { Playground } from '../worker/formula.js';
import type { Path } from '../worker/trace.js';
import { paintContours } from './contours.js';

const REACH = 2;
const DRAWING_MILLISECONDS = 3000;

interface Scene extends Playground {
  /** How much of the paths is drawn, up to 1. */
  readonly share: number;
}

export function startFormulaView(): void {
  const input = element<HTMLTextAreaElement>('formula');
  const examples = element<HTMLSelectElement>('formula-example');
  const canvas = element<HTMLCanvasElement>('contours');
  const show = picture(canvas, paint);
  let start: Path[number] = [1, 0.5];
  let job: RunningJob<'formula'> | undefined;
  let frame = 0;

  function animate(playground: Playground): void {
    const began = matchMedia('(prefers-reduced-motion)').matches ? -Infinity : performance.now();
    const draw = (): void => {
      const share = Math.min((performance.now() - began) / DRAWING_MILLISECONDS, 1);
      show({ ...playground, share });
      if (share < 1) frame = requestAnimationFrame(draw);
    };
    draw();
  }

  async function solve(): Promise<void> {
    job?.discard();
    cancelAnimationFrame(frame);
    showStatus('formula-status', 'running');
    job = startJob('formula', { f: input.value, reach: REACH, start });
    try {
      const playground = await job.result;
      showError('formula');
      describe(playground);
      animate(playground);
    } catch (error) {
      showError('formula', error);
      showStatus('formula-status', 'failed');
      write({
        'formula-point': '–',
        'formula-value': '–',
        'formula-proof': '–',
        'formula-notes': '',
        'formula-ends': '',
      });
      show();
    }
  }

  function useExample(): void {
    input.value = examples.value;
    void solve();
  }

  examples.onchange = useExample;
  input.oninput = (): void => {
    examples.selectedIndex = -1;
    void solve();
  };
  canvas.onclick = ({ offsetX, offsetY }: MouseEvent): void => {
    start = [REACH * ((2 * offsetX) / canvas.clientWidth - 1), REACH * (1 - (2 * offsetY) / canvas.clientHeight)];
    void solve();
  };
  useExample();
}

function describe({ solution, paths }: Playground): void {
  const { x, y, value, certificate, status, warnings, method } = solution;
  const [endX, endY] = paths[1][paths[1].length - 1];
  const rounded = (entry: number): string => String(Number(entry.toFixed(3)) + 0);
  showStatus('formula-status', status);
  write({
    'formula-point': `${rounded(x[0])}, ${rounded(y[0])}`,
    'formula-value': formatValue(value, solution),
    'formula-kind': certificate.kind === 'gap' ? 'Proved gap' : 'Stationarity',
    'formula-proof': digits(certificate.value, 2),
    'formula-notes': warnings.join(' '),
    'formula-ends': `Blue is ${method === 'minimax-appa' ? 'Minimax-APPA' : 'Minimax-PPA'}. Orange is descent-ascent, which ends ${rounded(Math.hypot(endX - x[0], endY - y[0]))} away from its answer.`,
  });
}

function paint(
  context: CanvasRenderingContext2D,
  size: number,
  _height: number,
  { values, paths, share }: Scene,
): void {
  const place = ([x, y]: Path[number]): Path[number] => [(size / 2) * (1 + x / REACH), (size / 2) * (1 - y / REACH)];
  paintContours(context, size, values);
  const shown = Math.ceil(share ** 2 * Math.max(paths[0].length, paths[1].length)) || 1;
  for (const [path, style] of [
    [paths[1], 'orange'],
    [paths[0], 'blue'],
  ] as const) {
    const points = path.slice(0, shown).map(place);
    strokeLine(context, points, style, 2);
    fillDot(context, points[points.length - 1], 5, style);
  }
  fillDot(context, place(paths[0][0]), 4, 'text');
}
