import type { SolveOptions } from 'saddlepoint';
import type { BatchTimes } from '../page/batch.js';
import { digits, duration, table } from '../report.js';
import { atLeast, type Chrome, type SectionResult, type Target } from './section.js';

const RUNS: Record<string, SolveOptions> = {
  WebGPU: { backend: 'webgpu' },
  "WebGPU, `method: 'pdhg'`": { backend: 'webgpu', method: 'pdhg' },
  CPU: { backend: 'cpu' },
};

export async function batch(chrome: Chrome): Promise<SectionResult> {
  const results: Record<string, BatchTimes> = {};
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, options] of Object.entries(RUNS)) {
    const times = await chrome.call<BatchTimes>('batch', 'timeBatch', options);
    const ratio = times.loop / times.batch;
    results[name] = times;
    if (options.backend !== 'cpu') targets.push(atLeast(`the speed-up of a batch on ${name}`, ratio, 10));
    rows.push([name, duration(times.batch), duration(times.loop), `${digits(ratio)}×`]);
  }
  return {
    results,
    targets,
    markdown: table(['1,000 games of 16×16', '`solveBatch`', 'loop over `solve`', 'ratio'], rows),
  };
}
