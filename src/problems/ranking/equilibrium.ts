import { imageOf } from '../../backend/cpu/products.js';
import { largest } from '../../backend/cpu/vectors.js';
import type { StoredDense } from '../../backend/matrix.js';
import { solve } from '../../solve/solve.js';
import { perform } from '../../solve/state/process.js';
import { type MatrixGameSolution, matrixGame } from '../matrix/matrix-game.js';
import { maxEntropy } from '../matrix/max-entropy.js';
import type { Pairing, Tournament } from './tournament.js';

/** Ratings and weights that agree to this are equal but for rounding errors. */
export const RESOLUTION = 1e-7;
const TOLERANCE = { ranking: 1e-10, resample: 1e-6 };

/** Each agent's share of wins against each other, less ½, from a share for each pair that met and each that did not. */
export function advantages({ names, met, unmet }: Tournament, ofMet: number[], ofUnmet: number[]): StoredDense {
  const n = names.length;
  const data = new Float64Array(n * n);
  const enter = ({ i, j }: Pairing, share: number): void => {
    data[i * n + j] = share - 0.5;
    data[j * n + i] = 0.5 - share;
  };
  for (let k = 0; k < met.length; k++) enter(met[k], ofMet[k]);
  for (let k = 0; k < unmet.length; k++) enter(unmet[k], ofUnmet[k]);
  return { kind: 'dense', rows: n, cols: n, largest: largest(data), data, heap: undefined };
}

/** Each agent's share of wins against a mix. Against an equilibrium none is above ½, since the game is symmetric. */
export function ratingsAgainst(game: StoredDense, mix: Float64Array): Float64Array {
  return imageOf(game, mix).map((advantage: number): number => (advantage > -RESOLUTION ? 0.5 : 0.5 + advantage));
}

/** An equilibrium of a resampled game. Random rates have no ties, so there is only one. */
export async function onlyEquilibrium(game: StoredDense, signal?: AbortSignal): Promise<Float64Array> {
  return (await solved(game, TOLERANCE.resample, signal)).column;
}

/** The equilibrium of greatest entropy. Ties are judged on the scale of win rates, which is 1, however close the field is. */
export async function mostEvenEquilibrium(game: StoredDense, signal?: AbortSignal): Promise<Float64Array> {
  const { x, y, finish } = await solved(game, TOLERANCE.ranking, signal);
  const negated = (mix: Float64Array): Float64Array => imageOf(game, mix).map((entry: number): number => -entry);
  const at = { x, y, field: { x: negated(y), y: negated(x) } };
  const found = await perform(maxEntropy(game, 1, at, TOLERANCE.ranking, finish === 'pivots'));
  if (typeof found !== 'string' && imageOf(game, found.x).every((gain: number): boolean => gain <= RESOLUTION))
    return found.x;
  throw new Error('The equilibrium of greatest entropy was not found for these win rates.');
}

async function solved(
  { rows, cols, data }: StoredDense,
  tolerance: number,
  signal?: AbortSignal,
): Promise<MatrixGameSolution> {
  const solution = await solve(matrixGame({ rows, cols, data }), { tolerance, signal, backend: 'cpu' });
  signal?.throwIfAborted();
  if (solution.status === 'converged') return solution;
  throw new Error(`The game of win rates was not solved. ${solution.warnings.join(' ')}`);
}
