import { describe, expect, it } from 'vitest';
import { complete } from '../../src/base/task.js';
import { matrixGame, quadraticGame, robustLearning } from '../../src/index.js';
import { chooseDevice } from '../../src/solve/devices/choose-device.js';
import { readOptions } from '../../src/solve/options.js';
import { createJob, setUp } from '../../src/solve/set-up/job.js';
import { Clock } from '../../src/solve/state/clock.js';
import { range, seeded, uniform } from '../support/twins.js';

const deviceOf = (kind) => ({
  createBuffer() {},
  adapterInfo: { vendor: 'test', isFallbackAdapter: kind === 'software' },
});

async function chosen(problems, options = {}, kind = 'hardware') {
  const settings = readOptions('solve', { ...options, device: deviceOf(kind) });
  const jobs = [problems].flat().map((problem, k) => complete(setUp(createJob(problem.model, settings, k))));
  return (await chooseDevice(jobs, new Clock(settings))) ? 'webgpu' : 'cpu';
}

const random = seeded(1);
const dense = (rows, cols = rows) => ({ rows, cols, data: new Float64Array(rows * cols).map(() => 2 * random() - 1) });
const A = dense(2048);
const b = uniform(2048, random);

describe("backend 'auto'", () => {
  it('leaves a matrix game to the CPU when pivots take most of its time', async () => {
    expect(await chosen(matrixGame(A))).toBe('cpu');
    expect(await chosen(range(500, () => matrixGame(dense(16))))).toBe('cpu');
  });

  it('takes a graphics card for many large gradients, and never a software adapter', async () => {
    for (const [problem, options] of [
      [matrixGame(A), { method: 'pdhg' }],
      [quadraticGame({ A, P: 0.1, Q: 0.1, b }), {}],
    ]) {
      expect(await chosen(problem, options)).toBe('webgpu');
      expect(await chosen(problem, options, 'software')).toBe('cpu');
    }
  });

  it('keeps to the CPU when few gradients are needed or allowed', async () => {
    const hard = quadraticGame({ A, P: 0.1, Q: 0.1, b });
    expect(await chosen(quadraticGame({ A, P: 100, Q: 100, b }))).toBe('cpu');
    expect(await chosen(hard, { maxGradients: 50 })).toBe('cpu');
    expect(await chosen(hard, { maxSeconds: 0.1 })).toBe('cpu');
    expect(await chosen(hard, { tolerance: 100 })).toBe('cpu');
  });

  it('keeps small problems on the CPU, however long they take', async () => {
    expect(await chosen(matrixGame(dense(200)), { method: 'pdhg' })).toBe('cpu');
    const labels = range(500, (i) => (i % 2 ? 1 : -1));
    expect(await chosen(robustLearning({ features: dense(500, 20), labels, loss: 'logistic' }))).toBe('cpu');
  });
});
