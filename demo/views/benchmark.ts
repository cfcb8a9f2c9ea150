import { benchmarkCode } from '../code/views.js';
import { type Curve, logChart } from '../ui/chart.js';
import { copyText } from '../ui/copy.js';
import { digits, element, fillTable, showError, write } from '../ui/dom.js';
import { startJob } from '../ui/jobs.js';
import type { DeviceResults, SizeResult, Timing } from '../worker/benchmark.js';

export function startBenchmarkView(): void {
  const series = { CPU: 'orange', WebGPU: 'blue' } as const;
  const plot = logChart(element('benchmark-chart'), { height: 300, xLabel: 'strategies a side', logX: true, series });
  const [run, stop, copy] = ['measure', 'stop-measuring', 'copy'].map((id: string): HTMLButtonElement => element(id));
  const json = element<HTMLTextAreaElement>('json');
  const largest = element<HTMLSelectElement>('largest');
  const showCode = (): void => write({ 'benchmark-code': benchmarkCode(Number(largest.value)) });
  largest.onchange = showCode;
  showCode();

  function show(results: DeviceResults): void {
    const { adapter, sizes } = results;
    const curve = (backend: 'cpu' | 'webgpu'): Curve =>
      sizes.map((size: SizeResult): Curve[number] => [size.side, size[backend]?.millisecondsPerIteration ?? 0]);
    const cell = (timing: Timing | null): string => (timing ? `${digits(timing.millisecondsPerIteration, 2)} ms` : '–');
    plot([curve('cpu'), curve('webgpu')]);
    fillTable('benchmark-table', [
      ['Side', 'CPU', 'WebGPU'],
      ...sizes.map(({ side, cpu, webgpu }: SizeResult): string[] => [digits(side, 4), cell(cpu), cell(webgpu)]),
    ]);
    element('benchmark-adapter').textContent = adapter
      ? `${adapter.name}${adapter.software ? ', a software adapter' : ''}`
      : 'no WebGPU: CPU only';
    json.value = JSON.stringify(results, null, 2);
    copy.disabled = false;
    element('copied').textContent = '';
  }

  function setRunning(running: boolean): void {
    const focused = document.activeElement === run || document.activeElement === stop;
    run.disabled = running;
    stop.disabled = !running;
    if (focused) (running ? stop : run).focus();
    run.textContent = running ? 'Running…' : 'Run';
  }

  run.onclick = async (): Promise<void> => {
    const job = startJob('benchmark', Number(largest.value), show);
    stop.onclick = job.stop;
    showError('benchmark');
    setRunning(true);
    await job.result.catch((error: unknown): void => showError('benchmark', error));
    setRunning(false);
  };

  copy.onclick = async (): Promise<void> => {
    json.select();
    await copyText(json.value, 'copied');
  };
}
