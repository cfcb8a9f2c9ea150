import type { Scaling } from '../page/iterations.js';
import { digits, duration, table } from '../report.js';
import { measureWhole } from './in-node.js';
import { atMost, type Chrome, type SectionResult } from './section.js';

const SIDES = { dense: [2000, 3560, 6325], sparse: [100_000, 316_000, 1_000_000] };
const GAME_SIDE = 3000;

export async function scaling(chrome: Chrome): Promise<SectionResult> {
  const results: unknown[] = [];
  const rows: string[][] = [];
  for (const [kind, sides] of Object.entries(SIDES)) {
    for (const side of sides) {
      const cpu = await chrome.call<Scaling>('iterations', 'timeScaling', kind, side, 'cpu');
      const gpu = await chrome.call<Scaling>('iterations', 'timeScaling', kind, side, 'webgpu');
      const resident = measureWhole(kind, side, { method: 'pdhg', maxGradients: 88 }).bytes;
      const { entries } = cpu;
      const time = ({ iteration }: Scaling): string =>
        `${duration(iteration)} (${digits((1e6 * iteration) / entries, 2)} ns)`;
      const memory = (bytes: number): string => `${digits(bytes / 1e6)} MB (${digits(bytes / entries, 2)} B)`;
      results.push({ kind, side, cpu, gpu, resident });
      rows.push([
        `${kind}, ${digits(side, 7)} a side`,
        digits(entries),
        time(cpu),
        memory(resident),
        time(gpu),
        memory(gpu.gpuBytes),
      ]);
    }
  }
  const header = ['coupling', 'entries', 'CPU iteration', 'CPU memory', 'WebGPU iteration', 'GPU buffers'];
  return { results, markdown: table(header, rows) };
}

export async function memory(chrome: Chrome): Promise<SectionResult> {
  const copy = 8 * GAME_SIDE ** 2;
  const resident = measureWhole('game', GAME_SIDE).bytes / copy;
  const buffers = (await chrome.call<number>('iterations', 'gameGpuBytes', GAME_SIDE)) / copy;
  const markdown = table(
    [`${GAME_SIDE}×${GAME_SIDE} game`, 'Float64 copies of the matrix'],
    [
      ['CPU, peak resident memory of a whole solve', digits(resident)],
      ["WebGPU, the library's Float64 copy and all GPU buffers", digits(1 + buffers)],
    ],
  );
  const targets = [
    atMost('the count of copies on the CPU', resident, 2),
    atMost('the count of copies on WebGPU', 1 + buffers, 2),
  ];
  return { results: { resident, buffers }, markdown, targets };
}
