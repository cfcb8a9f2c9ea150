// The paths that only the kernel shape for hardware takes, against the CPU back end.
import { expect } from 'chai';
import { cpu } from '../../src/backend/cpu/backend.js';
import { above, over, plus } from '../../src/backend/scalar.js';
import { upload } from '../../src/backend/types.js';
import { openLanes } from '../../src/backend/webgpu/backend.js';
import { HARDWARE } from '../../src/backend/webgpu/shape.js';
import { ball, l1Ball, product, reals, simplex } from '../../src/index.js';
import { readMatrix } from '../../src/input/matrix.js';
import { loggingFirstReads } from '../support/first-reads.js';
import { newDevice } from '../support/in-page.js';
import { denseMatrix, sparseMatrix } from '../support/matrices.js';
import { add, farthest, most, seeded, uniform } from '../support/twins.js';
import { watched } from '../support/watched.js';

/** A software adapter takes as long for a workgroup with nothing to do as for a busy one. */
const FEW_GROUPS = { ...HARDWARE, groups: 16 };
const LONG = 16_411;

const vectorOf = (n, seed, scale = 1) => Float64Array.from(uniform(n, seeded(seed), scale), Math.fround);
const largest = (v) => most(v.map(Math.abs));

/** Runs `work` on a new back end, and closes it. */
async function on(device, work) {
  const [ops] = openLanes(device, 1, FEW_GROUPS);
  return await work(ops).finally(() => ops.close());
}

function bothProducts(ops, matrix) {
  const outs = [ops.vector(matrix.rows), ops.vector(matrix.cols)];
  ops.multiply(outs[0], 2, matrix, upload(ops, vectorOf(matrix.cols, 1)));
  ops.multiplyTransposed(outs[1], -1, matrix, upload(ops, vectorOf(matrix.rows, 2)));
  return ops.read(outs);
}

async function expectProducts(device, input) {
  const { matrix } = readMatrix('matrix', input);
  const [actual, expected] = [await on(device, (ops) => bothProducts(ops, matrix)), await bothProducts(cpu, matrix)];
  for (const k of [0, 1]) {
    expect(farthest(actual[k], expected[k]), `${matrix.rows}×${matrix.cols}`).most(1e-5 * largest(expected[k]));
  }
}

/** Rows on both sides of each limit of a segment, runs of empty rows, and rows that are cut into pieces. */
const LENGTHS = [0, 512, 513, 1, 0, 511, 1, 1, 1024, 1025, 9001];
const unevenRow = (i) => (i % 400 < LENGTHS.length ? LENGTHS[i % 400] : i % 400 < 200 ? 0 : i % 5);

/** Repeats one recorded projection on each of the points. Returns the results, and how many the surveys did not settle. */
function projectAll(device, set, points) {
  return on(device, async (ops) => {
    const [v, out, domain] = [ops.vector(set.dimension), ops.vector(set.dimension), ops.domain(set.regions)];
    const squares = ops.variable(0);
    const repeat = ops.compile(() => {
      ops.projectStep(out, domain, v, 0.5, v);
      // This shares the projection's dispatch, so it must follow when one workgroup takes over.
      squares.value = ops.dot(out, undefined, out, undefined);
    });
    const results = [];
    for (const point of points) {
      ops.write(v, point);
      repeat();
      const [projected, [total], ...histories] = await ops.read([out, squares, ...domain.histories]);
      results.push({ projected, total, unsettled: most(histories.map((history) => history[3])) });
    }
    return results;
  });
}

function expectProjections(set, points, results) {
  for (const [k, { projected, total }] of results.entries()) {
    const expected = new Float64Array(set.dimension);
    cpu.projectStep(expected, cpu.domain(set.regions), points[k], 0.5, points[k]);
    expect(farthest(projected, expected), `point ${k}`).most(2e-5 * largest(expected));
    expect(total / cpu.dot(expected, undefined, expected, undefined), `point ${k}`).closeTo(1, 1e-4);
  }
}

/** Points that move a little from each to the next, as a method's do. */
function drifting(n, scale, level = 0) {
  const [start, direction] = [vectorOf(n, 3, scale), vectorOf(n, 4, scale)];
  return [0, 0.02, 0.05].map((t) => Float64Array.from(add(start, t, direction), (v) => Math.fround(v + level)));
}

export const checks = {
  async 'neighbouring invocations read neighbouring entries of tall, wide and sparse matrices'() {
    const { device, take } = await loggingFirstReads();
    const inputs = [
      denseMatrix(4001, 3),
      denseMatrix(1001, 21),
      denseMatrix(201, 100),
      denseMatrix(3, 4001),
      denseMatrix(24, 1001),
      sparseMatrix(600, 700, () => 16),
      sparseMatrix(500, 9001, unevenRow),
    ];
    for (const input of inputs) {
      const { matrix } = readMatrix('matrix', input);
      for (const [name, outputs, terms] of [
        ['multiply', matrix.rows, matrix.cols],
        ['multiplyTransposed', matrix.cols, matrix.rows],
      ]) {
        await on(device, (ops) => {
          ops[name](ops.vector(outputs), 1, matrix, ops.vector(terms));
          return ops.read([]);
        });
        const reads = await take();
        const readers = reads.filter((address) => address > 0).length;
        const following = reads.filter((address, k) => reads[k - 1] > 0 && address === reads[k - 1] + 1).length;
        expect(readers).above(250);
        expect(following / readers, `${name} ${matrix.rows}×${matrix.cols}`).above(0.9);
      }
    }
  },

  async 'dense products match the CPU, however the workgroups are arranged'({ options: { device } }) {
    for (const cols of [2, 9, 123, 129, 259, 515, 1027]) await expectProducts(device, denseMatrix(37, cols));
    for (const [rows, cols] of [
      [2051, 11],
      [9, 5003],
      [1, 2 ** 20 + 5],
    ]) {
      await expectProducts(device, denseMatrix(rows, cols));
    }
  },

  async 'sparse products match the CPU, with empty and very uneven rows'({ options: { device } }) {
    await expectProducts(device, sparseMatrix(811, 9001, unevenRow));
    await expectProducts(
      device,
      sparseMatrix(3001, 3, (i) => i % 4),
    );
    await expectProducts(
      device,
      sparseMatrix(301, 7, () => 0),
    );
    // This matrix has so many entries that a piece is longer than a segment.
    await expectProducts(
      device,
      sparseMatrix(13, 12_007, (i) => (i === 5 ? 700 : 12_007 - i)),
    );
  },

  async 'products match the CPU when a matrix takes several bindings'() {
    const device = await newDevice('hardware');
    Object.defineProperty(device, 'limits', {
      value: { maxBufferSize: 2 ** 17, maxStorageBufferBindingSize: 2 ** 17 },
    });
    await expectProducts(device, denseMatrix(701, 131));
    await expectProducts(device, sparseMatrix(811, 9001, unevenRow));
  },

  async "a small matrix's products beside long vectors share a dispatch, and match the CPU"() {
    const { device, counts } = await watched('hardware');
    const { matrix } = readMatrix('matrix', denseMatrix(255, 131));
    const run = (ops) => {
      ops.vector(LONG);
      const [v, image] = [upload(ops, vectorOf(131, 1)), upload(ops, vectorOf(255, 2))];
      ops.combine(v, 3, v);
      ops.multiply(image, 2, matrix, v, image);
      ops.multiplyTransposed(v, -1, matrix, image);
      ops.combine(image, 5, image);
      return ops.read([v, image]);
    };
    const [actual, expected] = [await on(device, run), await run(cpu)];
    for (const [k, values] of expected.entries()) expect(farthest(actual[k], values)).below(1e-5 * largest(values));
    expect(counts.dispatches).equal(1);
  },

  async 'one survey settles the projection of a point near the last'({ options: { device } }) {
    const cases = [
      [simplex(LONG), drifting(LONG, 10 / LONG)],
      [simplex(LONG, { total: 1e9 }), drifting(LONG, 1e6, 1e8)],
      [simplex(LONG, { cap: 4 / LONG }), drifting(LONG, 30 / LONG, 0.01)],
      [l1Ball(LONG), drifting(LONG, 10 / LONG)],
      [l1Ball(LONG), drifting(LONG, 1 / LONG)],
    ];
    for (const [k, [set, points]] of cases.entries()) {
      const results = await projectAll(device, set, points);
      expectProjections(set, points, results);
      expect(results[2].unsettled, `case ${k}`).equal(results[0].unsettled);
    }
  },

  async 'one workgroup finishes the projection of a point far from the last, and runs repeat'({ options: { device } }) {
    const set = product(reals(5), simplex(LONG), ball(LONG, { radius: 1e-3 }));
    const n = set.dimension;

    const points = [vectorOf(n, 1, 1e-4), vectorOf(n, 2, 1e12), vectorOf(n, 3, 1e-4)];
    const results = await projectAll(device, set, points);
    expectProjections(set, points, results);
    expect(results[2].unsettled - results[0].unsettled).equal(2);
    expect(await projectAll(device, set, points)).eql(results);
  },

  async 'long and short vectors steer each other as on the CPU'({ options: { device } }) {
    const run = (ops) => {
      const [long, short] = [upload(ops, vectorOf(LONG, 1)), upload(ops, vectorOf(7, 2))];
      const [domain, count, sum] = [ops.domain(simplex(7).regions), ops.variable(1), ops.variable(0)];
      const body = () => {
        const squares = ops.dot(long, undefined, long, undefined);
        ops.when(above(squares, 100), () => {
          ops.projectStep(short, domain, short, over(-1000, squares), short);
          ops.combine(long, over(ops.dot(short, undefined, short, undefined), count.value), long);
          sum.value = plus(sum.value, ops.dot(long, undefined, long, undefined));
          count.value = plus(count.value, 1);
        });
      };
      const repeat = ops.compile?.(body) ?? body;
      for (let k = 0; k < 5; k++) repeat();
      return ops.read([long, short, count, sum]);
    };
    const [actual, expected] = [await on(device, run), await run(cpu)];
    expect(expected[2][0]).within(3, 5);
    for (const [k, values] of expected.entries()) expect(farthest(actual[k], values)).below(1e-5 * largest(values));
  },
};
