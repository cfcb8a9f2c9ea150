import { expect } from 'chai';
import { below, plus } from '../../src/backend/scalar.js';
import { upload } from '../../src/backend/types.js';
import { product, simplex } from '../../src/index.js';
import { readMatrix } from '../../src/input/matrix.js';
import { type Loss, lossProgram } from '../../src/problems/robust/losses.js';
import { SETS } from '../support/sets.js';
import {
  add,
  dot,
  farthest,
  most,
  norm,
  range,
  seeded,
  times,
  toCsr,
  transpose,
  uniform,
  uniformRows,
} from '../support/twins.js';

/** The last is long enough to be shared between workgroups. */
const SIZES = [1, 3, 65, 257, 4099, 20_011];

/** A check with a back end, `put` to upload an array and `get` to read a vector. */
const using =
  (check) =>
  async ({ open }) => {
    const ops = open();
    const put = (values) => upload(ops, Float64Array.from(values));
    const get = async (vector) => (await ops.read([vector]))[0];
    const project = (regions, v, step = 0, gradient = v) => {
      ops.recycle();
      const out = ops.vector(v.length);
      ops.projectStep(out, ops.domain(regions), put(v), step, put(gradient));
      return get(out);
    };
    try {
      await check({ ops, put, get, project, eps: ops.epsilon });
    } finally {
      ops.close();
    }
  };

async function checkProducts({ ops, put, get, eps }, rows, input) {
  const random = seeded(rows.length);
  const { matrix } = readMatrix('matrix', input);
  for (const [name, plain] of [
    ['multiply', rows],
    ['multiplyTransposed', transpose(rows)],
  ]) {
    const v = uniform(plain[0].length, random).map((entry) => (entry < -0.3 ? 0 : entry));
    const addend = uniform(plain.length, random);
    const product = times(plain, v);
    const [fresh, added, accumulated] = [put(addend), ops.vector(plain.length), put(addend)];
    ops[name](fresh, 1, matrix, put(v));
    ops[name](added, -0.5, matrix, put(v), put(addend));
    ops[name](accumulated, 2, matrix, put(v), accumulated);
    const slack = 8 * eps * (v.length + 2);
    expect(farthest(await get(fresh), product), name).below(slack);
    expect(farthest(await get(added), add(addend, -0.5, product)), name).below(slack);
    expect(farthest(await get(accumulated), add(addend, 2, product)), name).below(slack);
  }
}

const SHAPES = [
  ...SIZES.slice(0, -1).flatMap((n) => [
    [n, 1],
    [n, 65],
    [3, n],
    [257, n],
  ]),
  [4099, 257],
  [5, 20_011],
  [20_011, 5],
];

export const checks = {
  'dense products match their twins': using(async (context) => {
    for (const [m, n] of SHAPES) {
      const rows = uniformRows(m, n, seeded(m + n));
      await checkProducts(context, rows, rows);
    }
  }),

  'sparse products match their twins, with empty, short and full rows': using(async (context) => {
    for (const [m, n] of SHAPES) {
      const random = seeded(m + n);
      const density = (i, j) => (i % 7 === 3 ? 0 : i % 50 === 0 || j === 2 ? 1 : 0.02);
      const rows = range(m, (i) => range(n, (j) => (random() < density(i, j) ? 2 * random() - 1 : 0)));
      await checkProducts(context, rows, toCsr(rows));
    }
  }),

  'diagonal products match their twins': using(async (context) => {
    const diagonal = uniform(65, seeded(1)).map((entry, i) => (i % 4 ? entry : 0));
    const rows = diagonal.map((entry, i) => range(65, (j) => (i === j ? entry : 0)));
    for (const input of [{ diagonal }, toCsr(rows)]) await checkProducts(context, rows, input);
  }),

  'combinations match their twins, in place too': using(async ({ ops, put, get, eps }) => {
    for (const n of SIZES) {
      const [u, v, w] = uniformRows(3, n, seeded(n));
      const [copy, inPlace, fresh] = [ops.vector(n), put(v), ops.vector(n)];
      ops.combine(copy, -2, put(u));
      ops.combine(inPlace, 0.3, put(u), 1.5, inPlace, -0.7, put(w));
      ops.combine(fresh, 1.9, put(u), -0.9, put(v));
      expect(farthest(await get(copy), add(u, -3, u))).below(4 * eps);
      expect(farthest(await get(inPlace), add(add(add(v, 0.5, v), 0.3, u), -0.7, w))).below(8 * eps);
      expect(farthest(await get(fresh), add(add(u, 0.9, u), -0.9, v))).below(8 * eps);
    }
  }),

  'reductions match their twins': using(async ({ ops, put, eps }) => {
    for (const n of SIZES) {
      const [a, b, c, d] = uniformRows(4, n, seeded(n));
      const [first, second] = [ops.variable(0), ops.variable(0)];
      first.value = ops.dot(put(a), put(b), put(c), put(d));
      second.value = ops.dot(put(a), undefined, put(c), undefined);
      const values = (await ops.read([first, second])).map(([value]) => value);
      expect(farthest(values, [dot(add(a, -1, b), add(c, -1, d)), dot(a, c)])).below(16 * eps * n);
    }
  }),

  'conditions, variables and tables take effect in order': using(async ({ ops, put, get }) => {
    for (const n of [3, 257, 20_011]) {
      const [v, twice, table] = [put(range(n, () => 1)), put(range(n, () => 0)), put([10, 20, 30, 40, 50])];
      const reversal = { rows: n, cols: n, indptr: range(n + 1), indices: range(n, (i) => n - 1 - i) };
      const { matrix } = readMatrix('twice', { ...reversal, data: range(n, () => 2) });
      const [doublings, seen, last] = [ops.variable(0), ops.variable(0), ops.flag(true)];
      const body = () => {
        const before = doublings.value;
        last.value = ops.when(below(ops.dot(v, undefined, v, undefined), 50 * n), () => {
          ops.multiply(twice, 1, matrix, v);
          ops.combine(v, 1, twice);
          doublings.value = plus(before, 1);
        });
        seen.value = plus(seen.value, ops.entry(table, before));
      };
      const repeat = ops.compile?.(body) ?? body;
      for (let k = 0; k < 5; k++) repeat();
      expect((await ops.read([doublings, seen, last])).map(([value]) => value)).eql([3, 10 + 20 + 30 + 40 + 40, 0]);
      expect(
        farthest(
          await get(v),
          range(n, () => 8),
        ),
      ).equal(0);
    }
  }),

  'a product of many sets projects as each does alone': using(async ({ project, eps }) => {
    const parts = range(300, (k) => SETS[['simplex', 'ball', 'l1Ball'][k % 3]](5));
    const v = uniform(1500, seeded(1));
    const expected = parts.flatMap(({ twin }, k) => twin(v.slice(5 * k, 5 * k + 5)));
    expect(farthest(await project(product(...parts.map(({ set }) => set)).regions, v), expected)).below(64 * eps);
  }),

  'losses and slopes match their formulas, at extreme scores too': using(async ({ ops, put, get, eps }) => {
    const formulas = {
      logistic: [(s, l) => (l * s < -40 ? -l * s : Math.log1p(Math.exp(-l * s))), (s, l) => -l / (1 + Math.exp(l * s))],
      squared: [(s, l) => (s - l) ** 2 / 2, (s, l) => s - l],
      sigmoid: [(s, l) => 1 / (1 + Math.exp(l * s)), (s, l) => -l / (2 + Math.exp(s) + Math.exp(-s))],
    };
    for (const n of SIZES) {
      const random = seeded(n);
      const scores = uniform(n, random).map((s, i) => Math.fround(s * [4, 20, 1000][i % 3]));
      const labels = uniform(n, random).map(Math.sign);
      const weights = uniform(n, random);
      for (const [loss, [value, slope]] of Object.entries(formulas)) {
        const [values, slopes] = [ops.vector(n), ops.vector(n)];
        const program = lossProgram(ops, loss as Loss, Float64Array.from(labels));
        program(values, put(scores));
        program(slopes, put(scores), put(weights));
        const error = (actual, expected) =>
          most(range(n, (i) => Math.abs(actual[i] - expected(i)) / (1 + Math.abs(expected(i)))));
        expect(
          error(await get(values), (i) => value(scores[i], labels[i])),
          loss,
        ).below(32 * eps);
        expect(
          error(await get(slopes), (i) => weights[i] * slope(scores[i], labels[i])),
          loss,
        ).below(32 * eps);
      }
    }
  }),

  'the simplex projection is exact on huge entries and ties': using(async ({ project, eps }) => {
    const cases = [
      [[1e30, 1e30, -1e30, 3], {}, [0.5, 0.5, 0, 0]],
      [[-1e30, 1, 1.5], {}, [0, 0.25, 0.75]],
      [[1e30, 1, 1.25], { cap: 0.5 }, [0.5, 0.125, 0.375]],
      [[-1e20, -1e20, -1e20, -1e20], { total: 1e-10 }, [2.5e-11, 2.5e-11, 2.5e-11, 2.5e-11]],
      [[1e-30, 0], {}, [0.5, 0.5]],
      [[5, -3, 9], { cap: 1 / 3 }, [1 / 3, 1 / 3, 1 / 3]],
      [[5, -3, 9], { total: 0 }, [0, 0, 0]],
    ];
    for (const [v, options, expected] of cases) {
      expect(farthest(await project(simplex(v.length, options).regions, v), expected), `${v}`).most(
        4 * eps * most(expected),
      );
    }
  }),
};

for (const [kind, build] of Object.entries(SETS)) {
  checks[`a step onto ${kind} matches its twin`] = using(async ({ project, eps }) => {
    for (const n of SIZES) {
      const { set, twin } = build(n);
      for (const scale of [1, 0.1 / n]) {
        const [point, gradient] = [uniform(n, seeded(n), scale), uniform(n, seeded(n + 1), scale)];
        const projected = await project(set.regions, point, 0.7, gradient);
        expect(farthest(projected, twin(add(point, -0.7, gradient))), `n = ${n}`).below(64 * eps);
      }
    }
  });

  checks[`the projection onto ${kind} is feasible, idempotent and optimal`] = using(async ({ project, eps }) => {
    const random = seeded(11);
    for (let trial = 0; trial < 40; trial++) {
      const n = 1 + Math.floor(40 * random());
      const { set, twin } = build(n);
      const magnitude = () => 10 ** Math.round(60 * random() - 30);
      const common = magnitude();
      const entry = [(u) => u * common, (u) => Math.round(2 * u) * common, (u) => u * magnitude(), Math.round][
        trial % 4
      ];
      const v = uniform(n, random).map((u) => Math.fround(entry(u)));
      const p = await project(set.regions, v);
      const slack = 2048 * eps;
      const relative = (q) => most(range(n, (i) => Math.abs(p[i] - q[i]) / Math.max(1, Math.abs(p[i]))));
      expect(relative(twin(p)), `feasible, trial ${trial}`).below(slack);
      expect(relative(await project(set.regions, p)), `idempotent, trial ${trial}`).below(slack);
      const normal = add(v, -1, p);
      for (let k = 0; k < 5; k++) {
        const towards = add(twin(uniform(n, random, 3)), -1, p);
        expect(dot(normal, towards), `optimal, trial ${trial}`).most(slack * n * (1 + norm(normal)));
      }
    }
  });

  checks[`a small correction on the boundary of ${kind} keeps its own precision`] = using(async ({ project, eps }) => {
    for (const n of [3, 65]) {
      const { set, twin } = build(n);
      const raw = uniform(n, seeded(n));
      const origin = twin(raw);
      const unit = 1e-6;
      const gradient = add(add(origin, -1, raw), unit, uniform(n, seeded(n + 1)));
      const correction = uniform(n, seeded(n + 2));
      const expected = add(twin(add(add(origin, unit, correction), -0.5, gradient)), -1, origin).map((d) => d / unit);
      const rest = Float64Array.from(gradient, (g) => g / unit);
      const regions = set.around(Float64Array.from(origin), rest, unit);
      expect(farthest(await project(regions, correction, 0.5, rest), expected), `n = ${n}`).below(1e-8 + 256 * eps);
    }
  });
}
