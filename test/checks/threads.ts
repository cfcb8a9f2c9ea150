import { expect } from 'chai';
import * as library from '../../src/index.js';
import { solve, solveBatch } from '../support/solve.js';
import { gameGap, range, seeded, uniform, uniformRows } from '../support/twins.js';
import { sleep, watchingWorkers } from '../support/workers.js';

const { ball, box, l1Ball, matrixGame, polyhedron, product, quadraticGame, robustLearning, simplex, smoothGame } =
  library;
const CPU = { backend: 'cpu' };
const LOST = /worker thread failed/;

const bits = ({ x, y, value, gradients, status, finish, certificate, multipliers }) =>
  JSON.stringify([[...x], [...y], value, gradients, status, finish, certificate, multipliers]);

function sparse(side, random) {
  const indices = range(40 * side, (k) => Math.floor((((k % 40) + random()) * side) / 40));
  return { rows: side, cols: side, indptr: range(side + 1, (i) => 40 * i), indices, data: uniform(40 * side, random) };
}

const payoff = uniformRows(1301, 1203, seeded(1));

function sweep(count) {
  const random = seeded(2);
  const [A, features] = [uniformRows(40, 30, random), uniformRows(300, 6, random)];
  const X = product(
    ball(10, { radius: 2 }),
    l1Ball(10),
    box(
      uniform(20, random).map((u) => u - 1),
      Infinity,
    ),
  );
  const Y = polyhedron({ A: uniformRows(2, 30, random), upper: 0.1, within: simplex(30, { cap: 0.3 }) });
  const kinds = [
    () => matrixGame(uniformRows(150, 170, random).map((row) => row.map((entry) => 1000 + entry))),
    () =>
      quadraticGame({ A, P: { diagonal: range(40, (i) => 10 ** (i % 4)) }, Q: 1, b: uniform(40, random, 50), X, Y }),
    () =>
      robustLearning({ features, labels: uniform(300, random).map(Math.sign), loss: 'logistic', l2: 0.1, worst: 50 }),
  ];
  const own = smoothGame({
    X: ball(1),
    Y: ball(1),
    gradX: (x, y, out) => out.fill(x[0] + y[0] - 0.5),
    gradY: (x, y, out) => out.fill(x[0] - y[0]),
  });
  return [...range(count, (k) => kinds[k % 3]()), own];
}

const sabotages = {
  'cannot be made': {
    onStart() {
      throw new Error('forbidden');
    },
  },
  'cannot load': { onStart: (script, ...rest) => [rest.length > 0 ? 'throw 1' : `${script}-gone`, ...rest] },
};

export const checks = {
  async 'products, pivots and factorisations give the same bits on any count of threads, and workers take part'() {
    const random = seeded(3);
    const [A, b] = [sparse(20_011, random), uniform(20_011, random)];
    const problems = [
      [() => matrixGame(payoff), {}],
      [() => quadraticGame({ A, b, P: 1, Q: 1 }), { maxGradients: 150 }],
      [() => quadraticGame({ A: payoff, b: b.slice(0, 1301), P: 1e-3, Q: 1e-3 }), {}, 'interior-point'],
    ];
    for (const [build, options, finish] of problems) {
      await watchingWorkers(async (seen, chunks) => {
        const alone = await solve(build(), { ...CPU, ...options, threads: 1 });
        expect(seen.started).equal(0);
        if (finish) expect(alone.finish).equal(finish);
        if (alone.row) expect([alone.finish, gameGap(payoff, alone) < 1e-12]).eql(['pivots', true]);
        for (const threads of [2, 3, undefined]) {
          const shared = await solve(build(), { ...CPU, ...options, threads });
          expect(bits(shared)).equal(bits(alone));
          expect(shared.warnings).eql(alone.warnings);
          expect(seen.started - seen.stopped).most((threads ?? 4) - 1);
        }
        expect(chunks()).above(0);
        await sleep(1200);
        expect(seen.stopped).equal(seen.started);
      });
    }
  },

  'small problems and small batches start no worker': () =>
    watchingWorkers(async (seen) => {
      await solve(matrixGame(uniformRows(300, 300, seeded(4))), CPU);
      await solveBatch(
        range(3, (k) => matrixGame(uniformRows(10, 10, seeded(k)))),
        CPU,
      );
      expect(seen.started).equal(0);
    }),

  async 'a worker that fails during products loses nothing'() {
    const alone = bits(await solve(matrixGame(payoff), { ...CPU, threads: 1 }));
    for (const sabotage of Object.values(sabotages)) {
      const solution = await watchingWorkers(() => library.solve(matrixGame(payoff), CPU), sabotage);
      expect(bits(solution)).equal(alone);
      expect(solution.warnings.join()).match(LOST);
    }
    for (const delay of [60, 120]) {
      const onPost = (worker, _, count) => count === 1 && setTimeout(() => worker.terminate(), delay);
      expect(bits(await watchingWorkers(() => library.solve(matrixGame(payoff), CPU), { onPost }))).equal(alone);
    }
  },

  'a batch gives the same solutions on any count of threads, with its progress': () =>
    watchingWorkers(async (seen) => {
      const problems = sweep(150);
      const solveOn = async (threads) => {
        const checks = problems.map(() => []);
        const onProgress = ({ index, certificate }) => checks[index].push(certificate.value);
        const solutions = await solveBatch(problems, { ...CPU, threads, onProgress, maxGradients: 600 });
        expect(solutions.every(({ row, y }) => !row || row === y)).equal(true);
        return [solutions.map(bits), solutions.map(({ warnings, mentions }) => [warnings, mentions]), checks];
      };
      const alone = await solveOn(1);
      expect(seen.started).equal(0);
      for (const threads of [2, 3]) expect(await solveOn(threads)).eql(alone);
      expect(seen.jobs).above(3);
    }),

  async "a batch's worker that fails loses nothing"() {
    const problems = sweep(150);
    const options = { ...CPU, threads: 2, maxGradients: 600 };
    const alone = (await solveBatch(problems, { ...options, threads: 1 })).map(bits);
    const killed = { onPost: (worker, { kind }) => kind === 'solve' && worker.terminate() };
    for (const sabotage of [...Object.values(sabotages), killed]) {
      const solutions = await watchingWorkers(() => library.solveBatch(problems, options), sabotage);
      expect(solutions.map(bits)).eql(alone);
      expect(solutions.flatMap(({ warnings }) => warnings).join()).match(LOST);
    }
  },

  async 'limits and exceptions reach the workers of a batch'() {
    const small = uniformRows(60, 60, seeded(5));
    const problems = range(6, () => matrixGame(small));
    const endless = { ...CPU, threads: 2, method: 'ogda', tolerance: 1e-300, x0: range(60, (i) => +(i === 0)) };
    for (const ending of ['aborted', 'thrown']) {
      const controller = new AbortController();
      let second = false;
      const running = new Set();
      const onProgress = ({ index }) => {
        second ||= running.add(index).size > 1;
        if (second && ending === 'thrown') throw new Error('mine');
        if (second) controller.abort();
      };
      const outcome = await solveBatch(problems, { ...endless, signal: controller.signal, onProgress }).catch(String);
      if (ending === 'thrown') expect(outcome).equal('Error: mine');
      else for (const solution of outcome) expect(gameGap(small, solution)).closeTo(solution.certificate.value, 1e-12);
      expect(outcome.at(-1).status ?? 'aborted').equal('aborted');
    }
  },
};
