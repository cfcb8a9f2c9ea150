import type { CountedSolve, GameKind } from '../page/host.js';
import { digits, duration, table } from '../report.js';
import { atMost, type Chrome, type SectionResult, type Target } from './section.js';

const KINDS: readonly GameKind[] = ['matrix', 'quadratic'];
const SIDES = [1000, 2000, 4000, 6000];

export async function host(chrome: Chrome): Promise<SectionResult> {
  const results: Record<string, unknown> = {};
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const kind of KINDS) {
    for (const side of SIDES) {
      const cpu = await chrome.hostTime<CountedSolve>('host', 'prepareSolve', kind, side, 'cpu');
      const gpu = await chrome.hostTime<CountedSolve>('host', 'prepareSolve', kind, side, 'webgpu');
      const auto = await chrome.call<string>('host', 'autoChoice', kind, side);
      const share = gpu.milliseconds / cpu.milliseconds;
      results[`${kind} ${side}`] = { cpu, gpu, auto };
      rows.push([
        `${kind}, ${side}²`,
        `${digits(cpu.result.gradients, 5)}; ${digits(gpu.result.gradients, 5)}`,
        digits(gpu.result.dispatches, 5),
        digits(gpu.result.readbacks),
        duration(gpu.milliseconds),
        duration(cpu.milliseconds),
        digits(share, 2),
        auto === 'cpu' ? 'CPU' : 'GPU',
      ]);
      if (auto !== 'cpu') targets.push(atMost(`the host's share of the ${side}² ${kind} game`, share, 0.5));
    }
  }
  const header = [
    'game',
    'gradients, CPU; GPU',
    'dispatches',
    'readbacks',
    'host time',
    'CPU solve',
    'ratio',
    "`'auto'` takes",
  ];
  return { results, targets, markdown: table(header, rows) };
}
