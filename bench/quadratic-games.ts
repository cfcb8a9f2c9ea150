// Quadratic games on both sides of the point at which an exact finish begins to pay.
import { box, type Problem, quadraticGame } from 'saddlepoint';
import { sparse, uniform } from './games.js';

function game(kind: 'dense' | 'sparse', side: number, curvature: number, bound = Infinity): () => () => Problem {
  return (): (() => Problem) => {
    const drawn = kind === 'dense' ? uniform(side, side) : sparse(side);
    const A =
      kind === 'dense'
        ? { ...drawn, data: Float64Array.from(drawn.data, (entry: number): number => entry / Math.sqrt(side)) }
        : drawn;
    const [b, c, set] = [uniform(1, side, 2).data, uniform(1, side, 3).data, box(new Array(side).fill(-bound), bound)];
    return (): Problem => quadraticGame({ A: { ...A }, P: curvature, Q: curvature, b, c, X: set, Y: set });
  };
}

/** Each makes its input, and returns the constructor's call. */
export const QUADRATIC_GAMES: Record<string, () => () => Problem> = {
  'dense 1500², P = 0.1': game('dense', 1500, 0.1),
  'dense 1500², P = 0.03': game('dense', 1500, 0.03),
  'dense 1500², P = 0.01': game('dense', 1500, 0.01),
  'dense 600² in a box, P = 0.01': game('dense', 600, 0.01, 1),
  'dense 600² in a box, P = 0.0001': game('dense', 600, 1e-4, 1),
  'sparse 2,000², P = 0.01': game('sparse', 2000, 0.01),
  'sparse 20,000², P = 0.1': game('sparse', 2e4, 0.1),
  'sparse 100,000², P = 0.1': game('sparse', 1e5, 0.1),
};
