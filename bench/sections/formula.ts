import type { GradientTimes } from '../page/formula.js';
import { duration, table } from '../report.js';
import { atLeast, atMost, type Chrome, type SectionResult, type Target } from './section.js';

export async function formula(chrome: Chrome): Promise<SectionResult> {
  const results = {
    CPU: await chrome.call<GradientTimes>('formula', 'timeGradients', 'cpu'),
    WebGPU: await chrome.call<GradientTimes>('formula', 'timeGradients', 'webgpu'),
  };
  const rows = Object.entries(results).map(([name, { formula: ours, robust, jax }]): string[] => [
    name,
    duration(ours),
    `${duration(robust)}; ours takes ${(ours / robust).toFixed(2)}×`,
    `${duration(jax)}; ours is ${(jax / ours).toFixed(1)}× faster`,
  ]);
  const targets = Object.entries(results).flatMap(([name, { formula: ours, robust, jax }]): Target[] => [
    atMost(`a formula's time over robustLearning's on ${name}`, ours / robust, 1.5),
    atLeast(`the lead over jax-js on ${name}`, jax / ours, 1),
  ]);
  return {
    results,
    targets,
    markdown: table(['back end', '`formulaGame`', '`robustLearning`', 'jax-js'], rows),
  };
}
