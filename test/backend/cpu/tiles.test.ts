import { expect, it } from 'vitest';
import { areEqual } from '../../../src/base/equal.js';
import { quadraticGame } from '../../../src/index.js';
import { solve } from '../../support/solve.js';
import { seeded } from '../../support/twins.js';

it('a huge sparse game is solved from its tiles alone, and its rows come back exactly when they are read', async () => {
  const [rows, cols, perRow, random] = [70_001, 90_001, 61, seeded(1)];
  const indptr = new Uint32Array(rows + 1).map((_, i) => perRow * Math.max(i - 1, 0));
  const indices = new Uint32Array(indptr[rows]).map((_, k) => ((k % perRow) + random()) * Math.floor(cols / perRow));
  const data = new Float64Array(indices.length).map(() => random() - 0.5);
  const b = new Float64Array(rows).fill(1);
  const problem = quadraticGame({ A: { rows, cols, indptr, indices, data }, P: 20, Q: 20, b });
  const { status, x } = await solve(problem, { method: 'pdhg', tolerance: 1e-9 });
  expect(status).toBe('converged');
  // The first row is empty.
  expect(x[0]).toBeCloseTo(-1 / 20, 5);
  const [matrix] = problem.model.matrices;
  expect(Object.getOwnPropertyDescriptor(matrix, 'data').value === undefined).toBe(true);
  expect([areEqual(matrix.data, data), areEqual(matrix.indices, indices)]).toEqual([true, true]);
});
