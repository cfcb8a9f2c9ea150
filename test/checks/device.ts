import { expect } from 'chai';
import { upload } from '../../src/backend/types.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { ball, matrixGame, quadraticGame, simplex } from '../../src/index.js';
import { newDevice } from '../support/in-page.js';
import { planted } from '../support/problems.js';
import { FAMILIES } from '../support/random-problems.js';
import { solve, solveBatch, unrescued } from '../support/solve.js';
import { farthest, gameGap, range, seeded, toCsr, uniform, uniformRows } from '../support/twins.js';
import { GRAD_X, GRAD_Y, userGame } from '../support/user-game.js';
import { rejection, watched } from '../support/watched.js';

const payoff = uniformRows(24, 24, seeded(1));

export const checks = {
  async 'a long solve reads back at most once in 25 gradients, and builds its pipelines and bind groups once'() {
    const { counts, options } = await watched();
    const solution = await solve(matrixGame(payoff), { ...options, method: 'minimax-appa' });
    expect(solution.gradients).above(1000);
    expect(counts.maps).within(1, solution.gradients / 25);
    expect(counts.bindGroups).below(80);
    const { pipelines } = counts;
    await solve(matrixGame(payoff), { ...options, method: 'minimax-appa', maxGradients: 200 });
    expect(counts.pipelines).equal(pipelines);
  },

  async 'the kernels for hardware solve a game and a batch to Float64 accuracy'() {
    const options = { backend: 'webgpu', device: await newDevice('hardware'), method: 'pdhg', tolerance: 1e-12 };
    const wide = uniformRows(3, 130, seeded(1)).map((row, i) =>
      row.map((entry, j) => (j < 3 ? Number(i === j) : 2 + entry)),
    );
    const games = [wide, wide.map((row) => row.map((entry) => 2 * entry))];
    for (const [k, solution] of (await solveBatch(games.map(matrixGame), options)).entries()) {
      expect(solution.value).closeTo((k + 1) / 3, 1e-12);
      expect(gameGap(games[k], solution)).below(1e-12);
      expect(solution.gpuGradients / solution.gradients).above(0.9);
    }
  },

  async 'the library finds a device by itself'() {
    const solution = await solve(
      matrixGame([
        [3, -1],
        [-2, 4],
      ]),
      { backend: 'webgpu', method: 'minimax-appa' },
    );
    expect(solution.value).closeTo(1, 1e-7);
    expect(solution.gpuGradients).above(0);
  },

  async 'a validation error outside a kernel is an exception'() {
    const { device, counts, options } = await watched();
    const create = device.createBuffer.bind(device);
    device.createBuffer = (descriptor) => create({ ...descriptor, usage: descriptor.usage & ~GPUBufferUsage.STORAGE });
    expect((await rejection(solve(matrixGame(payoff), options))).message).contain('WebGPU reported an error');
    expect(counts.live).equal(0);
  },

  async 'a device that has no `lost` serves too'() {
    const { device, options } = await watched();
    Object.defineProperty(device, 'lost', { value: undefined });
    expect((await solve(matrixGame(payoff), { ...options, method: 'pdhg' })).gpuGradients).above(0);
  },

  async "an exception in a user's callback reaches the caller and frees the buffers"() {
    const { counts, options } = await watched();
    const mine = new RangeError('mine');
    const onProgress = ({ gradients, index }) => {
      if (gradients > 50 && index === 0) throw mine;
    };
    const settings = { ...options, method: 'pdhg', onProgress };
    expect(await rejection(solve(matrixGame(payoff), settings))).equal(mine);
    expect(
      await rejection(
        solveBatch(
          range(4, () => matrixGame(payoff)),
          settings,
        ),
      ),
    ).equal(mine);
    expect(counts.live).equal(0);
  },

  async 'a signal returns the best point with its true certificate'({ options }) {
    const controller = new AbortController();
    const onProgress = ({ gradients }) => gradients > 60 && controller.abort();
    const solution = await solve(matrixGame(payoff), {
      ...options,
      method: 'pdhg',
      signal: controller.signal,
      onProgress,
    });
    expect(solution.status).equal('aborted');
    expect(solution.gradients).below(110);
    expect(gameGap(payoff, solution)).closeTo(solution.certificate.value, 1e-13);
  },

  async 'concurrent solves on one device give what they give alone'({ options }) {
    const problems = [
      matrixGame(payoff),
      planted('box', 'ball').problem,
      userGame(`${GRAD_X}\n${GRAD_Y}`),
      matrixGame(payoff),
    ];
    const run = async (problem) => (await solve(problem, { ...options, method: 'minimax-appa', maxGradients: 250 })).x;
    const alone = [];
    for (const problem of problems) alone.push(await run(problem));
    expect(await Promise.all(problems.map(run))).eql(alone);
  },

  async '1,000 solves leak no buffers and leave a borrowed device alive'() {
    const { device, counts, options } = await watched();
    let lost = false;
    device.lost.then(() => {
      lost = true;
    });
    let gpuGradients = 0;
    for (let k = 0; k < 1000; k++) {
      gpuGradients += (
        await solve(
          matrixGame([
            [3, -1],
            [-2, 4 + k],
          ]),
          { ...options, maxGradients: 8 },
        )
      ).gpuGradients;
    }
    expect(gpuGradients).least(1000);
    expect([counts.live, lost]).eql([0, false]);
  },

  async 'a batch shares its dispatches and readbacks'() {
    const random = seeded(2);
    const games = range(100, () => matrixGame(uniformRows(16, 16, random)));
    const [one, all] = [await watched(), await watched()];
    await solve(games[0], { ...one.options, method: 'pdhg', maxGradients: 130 });
    await solveBatch(games, { ...all.options, method: 'pdhg', maxGradients: 130 });
    expect(all.counts.maps).most(one.counts.maps + 1);
    expect(all.counts.dispatches).below(2 * one.counts.dispatches);
  },

  async 'a sweep uploads its matrix once'() {
    const A = { rows: 1024, cols: 1024, data: uniform(2 ** 20, seeded(3), 0.01) };
    const { counts, options } = await watched();
    const b = uniform(1024, seeded(4));
    const problems = range(8, (k) => quadraticGame({ A, P: 1 + k, Q: 1, b }));
    const solutions = await solveBatch(problems, { ...options, maxGradients: 20 });
    expect(counts.bytes).within(4 * 2 ** 20, 8 * 2 ** 20);
    expect(farthest(solutions[7].x, (await solve(problems[7], { backend: 'cpu' })).x)).below(1e-3);
  },

  async 'both kernel shapes keep within the default and compatibility-mode limits'() {
    for (const kind of ['software', 'hardware']) {
      const device = await newDevice(kind, { featureLevel: 'compatibility' });
      for (const sparse of [false, true]) {
        const parts = {
          seed: 1,
          n: 20,
          m: 130,
          sparse,
          unit: 1,
          kappaX: 10,
          kappaY: Infinity,
          X: 'ball',
          Y: 'simplex',
        };
        const solution = await solve(FAMILIES.quadratic(parts), { backend: 'webgpu', device, maxGradients: 12 });
        expect(solution.certificate.value).below(solution.history[0].certificate.value / 2);
      }
    }
  },

  async 'a gradient of a dense game takes at most 6 dispatches'() {
    const banded = range(24, (i) => range(24, (j) => [2, -1][Math.abs(i - j)] ?? 0));
    const parts = { seed: 1, n: 70, m: 24, unit: 1, kappaX: 1e4, kappaY: 10 };
    const problems = [
      FAMILIES.matrix(parts),
      quadraticGame({ A: payoff, P: { diagonal: range(24, (i) => 0.7 ** i) }, Q: toCsr(banded), b: payoff[0] }),
      FAMILIES.quadratic({ ...parts, X: 'reals', Y: 'reals' }),
      FAMILIES.quadratic({ ...parts, X: 'simplex', Y: 'ball', kappaX: Infinity }),
    ];
    for (const kind of ['software', 'hardware']) {
      const { counts, options } = await watched(kind);
      for (const [problem, method] of problems.flatMap((problem) => [
        [problem, 'pdhg'],
        [problem, 'minimax-appa'],
      ])) {
        counts.dispatches = 0;
        const { gpuGradients } = await solve(problem, { ...options, method, maxGradients: 60 });
        expect(gpuGradients).above(40);
        expect(counts.dispatches / gpuGradients, `${kind} ${method}`).within(2, 6);
      }
    }
  },

  async 'a long projection is shared between workgroups'() {
    const n = 50_000;
    for (const set of [simplex(n), ball(n)]) {
      const { device, counts } = await watched('hardware');
      const [ops] = openLanes(device, 1);
      const v = upload(ops, Float64Array.from(uniform(n, seeded(1))));
      await ops.read([v]);
      ops.projectStep(v, ops.domain(set.regions), v, 0, v);
      await ops.read([v]);
      ops.close();
      expect(counts.widest).least(64);
    }
  },

  async 'the next steps are on the device while a point is checked'() {
    const { counts, options } = await watched();
    const [seen, settings] = [[], { ...options, method: 'pdhg', maxGradients: 400 }];
    await solve(matrixGame(payoff), settings);
    counts.maps = 0;
    await solve(matrixGame(payoff), { ...settings, onProgress: () => seen.push(counts.maps) });
    expect(seen.slice(0, 5)).eql([0, 1, 3, 4, 5]);
  },

  async 'a readback that waits keeps the queue busy, and only then'() {
    const { device, options } = await watched();
    const submit = device.queue.submit.bind(device.queue);
    let empty = 0;
    device.queue.submit = (commands) => {
      if (commands.length === 0) empty++;
      submit(commands);
    };
    await solve(matrixGame(uniformRows(400, 400, seeded(1))), { ...options, method: 'pdhg', maxGradients: 200 });
    const during = empty;
    await new Promise((resolve) => setTimeout(resolve, 30));
    expect(during).above(0);
    expect(empty).equal(during);
  },

  async 'a solve runs in a Web Worker, on either back end'() {
    const source = `import { matrixGame, solve } from '${location.origin}/src/index.ts';
      const run = (backend) => solve(matrixGame([[3, -1], [-2, 4]]), { backend, method: 'pdhg' });
      postMessage([await run('cpu'), await run('webgpu')]);`;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), { type: 'module' });
    const { data } = await new Promise((resolve, reject) =>
      Object.assign(worker, { onmessage: resolve, onerror: reject }),
    );
    worker.terminate();
    expect(data.map(({ backend }) => backend)).eql(['cpu', 'webgpu']);
    for (const solution of data) expect(unrescued(solution).value).closeTo(1, 1e-7);
  },

  async 'a page stays alive during a long solve on the CPU'() {
    const signal = AbortSignal.timeout(30);
    const solution = await solve(matrixGame(uniformRows(300, 300, seeded(1))), {
      backend: 'cpu',
      method: 'ogda',
      signal,
    });
    expect(solution.status).equal('aborted');
  },
};
