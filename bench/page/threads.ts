import { type MatrixGame, matrixGame, type Solution, solve, solveBatch } from 'saddlepoint';
import { anew, type Dense, uniform } from '../games.js';
import { check, interleavedTimes, median } from '../timing.js';

const payoffs = (): Dense[] =>
  Array.from({ length: 300 }, (_: unknown, k: number): Dense => uniform(370, 370, 1e6 * k));
const converged = ({ status }: Solution): boolean => status === 'converged';
const fresh = (payoff: Dense): MatrixGame => matrixGame(anew(payoff));

/** Milliseconds on one thread and on two, checks included. */
export async function timeIteration(): Promise<number[]> {
  const game = matrixGame(uniform(6000, 6000));
  const times: number[][] = [[], []];
  for (let round = 0; round < 6; round++) {
    const { history } = await solve(game, {
      backend: 'cpu',
      method: 'pdhg',
      maxGradients: 140,
      threads: 1 + (round % 2),
    });
    const [first, last] = [history[2], history[history.length - 2]];
    times[round % 2].push((1000 * (last.seconds - first.seconds)) / (last.gradients - first.gradients));
  }
  return times.map(median);
}

export async function timeBatch(): Promise<number[]> {
  const all = payoffs();
  const times: number[][] = [[], []];
  for (let round = 0; round < 6; round++) {
    const [games, started] = [all.map(fresh), performance.now()];
    check((await solveBatch(games, { backend: 'cpu', threads: 1 + (round % 2) })).every(converged), 'a game');
    times[round % 2].push(performance.now() - started);
  }
  return times.map(median);
}

/** All games alive at once, against each on its own. */
export function timeHeldTogether(): Promise<number[]> {
  const [all, options] = [payoffs(), { backend: 'cpu', threads: 1 } as const];
  const apart = async (): Promise<void> => {
    for (const payoff of all) await solve(fresh(payoff), options);
  };
  return interleavedTimes([(): unknown => solveBatch(all.map(fresh), options), apart], 1);
}
