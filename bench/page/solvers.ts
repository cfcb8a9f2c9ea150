import { matrixGame, solve } from 'saddlepoint';
import { anew, GAMES, plainGap, type Strategies } from '../games.js';
import { type HighsOptions, loadHighs, solveWithHighs, solveWithYalps } from '../peers.js';
import { medianTime } from '../timing.js';

export interface Timed {
  readonly milliseconds: number;
  /** Recomputed from the strategies by plain loops; null if they are not strategies at all. */
  readonly gap: number | null;
}

export async function timeSaddlepoint(name: string, tolerance: number): Promise<Timed> {
  const game = GAMES[name]();
  let strategies!: Strategies;
  const milliseconds = await medianTime(async (): Promise<void> => {
    strategies = await solve(matrixGame(anew(game)), { tolerance });
  }, 2000);
  return { milliseconds, gap: plainGap(game, strategies) };
}

/** Loading and compiling the WebAssembly module is not timed. */
export async function timeHighs(name: string, options: HighsOptions): Promise<Timed> {
  const game = GAMES[name]();
  const highs = await loadHighs();
  solveWithHighs(highs, GAMES['uniform 100×100'](), { ...options, time_limit: 0.3 });
  let strategies!: Strategies;
  const milliseconds = await medianTime((): void => {
    strategies = solveWithHighs(highs, game, options);
  });
  return { milliseconds, gap: plainGap(game, strategies) };
}

/** It is timed for one player's strategy only, and graded against an exact strategy for the other. */
export async function timeYalps(name: string): Promise<Timed> {
  const game = GAMES[name]();
  let column!: Float64Array;
  const milliseconds = await medianTime((): void => {
    column = solveWithYalps(game);
  });
  const { row } = await solve(matrixGame(game), { tolerance: 1e-11 });
  return { milliseconds, gap: plainGap(game, { row, column }) };
}
