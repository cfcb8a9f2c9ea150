import type { DenseDuel } from '../node/factorisation.js';
import { duration, table } from '../report.js';
import { inNode } from './in-node.js';
import { atMost, type SectionResult, type Target } from './section.js';

const SIZES = [1000, 2000, 4000];
const CURVATURES = [1e-2, 1e-4, 1e-6, 0];

export async function factorisation(): Promise<SectionResult> {
  const [results, rows, targets]: [DenseDuel[], string[][], Target[]] = [[], [], []];
  for (const n of SIZES) {
    for (const curvature of CURVATURES) {
      const duel = inNode<DenseDuel>('factorisation', n, curvature);
      const { ours, how, numpy } = duel;
      const [game, multiple] = [`${n}×${n}`, curvature ? curvature.toExponential() : '0'];
      results.push(duel);
      rows.push([game, multiple, `${duration(ours)} (${how})`, numpy ? duration(numpy) : '']);
      if (numpy) targets.push(atMost(`the time over NumPy's at ${game}, P = ${multiple}`, ours / numpy, 3));
    }
  }
  return { results, markdown: table(['game', 'P and Q', 'saddlepoint', 'NumPy'], rows), targets };
}
