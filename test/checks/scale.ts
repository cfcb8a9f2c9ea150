import { expect } from 'chai';
import { upload } from '../../src/backend/types.js';
import { quadraticGame } from '../../src/index.js';
import { readMatrix } from '../../src/input/matrix.js';
import { solve } from '../support/solve.js';
import { seeded } from '../support/twins.js';

const filled = (n, entry) => new Float64Array(n).map((_, i) => entry(i));

function worstError(actual, expected) {
  let worst = 0;
  for (let i = 0; i < actual.length; i++) worst = Math.max(worst, Math.abs(actual[i] - expected(i)));
  return worst;
}

/** Solves the game with P = Q = I whose saddle point is x = y = 1, given the sums of A's rows and columns. */
async function expectOnes(A, rowSums, columnSums, options) {
  const problem = quadraticGame({ A, P: 1, Q: 1, b: rowSums.map((s) => -1 - s), c: columnSums.map((s) => s - 1) });
  const solution = await solve(problem, { ...options, tolerance: 1e-6 });
  expect([solution.status, solution.backend, solution.warnings]).eql(['converged', options.backend, []]);
  expect(
    Math.max(
      worstError(solution.x, () => 1),
      worstError(solution.y, () => 1),
    ),
  ).below(2e-3);
  if (options.backend === 'webgpu') expect(solution.gpuGradients / solution.gradients).above(0.9);
}

export const checks = {
  async 'a dense 8192×8192 game solves, which no binding holds under the default limits'({ options }) {
    const n = 8192;
    const random = seeded(1);
    const [data, rowSums, columnSums] = [new Float32Array(n * n), new Float64Array(n), new Float64Array(n)];
    for (let k = 0; k < n * n; k++) {
      data[k] = (random() - 0.5) / 100;
      rowSums[k >> 13] += data[k];
      columnSums[k % n] += data[k];
    }
    await expectOnes({ rows: n, cols: n, data }, rowSums, columnSums, options);
  },

  async 'a sparse game with a million variables a side and ten million uneven non-zeros solves'({ options }) {
    const n = 1e6;
    const random = seeded(2);
    const [indptr, indices, data] = [new Uint32Array(n + 1), new Uint32Array(1e7), new Float64Array(1e7)];
    const [rowSums, columnSums] = [new Float64Array(n), new Float64Array(n)];
    for (let i = 0, k = 0; i < n; i++) {
      const length = i < 2 ? 500_009 : 9;
      for (let t = 0; t < length; t++, k++) {
        indices[k] = Math.floor(((t + random()) * n) / length);
        data[k] = (random() - 0.5) / Math.sqrt(length);
        rowSums[i] += data[k];
        columnSums[indices[k]] += data[k];
      }
      indptr[i + 1] = k;
    }
    expect(indptr[n]).equal(1e7);
    await expectOnes({ rows: n, cols: n, indptr, indices, data }, rowSums, columnSums, options);
  },

  async 'vectors past 65,535 workgroups work, and so does a row too long for one tile'({ open }) {
    const n = 2 ** 23 + 5;
    const ops = open();
    const entries = filled(n, (i) => (i % 7) - 3);
    const v = upload(ops, entries);
    const [doubled, clamped, squared, total, spread] = [n, n, n, 1, n].map((length) => ops.vector(length));
    const row = readMatrix('row', { rows: 1, cols: n, data: filled(n, (i) => Number(i < 3 || i > n - 3)) }).matrix;
    ops.combine(doubled, 2, v);
    ops.projectStep(clamped, ops.domain([{ kind: 'box', start: 0, length: n, lower: 0, upper: 1 }]), v, 0, v);
    ops.multiply(squared, 1, readMatrix('diagonal', { diagonal: entries }).matrix, v);
    ops.multiply(total, 1, row, squared);
    ops.multiplyTransposed(spread, 1, row, total, v);
    const results = await ops.read([doubled, clamped, squared, spread]);
    ops.close();
    const sum = 9 + 4 + 1 + entries[n - 1] ** 2 + entries[n - 2] ** 2;
    const expected = [
      (i) => 2 * entries[i],
      (i) => Number(entries[i] > 0),
      (i) => entries[i] ** 2,
      (i) => entries[i] + sum * row.data[i],
    ];
    expect(results.map((result, k) => worstError(result, expected[k]))).eql([0, 0, 0, 0]);
  },
};
