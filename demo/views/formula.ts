import type { FormulaGameSolution, Solution } from 'saddlepoint';
import { formatValue } from 'saddlepoint/io';
import { formulaCode, formulaFileCode } from '../code/views.js';
import { fillDot, picture, strokeLine } from '../ui/canvas.js';
import { digits, element, showError, showStatus, write } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import { withoutJsonAdvice } from '../ui/wording.js';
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
  const constraints = element<HTMLTextAreaElement>('formula-constraints');
  const examples = element<HTMLSelectElement>('formula-example');
  const canvas = element<HTMLCanvasElement>('contours');
  const show = picture(canvas, paint);
  let start: Path[number] = [1, 0.5];
  let job: RunningJob<'formula'> | RunningJob<'formulaFile'> | undefined;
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
    const isFile = input.value.trimStart().startsWith('{');
    constraints.disabled = element('formula-picture').hidden = isFile;
    element('formula-listing').hidden = !isFile;
    try {
      if (isFile) {
        const running = startJob('formulaFile', { text: input.value });
        job = running;
        write({ 'playground-code': formulaFileCode(input.value) });
        list(await running.result);
      } else {
        const subjectTo = constraints.value.split('\n').filter((line: string): boolean => line.trim() !== '');
        const posed = { f: input.value, subjectTo, reach: REACH, start };
        const running = startJob('formula', posed);
        job = running;
        const playground = await running.result;
        write({ 'playground-code': formulaCode(posed, playground.solution.method) });
        describe(playground);
        animate(playground);
      }
      showError('formula');
    } catch (error) {
      showError('formula', isFile ? error : new Error(withoutJsonAdvice((error as Error).message)));
      showStatus('formula-status', 'failed');
      write({
        'formula-point': '–',
        'formula-value': '–',
        'formula-proof': '–',
        'formula-notes': '',
        'formula-ends': '',
        'formula-variables': '',
        'playground-code': '// The code appears once the formula is solved.',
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
  constraints.oninput = (): void => void solve();
  canvas.onclick = ({ offsetX, offsetY }: MouseEvent): void => {
    start = [REACH * ((2 * offsetX) / canvas.clientWidth - 1), REACH * (1 - (2 * offsetY) / canvas.clientHeight)];
    void solve();
  };
  useExample();
}

function rounded(entry: number): string {
  return String(Number(entry.toFixed(3)) + 0);
}

function showProof(solution: Solution): void {
  const { value, certificate, status, warnings } = solution;
  showStatus('formula-status', status);
  write({
    'formula-value': formatValue(value, solution),
    'formula-kind': certificate.kind === 'gap' ? 'Proved gap' : 'Stationarity',
    'formula-proof': digits(certificate.value, 2),
    'formula-notes': warnings.join(' '),
  });
}

function describe({ solution, paths }: Playground): void {
  const { x, y, method } = solution;
  const [endX, endY] = paths[1][paths[1].length - 1];
  showProof({ ...solution, warnings: solution.warnings.map(withoutJsonAdvice) });
  write({
    'formula-names': 'x, y',
    'formula-point': `${rounded(x[0])}, ${rounded(y[0])}`,
    'formula-ends': `Blue is ${method === 'minimax-appa' ? 'Minimax-APPA' : 'Minimax-PPA'}. Orange is descent-ascent, which ends ${rounded(Math.hypot(endX - x[0], endY - y[0]))} away from its answer.`,
  });
}

function list(solution: FormulaGameSolution): void {
  const { variables, constraints = [] } = solution;
  const line = (row: Float64Array): string => `  ${Array.from(row, rounded).join('  ')}`;
  const entries = [
    ...Object.entries(variables),
    ...constraints.map(({ text, multipliers }) => [text, multipliers] as const),
  ];
  showProof(solution);
  write({
    'formula-names': 'Variables',
    'formula-point': Object.keys(variables).join(', '),
    'formula-variables': entries
      .flatMap(([name, value]) => [name, ...(value instanceof Float64Array ? [value] : value).map(line)])
      .join('\n'),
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
