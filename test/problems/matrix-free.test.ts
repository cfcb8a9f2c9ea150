import { describe, expect, it } from 'vitest';
import type { MatrixFree } from '../../src/backend/operator.js';
import { box, type ConvexSet, InputError, type Problem, polyhedron, quadraticGame, reals } from '../../src/index.js';
import { problemOf } from '../../src/model/problem.js';
import { quadraticModel } from '../../src/problems/quadratic/quadratic-game.js';
import { solve } from '../support/solve.js';

// Total-variation denoising of the signal −b: min ½‖x + b‖² + ½ Σ |x[j + 1] − x[j]|.
const N = 40;
const b = Float64Array.from({ length: N }, (_, i) => Math.sin(7 * i) / 4 - Math.floor(i / 10));
const Y = box(new Array(N - 1).fill(-0.5), 0.5);

const differences: MatrixFree = {
  kind: 'matrix-free',
  rows: N,
  cols: N - 1,
  largest: 2,
  work: 2 * N,
  multiply(v, out) {
    for (let j = 0; j < N - 1; j++) {
      out[j] -= v[j];
      out[j + 1] += v[j];
    }
  },
  multiplyTransposed(v, out) {
    for (let j = 0; j < N - 1; j++) out[j] = v[j + 1] - v[j];
  },
};

function matrixFreeGame(X: ConvexSet = reals(N)): Problem {
  const linear = { x: b, y: new Float64Array(N - 1) };
  const game = {
    sets: { x: X, y: Y },
    coupling: differences,
    rowPlayer: 'x',
    hessians: { x: 1, y: 0 },
    linear,
  } as const;
  return problemOf('quadraticGame', quadraticModel(game, { x: undefined, y: undefined }));
}

const A = Array.from({ length: N }, (_, i) =>
  Array.from({ length: N - 1 }, (_, j) => Number(i === j + 1) - Number(i === j)),
);

describe('a quadratic game whose coupling has no entries', () => {
  it.each(['auto', 'pdhg', 'minimax-appa', 'extragradient', 'ogda'] as const)(
    'has a true gap under %s',
    async (method) => {
      const stored = await solve(quadraticGame({ A, P: 1, b, Y }), { tolerance: 1e-11 });
      const found = await solve(matrixFreeGame(), { method, tolerance: 1e-7 });
      expect(found).toMatchObject({ status: 'converged', certificate: { kind: 'gap' } });
      expect(Math.abs(found.value - stored.value)).toBeLessThanOrEqual(found.certificate.value + 1e-11);
      for (let i = 0; i < N; i++) expect(found.x[i]).toBeCloseTo(stored.x[i], 3);
    },
  );

  it('meets the default tolerance', async () => {
    expect((await solve(matrixFreeGame())).status).toBe('converged');
  });

  it('refuses a polyhedron', () => {
    expect(() => matrixFreeGame(polyhedron({ A: [new Array(N).fill(1)], upper: [1] }))).toThrow(InputError);
  });
});
