import { describe, expect, it } from 'vitest';
import { openLanes } from '../../../src/backend/webgpu/backend.js';
import { ball, box, certify, formulaGame, nonnegative, reals, rowwise, simplex } from '../../../src/index.js';
import { defineMethod, gradient } from '../../../src/lab/index.js';
import { noTerm } from '../../../src/sets/terms/term.js';
import { idleDevice } from '../../support/idle-device.js';
import { solve } from '../../support/solve.js';
import { leastOn, softmax } from '../../support/terms.js';
import { dot, farthest, range, seeded, sum, times, uniform, uniformRows } from '../../support/twins.js';

const QUANTAL = 'x @ A @ y + t * x @ log(x) - t * y @ log(y)';
const quantal = (n, t) =>
  formulaGame({ f: QUANTAL, data: { A: uniformRows(n, n, seeded(1)), t }, X: simplex(n), Y: simplex(n) });
const MARGINALS = ['sum(P, axis=1) == a', 'sum(P, axis=0) == b'];
const TRANSPORT = 'sum(C * P) + 0.01 * sum(P * log(P))';
const shares = (v) => v.map((entry) => entry / sum(v));

async function converged(problem, options = {}) {
  const solution = await solve(problem, { backend: 'cpu', maxGradients: 1e4, ...options });
  expect([solution.status, solution.warnings]).toEqual(['converged', []]);
  return solution;
}

describe('entropies and barriers meet their closed forms', () => {
  const [c, q, w] = [
    [0, 0.01, 1],
    [0.2, 0.5, 0.3],
    [1, 0, 3],
  ];
  const cold = softmax(c.map((cost) => -100 * cost));
  const tilted = shares(cold.map((share, i) => share * q[i]));
  const X = simplex(3);
  it.each([
    ['c @ x + 0.01 * x @ log(x) - sumsq(y)', { X, Y: reals(1) }, cold],
    ['(c + 1e6) @ x + 0.01 * x @ log(x)', { X }, cold],
    ['1e-9 * c @ x + 1e-11 * log(x) @ x', { X }, cold],
    ['c @ x + 0.01 * x @ log(x / q)', { X }, tilted],
    ['x @ (c + 0.01 * (log(x) - log(q)))', { X }, tilted],
    ['c @ x + 0.01 * x @ log(x)', { X: simplex(3, { cap: 0.6 }) }, [0.6, 0.4, 0]],
    ['c @ x + 0.01 * x @ log(x)', { X: simplex(3, { total: 1e6 }) }, cold.map((share) => 1e6 * share)],
    ['c @ x + 0.01 * sum(x * (log(x) - 1))', { X: nonnegative(3) }, [1, 1 / Math.E, 0]],
    ['c @ x + 0.01 * (w * x) @ log(x)', { X: box([0, 0, 0], 1) }, [1 / Math.E, 0, 0]],
    ['c @ x + 1e30 * x[2] + 0.01 * x @ log(x)', { X }, cold],
    ['1e-6 * q @ x - w @ log(x)', { X: nonnegative(3) }, [5e6, 0, 1e7]],
    ['c @ x + 1e30 * x[2] + 0.01 * sum(x * (log(x) - 1))', { X: nonnegative(3) }, [1, 1 / Math.E, 0]],
    ['-sum(w * log(x))', { X }, [0.25, 0, 0.75]],
    ['q @ x - 1e-6 * w @ log(x)', { X: nonnegative(3) }, [5e-6, 0, 1e-5]],
    ['c[:2] @ x[1:] + 0.01 * x[1:] @ log(x[1:]) + x[0]', { X }, [0, cold[0], cold[1]]],
    ['sum(P * c) + 0.01 * sum(P.T * log(P.T))', { minimize: { P: rowwise(2, X) } }, [...cold, ...cold]],
    ['c @ p + 0.01 * p @ log(p) + v[0]', { minimize: { v: ball(2), p: X } }, [-1, 0, ...cold]],
    ['c @ p + 0.01 * p @ log(p) + sumsq(v - 3) / 2 + abs(v)', { minimize: { v: reals(1), p: X } }, [2, ...cold]],
    ['c @ p + 0.01 * p @ log(p) + exp(v) - v', { minimize: { v: box([-1], 2), p: X } }, [0, ...cold]],
    [
      'c @ p + 0.01 * sum(p * (log(p) - 1)) + sumsq(v - 3)',
      { minimize: { v: reals(1), p: nonnegative(3) } },
      [3, 1, 1 / Math.E, 0],
    ],
    [
      'c @ p + 0.01 * p @ log(p / q) + sum(exp(1e4 * v) - 1e4 * v) + (u - 1)^2',
      { minimize: { v: box([-1e-4], 2e-4), u: reals(1), p: X } },
      [0, 1, ...tilted],
    ],
    ['-c @ y - 0.01 * y @ log(y)', { Y: X }, cold],
    ['w @ log(y)', { Y: nonnegative(3), subjectTo: ['q @ y <= 4'] }, [5, 0, 10]],
  ])('%s, case %#', async (f, players, known) => {
    const problem = formulaGame({ f, data: { c, q, w }, ...players });
    const { x, y, finish } = await converged(problem, { maxGradients: 2000 });
    const side = x.length > 0 ? 'x' : 'y';
    expect(problem.model.sets[side].term).toBeDefined();
    expect([finish, problem.X.term, problem.Y.term]).toEqual([undefined, undefined, undefined]);
    expect(farthest({ x, y }[side], known)).toBeLessThan(1e-6 * Math.max(...known));
  });

  it.each([
    ['a coordinate may be negative', 'x @ log(x) + sumsq(x)', box([-1, 0], 1)],
    ['the term is concave', 'sumsq(x) - x @ log(x)', simplex(2)],
    ['the term is inside another', 'exp(x @ log(x))', simplex(2)],
    ['the coordinates differ', 'x @ log(x[::-1])', simplex(2)],
    ['the logarithm is of a sum', '-log(x[0] + 2 * x[1])', simplex(2)],
  ])('f keeps its term where %s', (_, f, set) => {
    expect(formulaGame({ f, X: set }).model.sets.x.term).toBeUndefined();
  });

  it('a start on a barrier, and one whose gap overflows, are left', async () => {
    const barrier = formulaGame({ f: '-w @ log(x)', data: { w }, X });
    expect(farthest((await converged(barrier, { x0: [0, 1, 0] })).x, [0.25, 0, 0.75])).toBeLessThan(1e-7);
    const steep = formulaGame({ f: 'sumsq(sum(x) - 5) + 0.001 * x @ log(x)', X: nonnegative(2) });
    const [share] = (await converged(steep)).x;
    expect(2 * (2 * share - 5) + 0.001 * (Math.log(share) + 1)).toBeCloseTo(0, 6);
  });
});

describe('every method', () => {
  const problem = quantal(8, 0.1);
  it.each([
    ...['minimax-appa', 'minimax-ppa', 'maximin-ag2', 'pdhg', 'lpd', 'extragradient', 'ogda', 'gda'].map((method) => ({
      method,
    })),
    { method: 'extragradient', stepSize: 0.2 },
    { method: 'maximin-ag2', schedule: 'paper', tolerance: 1e-3, maxGradients: 2e5 },
  ])('takes proximal steps: %o', async (options) => {
    const { value, certificate } = await converged(problem, { tolerance: 1e-9, ...options });
    expect(Math.abs(value - (await converged(problem)).value)).toBeLessThan(certificate.value + 1e-12);
  });

  it("of a user's, a Moreau gradient and the lab's gradient get the whole of f", async () => {
    const warm = quantal(4, 2);
    const method = defineMethod('descent', ({ z, copy, field, combine, project }) => {
      const slope = copy(z);
      return () => {
        field(slope, z);
        combine(z, 1, z, -0.02, slope);
        project(z);
      };
    });
    const known = await converged(warm);
    expect(farthest((await converged(warm, { method })).x, known.x)).toBeLessThan(1e-5);
    expect(certify(warm, known, { measure: 'moreau' }).value).toBeLessThan(1e-3);
    const slopes = gradient(formulaGame({ f: 'x @ log(x)', X: simplex(2) }), { x: [0.25, 0.75], y: [] });
    expect(farthest(slopes.x, [1 + Math.log(0.25), 1 + Math.log(0.75)])).toBeLessThan(1e-14);
  });
});

describe('cold problems', () => {
  it.each([1, 0.1, 0.01, 0.001])('a 200² quantal-response game at %d takes at most 2,000 gradients', async (t) => {
    await converged(quantal(200, t), { tolerance: 1e-8, maxGradients: 2000 });
  });

  const n = 50;
  const random = seeded(2);
  const C = range(n, () => range(n, random));
  const [a, b] = [range(n, () => 1 / n), shares(range(n, () => 0.2 + random()))];
  it.each([
    ['nonnegative rows', nonnegative(n), MARGINALS],
    ['simplices', simplex(n, { total: 1 / n }), MARGINALS.slice(1)],
  ])("a 50×50 transport in %s has Sinkhorn's plan within 10,000 gradients", async (_, row, subjectTo) => {
    const { x } = await converged(
      formulaGame({ f: TRANSPORT, minimize: { P: rowwise(n, row) }, subjectTo, data: { C, a, b } }),
    );
    const K = C.map((costs) => costs.map((cost) => Math.exp(-100 * cost)));
    let [u, v] = [a, b];
    for (let k = 0; k < 2000; k++) {
      u = a.map((mass, i) => mass / K[i].reduce((total, entry, j) => total + entry * v[j], 0));
      v = b.map((mass, j) => mass / K.reduce((total, entries, i) => total + entries[j] * u[i], 0));
    }
    expect(
      farthest(
        x,
        K.flatMap((entries, i) => entries.map((entry, j) => u[i] * entry * v[j])),
      ),
    ).toBeLessThan(1e-8);
  });

  it('a transport with an empty marginal is solved, certified and restarted, and unequal masses are refused', async () => {
    const posed = (masses) =>
      formulaGame({
        f: TRANSPORT,
        minimize: { P: rowwise(3, nonnegative(2)) },
        subjectTo: MARGINALS,
        data: {
          C: [
            [0, 0.02],
            [1, 1],
            [0.02, 0],
          ],
          a: masses,
          b: [0.5, 0.5],
        },
      });
    const problem = posed([0.5, 0, 0.5]);
    const solution = await converged(problem);
    const [near, far] = softmax([0, -2]).map((share) => share / 2);
    expect(farthest(solution.x, [near, far, 0, 0, far, near])).toBeLessThan(1e-8);
    expect(certify(problem, solution).value).toBeLessThan(1e-8);
    const even = [0.25, 0.25, 0, 0, 0.25, 0.25];
    expect(certify(problem, { x: even, y: [] }).value).toBeGreaterThan(problem.value(even) - solution.value - 1e-9);
    expect((await converged(problem, { x0: solution.x, tolerance: 1e-8 })).gradients).toBeLessThan(
      solution.gradients / 2,
    );
    expect((await solve(posed([0.5, 1, 0.5]), { maxGradients: 1e4 })).warnings.join()).toMatch(/empty polyhedron/);
  });
});

describe('random formulas with terms', () => {
  /** Each set has three coordinates and two degrees of freedom, which brute force can search. */
  const onSimplex = (total, cap) => ({
    set: simplex(3, { total, cap }),
    sample: (random) => shares(range(3, () => 1 + random() / 2)).map((share) => total * share),
    least: (cost) =>
      leastOn(
        (u) =>
          leastOn(
            (v) => cost([u, v, Math.max(total - u - v, 0)]),
            Math.max(total - u - cap, 0),
            Math.min(cap, total - u),
          ),
        Math.max(total - 2 * cap, 0),
        cap,
      ),
  });
  const inBox = {
    set: box([0, 0.5, 1], [3, 2, 1]),
    sample: (random) => [3 * random(), 0.5 + random(), 1],
    least: (cost) => leastOn((u) => leastOn((v) => cost([u, v, 1]), 0.5, 2), 0, 3),
  };
  const q = [0.2, 3, 1];
  const TERMS = [
    ['(W * V) @ log(V)', (v, w) => w * v * Math.log(v)],
    ['sum(W * V * log(V / q))', (v, w, i) => w * v * Math.log(v / q[i])],
    ['sum(W * (V * (log(V) - 1)))', (v, w) => w * v * (Math.log(v) - 1)],
    ['-sum(W * log(2 * V))', (v, w) => -w * Math.log(2 * v)],
  ];
  const RESTS = [
    ['0', () => 0],
    ['0.3 * sumsq(V)', (v) => 0.3 * dot(v, v)],
    ['logsumexp(V)', (v) => Math.log(sum(v.map(Math.exp)))],
  ];

  it.each(range(12))(
    'seed %d: the gap bounds that of brute force, and equals it unless the rest is curved',
    async (seed) => {
      const random = seeded(100 + seed);
      const pick = (list) => list[Math.floor(random() * list.length)];
      const [x, y] = ['x', 'y'].map((name) => {
        const [[term, ofEntry], [rest, ofRest]] = [pick(TERMS), pick(RESTS)];
        const size = 10 ** (-3 * random());
        const weights = uniform(3, random, size).map((weight, i) => (i === 0 ? size : Math.max(weight, 0)));
        const cost = (v) => ofRest(v) + sum(v.map((entry, i) => weights[i] && ofEntry(entry || 1e-300, weights[i], i)));
        const text = `${term} + ${rest}`.replaceAll('V', name).replaceAll('W', `w${name}`);
        return {
          ...pick([onSimplex(1, 1), onSimplex(2, 0.9), inBox]),
          text,
          weights,
          cost,
          isExact: !rest.includes('exp'),
        };
      });
      const A = uniformRows(3, 3, random);
      const f = (u, v) => dot(u, times(A, v)) + x.cost(u) - y.cost(v);
      const gapAt = (u, v) => -y.least((other) => -f(u, other)) - x.least((other) => f(other, v));
      const data = { A, q, wx: x.weights, wy: y.weights };
      const problem = formulaGame({ f: `x @ A @ y + (${x.text}) - (${y.text})`, data, X: x.set, Y: y.set });
      expect(problem.model.sets.x.term && problem.model.sets.y.term).toBeDefined();
      const point = { x: x.sample(random), y: y.sample(random) };
      const [claimed, known] = [certify(problem, point).value, gapAt(point.x, point.y)];
      expect(claimed).toBeGreaterThan(known - 1e-13);
      if (x.isExact && y.isExact) expect(claimed).toBeLessThan(known + 1e-7);
      const solution = await converged(problem);
      expect(gapAt([...solution.x], [...solution.y])).toBeLessThan(solution.certificate.value + 1e-13);
    },
  );
});

it.each([false, true])(
  '5,000 small simplices in a rowwise set project in one dispatch (with a term: %s)',
  async (hasTerm) => {
    const { regions, dimension } = rowwise(5000, simplex(4));
    const term = noTerm(dimension);
    term.weights.fill(0.01);
    const { device, counts } = idleDevice();
    const [ops] = openLanes(device, 1);
    const [v, domain] = [ops.vector(dimension), ops.domain(regions, hasTerm ? term : undefined)];
    ops.compile(() => domain.project(ops.trace, v, 1))();
    await ops.read([]);
    ops.close();
    expect(counts.dispatches).toHaveLength(1);
    expect(counts.dispatches[0].workgroups).toBeGreaterThan(1);
  },
);
