import { analyze, type Progress, solve, type TreeGameSolution, type TreePlayer, treeGame } from 'saddlepoint';
import { leduc } from '../../examples/trees/leduc.js';
import type { Context } from './context.js';

export interface SolvedPoker extends TreeGameSolution {
  /** By seat, information set and action. */
  readonly actionValues: readonly TreePlayer['actionValues'][];
}

/** Solves Leduc poker by CFR alone, so that there is a curve to watch. */
export async function poker(ranks: number, { signal, report }: Context<Progress>): Promise<SolvedPoker> {
  const { root, expand } = leduc(ranks);
  const game = treeGame(root, expand);
  const solution = await solve(game, { method: 'cfr', tolerance: 1e-5, signal, onProgress: report });
  return { ...solution, actionValues: analyze(game, solution).players.map(({ actionValues }) => actionValues) };
}
