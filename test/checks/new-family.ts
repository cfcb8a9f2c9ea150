// A family that the library has never heard of solves on both back ends, with no edit to src.
import { expect } from 'chai';
import { upload } from '../../src/backend/types.js';
import { box, reals } from '../../src/index.js';
import { blockSmoothness } from '../../src/model/model.js';
import { buildModel } from '../../src/model/parts.js';
import { problemOf } from '../../src/model/problem.js';
import { solve } from '../support/solve.js';
import { clamp, farthest, range, sum } from '../support/twins.js';

/** f = ½‖x − target‖² + x·y with |y| ≤ threshold, whose x is the target's soft threshold. */
function shrinkage(target, threshold) {
  const n = target.length;
  return problemOf(
    'newFamily',
    buildModel(
      {
        sets: {
          x: reals(n),
          y: box(
            -threshold,
            range(n, () => threshold),
          ),
        },
        muX: 1,
        muY: 0,
        matrices: [],
        field(ops) {
          const onBackend = upload(ops, Float64Array.from(target));
          return {
            x: (out, x, y) => ops.combine(out, 1, x, -1, onBackend, 1, y),
            y: (out, _, x) => ops.combine(out, -1, x),
          };
        },
        value: ({ x, y }) => sum(range(n, (i) => (x[i] - target[i]) ** 2 / 2 + x[i] * y[i])),
      },
      {
        proof: { bounds: () => blockSmoothness(1, 0, 1) },
        strategy: { preferredMethod: 'extragradient' },
        result: { fields: ({ x }) => ({ kept: x.filter((entry) => Math.abs(entry) > 1e-3).length }) },
      },
    ),
  );
}

export const checks = {
  async 'it is solved, with its own method and fields'({ options }) {
    const target = [3, -0.25, 0.5, -2];
    const solution = await solve(shrinkage(target, 1), options);
    expect(solution).include({ status: 'converged', backend: options.backend, method: 'extragradient', kept: 2 });
    expect(solution.tolerance).within(solution.certificate.value, 1e-7);
    expect(solution.gpuGradients > 0).equal(options.backend === 'webgpu');
    expect(
      farthest(
        solution.x,
        target.map((entry) => entry - clamp(entry, -1, 1)),
      ),
    ).below(1e-3);
    expect(solution.value).closeTo(2.5 + 0.03125 + 0.125 + 1.5, 1e-7);
  },
};
