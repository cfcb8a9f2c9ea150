import type { GradientTimes } from '../page/formula.js';
import { duration, table } from '../report.js';
import { type Chrome, type SectionResult, verdict } from './section.js';

export async function formula(chrome: Chrome): Promise<SectionResult> {
  const results = {
    CPU: await chrome.call<GradientTimes>('formula', 'timeGradients', 'cpu'),
    WebGPU: await chrome.call<GradientTimes>('formula', 'timeGradients', 'webgpu'),
  };
  const rows = Object.entries(results).map(([name, { formula: ours, robust, jax }]): string[] => [
    name,
    duration(ours),
    `${duration(robust)}; ours takes ${(ours / robust).toFixed(2)}×`,
    `1.5×, ${verdict(ours <= 1.5 * robust)}`,
    `${duration(jax)}; ours is ${(jax / ours).toFixed(1)}× faster`,
    `1×, ${verdict(ours < jax)}`,
  ]);
  return {
    results,
    markdown: table(['back end', '`formulaGame`', '`robustLearning`', 'target', 'jax-js', 'target'], rows),
  };
}
