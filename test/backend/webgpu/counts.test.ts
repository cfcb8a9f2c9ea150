import { describe, expect, it } from 'vitest';
import { openLanes } from '../../../src/backend/webgpu/backend.js';
import { ball, l1Ball, matrixGame, product, quadraticGame, robustLearning, simplex } from '../../../src/index.js';
import { readMatrix } from '../../../src/input/matrix.js';
import { METHODS } from '../../../src/methods/table.js';
import { Evaluator } from '../../../src/model/evaluator.js';
import { blockSmoothness } from '../../../src/model/model.js';
import { inBasis } from '../../../src/model/wrappers/rescaled.js';
import { idleDevice } from '../../support/idle-device.js';
import { denseMatrix, sparseMatrix } from '../../support/matrices.js';
import { range } from '../../support/twins.js';

describe('a product of a million entries takes at least 128 workgroups on hardware', () => {
  const widths = [1, 3, 24, 100, 124, 130, 513, 1000, 2049, 8000, 41_667, 200_000, 1e6];
  const matrices = {
    ...Object.fromEntries(widths.map((n) => [`dense, ${n} columns`, () => denseMatrix(Math.ceil(1e6 / n), n)])),
    'sparse, short rows': () => sparseMatrix(62_500, 62_500, () => 16),
    'sparse, two rows': () => sparseMatrix(2, 1e6, () => 5e5),
    'sparse, a hundred rows': () => sparseMatrix(100, 50_000, () => 1e4),
    'sparse, one row with nearly all': () => sparseMatrix(1000, 1e6, (i) => (i === 7 ? 1e6 : i % 2)),
  };
  it.each(Object.keys(matrices))('%s', async (name) => {
    const { matrix } = readMatrix('matrix', matrices[name]());
    const { device, counts } = idleDevice();
    const [ops] = openLanes(device, 1);
    const [long, wide] = [ops.vector(matrix.rows), ops.vector(matrix.cols)];
    ops.multiply(long, 1, matrix, wide);
    ops.multiplyTransposed(wide, 1, matrix, long);
    await ops.read([]);
    ops.close();
    const products = counts.dispatches.filter(({ kernel }) => kernel !== 'fused');
    expect(products).toHaveLength(2);
    for (const { workgroups } of products) expect(workgroups).toBeGreaterThanOrEqual(128);
  });
});

describe('long vectors take at most 10 dispatches a gradient and 12 pipelines on hardware', () => {
  const n = 20_000;
  const A = sparseMatrix(n, n, () => 4);
  const labels = range(60_000, (i) => (i % 3 ? 1 : -1));
  const fit = () =>
    robustLearning({ features: denseMatrix(60_000, 10), labels, loss: 'logistic', l2: 0.01, worst: 6000 });
  const curved = (X, Y) => quadraticGame({ A, P: 0.01, Q: 0.01, X, Y });
  const ANY = ['minimax-appa', 'minimax-ppa', 'extragradient', 'ogda', 'gda'];
  const BILINEAR = [...ANY, 'pdhg', 'lpd'];
  const cases = {
    'a sparse matrix game': [() => matrixGame(A), BILINEAR],
    'a tall matrix game': [() => matrixGame(denseMatrix(n, 24)), BILINEAR],
    'a game on balls': [() => curved(ball(n), l1Ball(n)), BILINEAR],
    'a game on two long simplices': [
      () => quadraticGame({ A: denseMatrix(2 * n, 4), Q: 1, X: product(simplex(n), simplex(n)) }),
      BILINEAR,
    ],
    'a fit in another basis': [
      () => {
        const { model } = fit();
        const { matrix } = readMatrix('basis', denseMatrix(10, 10));
        return inBasis(model, { matrix, inverse: matrix, leastStretch: 1 });
      },
      ['minimax-appa', 'minimax-ppa'],
    ],
    'a fit': [fit, ANY],
  };

  it.each(Object.keys(cases))('%s', async (name) => {
    const [build, methods] = cases[name];
    const { model } = build();
    const evaluator = new Evaluator(model);
    const origin = { x: new Float64Array(model.sets.x.dimension), y: new Float64Array(model.sets.y.dimension) };
    const from = evaluator.evaluate(evaluator.feasible(origin));
    for (const methodName of methods) {
      const { device, counts } = idleDevice();
      const [backend] = openLanes(device, 1);
      let gradients = 0;
      const instrument =
        (_, gradient) =>
        (...args) => {
          gradients += 1 / 2;
          gradient(...args);
        };
      const smoothness = blockSmoothness(model.muX ?? 0, model.muY, 10);
      const { method, frames } = METHODS[methodName].start({ model, backend, from, smoothness, instrument });
      for (const routine of [() => method.step(), method.review].filter(Boolean)) {
        await backend.read([]);
        [gradients, counts.dispatches.length] = [0, 0];
        backend.compile(routine)();
        await backend.read([]);
        expect(counts.dispatches.length / gradients, methodName).toBeGreaterThanOrEqual(2);
        expect(counts.dispatches.length / gradients, methodName).toBeLessThanOrEqual(10);
      }
      frames.x.shift();
      frames.y.shift();
      await backend.read([]);
      backend.close();
      // The rest of the 12 are left for estimating norms and for restarts.
      expect(counts.pipelines, methodName).toBeLessThanOrEqual(6);
    }
  });
});
