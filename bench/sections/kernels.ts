import type { IterationTimes } from '../page/iterations.js';
import type { ProductTimes } from '../page/products.js';
import { digits, duration, table } from '../report.js';
import { atLeast, atMost, type Chrome, type SectionResult, type Target } from './section.js';

export async function kernels(chrome: Chrome): Promise<SectionResult> {
  const results: Record<string, ProductTimes | IterationTimes> = {};
  const rows: string[][] = [];
  const rates: string[][] = [];
  const targets: Target[] = [];
  const faster = (work: string, ours: number, other: string, theirs: number, target: number): void => {
    const ratio = theirs / ours;
    rows.push([work, duration(ours), `${other}: ${duration(theirs)}`, `${digits(ratio)}× faster`]);
    targets.push(atLeast(`the lead of the ${work} over ${other}`, ratio, target));
  };
  for (const name of ['product', 'transposed product']) {
    const times = await chrome.call<ProductTimes>('products', 'timeProducts', name !== 'product');
    results[name] = times;
    faster(`WebGPU ${name}`, times.gpu, 'jax-js', times.jax, 1.5);
    faster(`CPU Float64 ${name}`, times.cpu, 'plain loop', times.plain, 2.5);
    const rate = (milliseconds: number): string => `${digits(times.bytes / milliseconds / 1e6)} GB/s`;
    rates.push([name, rate(times.gpu), rate(times.copy)]);
  }
  for (const backend of ['cpu', 'webgpu']) {
    for (const method of ['pdhg', 'minimax-appa']) {
      const times = await chrome.call<IterationTimes>('iterations', 'timeIteration', backend, method);
      const work = `${backend === 'cpu' ? 'CPU' : 'WebGPU'} iteration of \`${method}\``;
      const ratio = times.iteration / times.products;
      results[work] = times;
      const against = `its products: ${duration(times.products)}`;
      rows.push([work, duration(times.iteration), against, `${digits(ratio)}× the time`]);
      targets.push(atMost(`the time of a ${work} over that of its products`, ratio, 1.2));
    }
  }
  const markdown = [
    table(['work at 2048×2048', 'time', 'against', 'ratio'], rows),
    table(['WebGPU', 'matrix bytes read', 'bytes moved by a buffer copy'], rates),
  ].join('\n\n');
  return { results, markdown, targets };
}
