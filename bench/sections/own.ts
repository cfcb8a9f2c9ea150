import type { Costs } from '../page/own.js';
import { digits, duration, table } from '../report.js';
import { atMost, type Chrome, type SectionResult, type Target } from './section.js';

const SIDE = 2000;
const MOST_RATIO = 1.2;

export async function own(chrome: Chrome): Promise<SectionResult> {
  const results = {
    CPU: await chrome.call<Costs>('own', 'costs', 'cpu', SIDE, 200, 7),
    WebGPU: await chrome.call<Costs>('own', 'costs', 'webgpu', SIDE, 100, 3),
  };
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, { builtIn, own: mine }] of Object.entries(results)) {
    for (const [what, key, shown] of [
      ['time', 'milliseconds', duration],
      ['dispatches', 'dispatches', digits],
    ] as const) {
      if (builtIn[key] === 0) continue;
      const ratio = mine[key] / builtIn[key];
      rows.push([
        `${name}, ${what}`,
        digits(mine.gradients),
        shown(builtIn[key]),
        shown(mine[key]),
        `${ratio.toFixed(2)}×`,
      ]);
      targets.push(atMost(`a user's extragradient over the built-in one, in ${what} on ${name}`, ratio, MOST_RATIO));
    }
  }
  return { results, targets, markdown: table(['2000×2000', 'gradients', 'built in', '`defineMethod`', 'ratio'], rows) };
}
