import { type Progress, solve, type TreeGameSolution, treeGame } from 'saddlepoint';
import { leduc } from '../../examples/trees/leduc.js';
import type { Context } from './context.js';

/** Solves Leduc poker by CFR alone, so that there is a curve to watch. */
export function poker(ranks: number, { signal, report }: Context<Progress>): Promise<TreeGameSolution> {
  const { root, expand } = leduc(ranks);
  return solve(treeGame(root, expand), { method: 'cfr', tolerance: 1e-5, signal, onProgress: report });
}
