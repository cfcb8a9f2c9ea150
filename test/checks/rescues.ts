import { expect } from 'chai';
import { matrixGame, quadraticGame, robustLearning, solve, solveBatch } from '../../src/index.js';
import { samples } from '../support/problems.js';
import { farthest, gameGap, range, seeded, uniformRows } from '../support/twins.js';
import { GRAD_X, GRAD_Y, userGame } from '../support/user-game.js';
import { watched } from '../support/watched.js';

const payoff = uniformRows(24, 24, seeded(1));

async function expectRescued(solving, cause) {
  const solution = await solving;
  expect(solution.status).equal('converged');
  expect(gameGap(payoff, solution)).below(2e-8);
  expect(solution.warnings.join()).match(cause).and.contain('CPU');
  expect(solution.gpuGradients).below(solution.gradients);
  return solution;
}

/** From the third readback on, `spoil` changes what the device returns. */
async function spoilingReadbacks(spoil) {
  const { device, counts, options } = await watched();
  const create = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = create(descriptor);
    const mapped = buffer.getMappedRange.bind(buffer);
    buffer.getMappedRange = (...range) => {
      const floats = new Float32Array(mapped(...range));
      return (counts.maps > 2 ? floats.map(spoil) : floats.slice()).buffer;
    };
    return buffer;
  };
  return options;
}

export const checks = {
  async 'a device lost in mid-solve hands over to the CPU'() {
    const { device, options } = await watched();
    const onProgress = ({ gradients }) => gradients > 100 && device.destroy();
    const solution = await expectRescued(solve(matrixGame(payoff), { ...options, method: 'pdhg', onProgress }), /lost/);
    expect(solution.gpuGradients).within(90, 130);
    const afterwards = await expectRescued(solve(matrixGame(payoff), options), /lost/);
    expect(afterwards.gpuGradients).equal(0);
  },

  async 'a lost device hands over every problem of a batch'() {
    const { device, options } = await watched();
    const onProgress = ({ gradients, index }) => index === 1 && gradients > 50 && device.destroy();
    const solutions = await solveBatch(
      range(3, () => matrixGame(payoff)),
      { ...options, method: 'pdhg', onProgress },
    );
    for (const solution of solutions) await expectRescued(solution, /lost/);
  },

  async 'exhausted memory or an internal error in mid-solve hands over to the CPU'() {
    for (const [filter, Kind, cause] of [
      ['out-of-memory', GPUOutOfMemoryError, /memory \(trouble/],
      ['internal', GPUInternalError, /internal error \(trouble/],
    ]) {
      const { device, counts, options } = await watched();
      const [push, pop, scopes] = [device.pushErrorScope.bind(device), device.popErrorScope.bind(device), []];
      device.pushErrorScope = (filter) => push(scopes[scopes.push(filter) - 1]);
      device.popErrorScope = () => {
        const failed = scopes.pop() === filter && counts.maps > 2;
        return pop().then((error) => (failed ? new Kind('trouble') : error));
      };
      await expectRescued(solve(matrixGame(payoff), { ...options, method: 'pdhg' }), cause);
      expect(counts.live).equal(0);
    }
  },

  async 'a pipeline that the driver cannot compile hands over to the CPU'() {
    const { device, options } = await watched();
    device.createComputePipelineAsync = () => Promise.reject(new GPUPipelineError('too hard', { reason: 'internal' }));
    await expectRescued(solve(matrixGame(payoff), options), /internal error \(too hard/);
    const own = await solve(userGame(`${GRAD_X}\n${GRAD_Y}`), options);
    expect([own.status, own.gpuGradients]).eql(['converged', 0]);
    expect(own.warnings.join()).match(/internal error.*CPU/);
  },

  async 'so does any other failure to build a kernel of ours'() {
    const refusal = new GPUPipelineError('Metal failed', { reason: 'validation' });
    const faults = {
      createComputePipelineAsync: () => Promise.reject(refusal),
      createShaderModule: (create, { code }) => create({ code: `${code} not wgsl` }),
      createPipelineLayout: () => {
        throw new TypeError('not offered');
      },
    };
    for (const [name, fault] of Object.entries(faults)) {
      const { device, counts, options } = await watched();
      const original = device[name].bind(device);
      device[name] = (descriptor) => fault(original, descriptor);
      await expectRescued(solve(matrixGame(payoff), options), /could not build the kernel/);
      expect(counts.live).equal(0);
    }
  },

  async 'nonsense from the device is a fault, and is not projected'() {
    // Counts are small and corrections large, so the first leaves the counts alone.
    const faults = [
      [(value) => (Math.abs(value) > 100 ? Math.abs(value) + 1e5 : value), /far outside its set/],
      [(value) => (Math.abs(value) > 100 ? NaN : value), /On the GPU, the iterates grew/],
      [() => 0, /reported 0 gradients/],
    ];
    for (const [spoil, cause] of faults) {
      await expectRescued(solve(matrixGame(payoff), { ...(await spoilingReadbacks(spoil)), method: 'pdhg' }), cause);
    }
  },

  async 'a shader that goes wrong away from the start is named when the CPU takes over'({ options }) {
    const code = `${GRAD_X.replace('1.0', 'select(1.0, 1.02, y[i] > 0.4 && x[i] > 0.4)')}\n${GRAD_Y}`;
    const { status, x, warnings } = await solve(userGame(code), options);
    expect(status).equal('converged');
    expect(farthest(x, [0.5, 0.5])).below(1e-3);
    expect(warnings.join()).match(/disagree on gradX.*CPU/);
  },

  async 'numbers beyond the range of f32 hand over with a warning'({ options }) {
    const { features, labels } = samples();
    const problem = robustLearning({ features, labels, loss: 'squared', l2: 1, penalty: 10 });
    const { status, warnings } = await solve(problem, { ...options, x0: features[0].map(() => 1e20) });
    expect(status).equal('converged');
    expect(warnings.join()).match(/GPU.*so the solve went on from its best point on the CPU/);
  },

  async 'a game with no saddle point says that the CPU confirmed it'({ options }) {
    const { status, warnings } = await solve(quadraticGame({ A: [[0.5]], P: -1, Q: 1, b: [1] }), options);
    expect(status).equal('diverged');
    expect(warnings.join()).match(/On the GPU.*CPU.*no saddle point/);
  },
};
