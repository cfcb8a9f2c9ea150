import type { Gain, GameKind } from '../page/host.js';
import { digits, duration, table } from '../report.js';
import { atLeast, type Chrome, type SectionResult, type Target } from './section.js';

const METHODS = ['minimax-appa', 'pdhg'];
const GAMES: readonly [name: string, kind: GameKind, side: number, wantedGain: number][] = [
  ['dense, 3000²', 'dense', 3000, 20],
  ['dense, 6000²', 'dense', 6000, 35],
  ['100,000 sparse rows of 16', 'sparse', 1e5, 10],
];

export async function host(chrome: Chrome): Promise<SectionResult> {
  const results: Record<string, Gain> = {};
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, kind, side, wantedGain] of GAMES) {
    for (const method of METHODS) {
      const result = await chrome.call<Gain>('host', 'gain', kind, side, method);
      const { cpu, gpu, readbacks } = result;
      const gain = cpu.milliseconds / gpu.milliseconds;
      results[`${kind} ${side} ${method}`] = result;
      rows.push([
        name,
        `\`${method}\``,
        `${digits(cpu.gradients, 5)}; ${digits(gpu.gradients, 5)}`,
        `${cpu.checks}; ${gpu.checks}`,
        digits(readbacks),
        duration(cpu.milliseconds),
        duration(gpu.milliseconds),
        `${digits(gain)}×`,
      ]);
      targets.push(atLeast(`the gain of an unlimited GPU (${name}, ${method})`, gain, wantedGain));
    }
  }
  const header = [
    'game',
    'method',
    'gradients, CPU; GPU',
    'checks, CPU; GPU',
    'readbacks',
    'one CPU thread',
    'replayed',
    'gain',
  ];
  return { results, targets, markdown: table(header, rows) };
}
