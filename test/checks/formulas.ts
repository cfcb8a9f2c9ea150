import { expect } from 'chai';
import { cpu } from '../../src/backend/cpu/backend.js';
import { upload } from '../../src/backend/types.js';
import { box, formulaGame, polyhedron, reals, robustLearning, rowwise, simplex } from '../../src/index.js';
import { build, randomFormula } from '../support/formulas.js';
import { solve, solveBatch } from '../support/solve.js';
import { farthest, norm, range, seeded, toCsr, uniform, uniformRows } from '../support/twins.js';

async function fieldOn(ops, { model }, point) {
  ops.recycle();
  const field = model.field(ops);
  const [x, y] = [point.x, point.y].map((v) => upload(ops, Float64Array.from(v)));
  const outs = [ops.vector(x.length), ops.vector(y.length)];
  field.x(outs[0], x, y);
  field.y(outs[1], y, x);
  return (await ops.read(outs)).flatMap((part) => [...part]);
}

export const checks = {
  async "random formulas have the CPU's gradients"({ open, kind }) {
    const ops = open();
    const draws = kind === 'hardware' ? 8 : 40;
    let compared = 0;
    for (const seed of range(draws)) {
      const { options, sample, twin } = randomFormula(seed);
      const [{ problem }, point] = [build(options), sample()];
      if (!problem || !(Math.abs(twin(point.x, point.y)) < 100)) continue;
      const known = await fieldOn(cpu, problem, point);
      expect(farthest(await fieldOn(ops, problem, point), known), options.f).below(1e-4 * (1 + norm(known)));
      compared++;
    }
    ops.close();
    expect(compared, 'formulas compared').least(draws / 2);
  },

  async "matrix variables and corners have the CPU's gradients"({ open }) {
    const [ops, random] = [open(), seeded(5)];
    const F = uniformRows(700, 6, random);
    const data = { F, S: toCsr(F.map((row) => row.map((entry) => Math.max(entry, 0)))) };
    const f = 'q @ logsumexp(F @ W, axis=1) + sum(exp(W.T @ S.T) * q) + sum(abs(diff(W)) ^ 3) + sum(norm(W, axis=0))';
    const problem = formulaGame({ f, minimize: { W: rowwise(6, reals(5)) }, maximize: { q: simplex(700) }, data });
    const { x, y } = problem.model.sets;
    const point = { x: uniform(x.dimension, random), y: uniform(y.dimension, random) };
    const known = await fieldOn(cpu, problem, point);
    expect(farthest(await fieldOn(ops, problem, point), known)).below(1e-5 * norm(known));
    ops.close();
  },

  async 'forms are stable far from 0, on long vectors too'({ open }) {
    const ops = open();
    const n = 70_000;
    const f = 'logsumexp(x) + sum(softplus(x) + softplus(-x) + tanh(x) + sigmoid(x)) + 0 * y';
    const x = range(n, (i) => (i === 54_321 ? 2000 : i % 2 ? 1000 : -1000));
    const field = await fieldOn(ops, formulaGame({ f, X: reals(n), Y: reals(1) }), { x, y: [0] });
    expect(farthest(field, [...x.map((entry) => entry / 1000), 0])).below(1e-5);
    ops.close();
  },

  async "a robust fit gets a gap, and robustLearning's value"({ options }) {
    const random = seeded(3);
    const [F, t] = [uniformRows(200, 6, random), uniform(200, random).map(Math.sign)];
    const f = 'y @ softplus(-t * (F @ x)) + 0.005 * sumsq(x) - 100 * sumsq(y - 1/200)';
    const solution = await solve(formulaGame({ f, data: { F, t }, X: reals(6), Y: simplex(200) }), options);
    const known = await solve(robustLearning({ features: F, labels: t, loss: 'logistic', l2: 0.01, penalty: 200 }));
    expect([solution.status, solution.certificate.kind, solution.warnings]).eql(['converged', 'gap', []]);
    expect(solution.value).closeTo(known.value, 1e-7);
    expect(solution.gpuGradients > 20).equal(options.backend === 'webgpu');
  },

  async 'a start where f is flat is left'({ options }) {
    const [X, Y] = [box([0], 1), box([0], 1)];
    // Near 0.2 each loss is ½·curvature·(v − 0.2)², and at the saddle point that gives this value.
    const valueWith = (curvature) => 0.002 / (1 + (0.05 / curvature) ** 2);
    const hinge = (k, v) => `(softplus(${k} * (${v} - 0.2)) + softplus(${k} * (0.2 - ${v})) - 2 * log(2)) / ${k}`;
    for (const [f, known] of [
      ['huber(x - 0.2, 0.1) + 0.05 * x * y - huber(y - 0.2, 0.1)', valueWith(1)],
      ...[50, 1000].map((k) => [`${hinge(k, 'x')} + 0.05 * x * y - ${hinge(k, 'y')}`, valueWith(k / 2)]),
    ]) {
      const { status, value, warnings } = await solve(formulaGame({ f, X, Y }), { ...options, maxGradients: 5000 });
      expect([status, warnings], f).eql(['converged', []]);
      expect(value, f).closeTo(known, 1e-8);
    }
  },

  async 'zero caps, masked terms and zeros in a start leave the answer exact'({ options }) {
    const masked = 'sum(log(exp(m + x[0]) + exp(x[1:]))) + sumsq(x) - sumsq(y)';
    for (const [game, known, start] of [
      [{ f: 'sum(sqrt(y)) - x @ y + sumsq(x)', X: reals(3), Y: box(0, [4, 4, 0]) }, 1.5],
      [{ f: 'x^2 - y @ log(y)', X: reals(1), Y: box(0, [1, 0, 1]) }, 2 / Math.E],
      [{ f: masked, data: { m: [0, -1e30] }, X: reals(3), Y: reals(1) }, Math.LN2 - 0.375],
      [{ f: '-y @ log(x)', X: simplex(3), Y: simplex(3) }, Math.log(3), { x0: [1, 0, 0], y0: [0, 1, 0] }],
    ]) {
      const { status, value, warnings } = await solve(formulaGame(game), { ...options, ...start, maxGradients: 2e4 });
      expect([status, warnings], game.f).eql(['converged', []]);
      expect(value, game.f).closeTo(known, 1e-6);
    }
  },

  async 'a batch of different formulas, one on a polyhedron'({ options }) {
    const [X, Y] = [box(-3, [3, 3]), box([-1], 1)];
    const half = polyhedron({ A: [[1, 1]], lower: 2, within: X });
    const cases = [
      ['sum(exp(x) - x) + y * (x[0] - x[1])', X, 2],
      ['logsumexp(x) - mean(x) + sumsq(x) - y^2', X, Math.LN2],
      ['sum(exp(x)) - y^4', half, 2 * Math.E],
      ['sumsq(x) + 5 - (y - 0.5)^2', half, 7],
    ];
    const problems = cases.map(([f, set]) => formulaGame({ f, X: set, Y }));
    const solutions = await solveBatch(problems, { ...options, x0: [1, -0.5], tolerance: 1e-6 });
    expect(solutions).length(cases.length);
    for (const [k, { status, value, certificate, warnings }] of solutions.entries()) {
      expect([status, certificate.kind, warnings], cases[k][0]).eql(['converged', 'gap', []]);
      expect(value).closeTo(cases[k][2], 2e-6);
    }
  },
};
