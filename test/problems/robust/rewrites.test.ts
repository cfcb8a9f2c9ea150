import { describe, expect, it } from 'vitest';
import { complete } from '../../../src/base/task.js';
import { robustLearning } from '../../../src/index.js';
import { plainFit, rewrittenFit } from '../../support/fits.js';
import { solve } from '../../support/solve.js';
import { dot, farthest, range, seeded, uniform } from '../../support/twins.js';

const FITS = Number(process.env.FITS ?? 40);

const fit = (parts, options?) => solve(robustLearning(parts), { maxGradients: 5e4, ...options });
const predictions = ({ features }, { x }) => features.map((row) => dot(row, x));
const withFeatures = (parts, rewrite) => ({ ...parts, features: parts.features.map(rewrite) });

async function expectSamePredictions(plain, twin, offset = 0) {
  const [first, second] = [await fit(plain), await fit(twin)];
  expect([first.status, second.status]).toEqual(['converged', 'converged']);
  const shifted = predictions(twin, second).map((prediction) => prediction - offset);
  expect(farthest(predictions(plain, first), shifted)).toBeLessThan(1e-4);
}

describe('a fit predicts the same however it is written', () => {
  it(`under ${FITS} random combinations of rewrites`, { timeout: 3e5 + 1e3 * FITS }, async () => {
    const unsolved = [];
    for (let seed = 1; seed <= FITS; seed++) {
      const plain = plainFit(seed);
      const { parts, applied, inPlainTerms } = rewrittenFit(plain, seed);
      const [first, second] = [await fit(plain), await fit(parts)];
      const label = `seed ${seed}: ${applied.join(', ')}`;
      expect.soft(second.status, label).not.toBe('diverged');
      if (first.status !== 'converged' || second.status !== 'converged') unsolved.push(label);
      else {
        const expected = predictions(plain, first);
        const size = Math.max(...expected.map(Math.abs), 1);
        expect.soft(farthest(expected, inPlainTerms(second.x)) / size, label).toBeLessThan(1e-3);
      }
    }
    expect(unsolved.length, unsolved.join('\n')).toBeLessThanOrEqual(FITS / 100);
  });

  it.each([
    ['seconds', 1.7e9, 10],
    ['milliseconds', 1.7e12, 1e3],
  ])('with timestamps in %s beside any constant', async (_, start, step) => {
    for (const [constant, worst, method] of [
      [1, 7, 'auto'],
      [-250, 1, 'auto'],
      [1e-9, 7, 'extragradient'],
    ]) {
      const parts = { features: range(7, (i) => [constant, start + step * i]), labels: range(7), loss: 'squared' };
      const solution = await fit({ ...parts, worst }, { method });
      expect([solution.status, solution.x[1] * step]).toEqual(['converged', expect.closeTo(1, 4)]);
    }
  });

  it('when a full set of indicators stands in for the intercept', async () => {
    const plain = withFeatures(plainFit(1, { loss: 'squared', cols: 2, rows: 60 }), ([a, b], i) => [a, b, i % 2, 1]);
    const twin = withFeatures(plain, ([a, b, odd]) => [a + 1e6, b - 1e5, odd, 1 - odd]);
    await expectSamePredictions(plain, { ...twin, labels: plain.labels.map((label) => label + 1e6) }, 1e6);
  });

  it('with sparse features, which stay sparse', async () => {
    const random = seeded(2);
    const sparse = (offset) => ({
      rows: 400,
      cols: 42,
      indptr: range(401, (i) => 3 * i),
      indices: range(400).flatMap((i) => [i % 40, 40, 41]),
      data: range(400).flatMap((i) => [1, offset + (i % 7), 1]),
    });
    const parts = { labels: uniform(400, random), loss: 'squared', penalty: 400 };
    const [plain, twin] = [0, 1e7].map((offset) => robustLearning({ ...parts, features: sparse(offset) }));
    const [first, second] = [await solve(plain), await solve(twin)];
    expect(second.status).toBe('converged');
    expect(farthest(plain.losses(first.x), twin.losses(second.x))).toBeLessThan(1e-4);
    expect(complete(twin.model.setUp.rescaled()).model.matrices[0].kind).toBe('sparse');
  });

  it.each([
    [600, 300],
    [8, 12],
  ])('with %d samples of %d features, two of which nearly agree', async (rows, cols) => {
    const random = seeded(3);
    // With few samples, most features repeat, so that the one that is nearly lost matters.
    const row = () => (rows > cols ? uniform(cols, random) : uniform(2, random).concat(range(cols - 2, () => 1)));
    const plain = { features: range(rows, row), labels: uniform(rows, random), loss: 'squared', worst: rows };
    await expectSamePredictions(
      plain,
      withFeatures(plain, ([a, b, ...rest]) => [a, a + 1e-8 * b, ...rest]),
    );
  });

  it('with offsets on more features than can be whitened', async () => {
    const plain = plainFit(4, { loss: 'squared', rows: 12, cols: 1100, worst: 12, penalty: 0 });
    const twin = withFeatures(plain, (row) => row.map((entry, j) => (j < 1100 ? entry + 1e6 : entry)));
    await expectSamePredictions(plain, { ...twin, labels: plain.labels.map((label) => label + 1e6) }, 1e6);
  });

  it.each([1e-2, 1e-8])('and l2 of %d on an offset intercept does not hide the slope', async (l2) => {
    const times = range(21, (i) => i / 10 - 1);
    const features = times.map((time) => [time, 1]);
    const { status, x } = await fit({ features, labels: times.map((t) => 1e6 + t), loss: 'squared', l2, worst: 21 });
    const square = dot(times, times) / 21;
    expect([status, x[0]]).toEqual(['converged', expect.closeTo(square / (square + l2), 3)]);
  });
});

it('a fit whose predictions drown in rounding stalls, and says so', async () => {
  const plain = plainFit(5, { loss: 'squared', cols: 2, rows: 24, worst: 24, penalty: 0 });
  const { status, warnings } = await fit(withFeatures(plain, ([a, b, one]) => [a, a + 1e-13 * b, one]));
  expect([status, warnings]).toEqual(['stalled', [expect.stringContaining('Rounding blurs the predictions')]]);
});

it('constant targets and features of zeros are fitted', async () => {
  const { status, x } = await fit({ features: range(5, (i) => [i, 0, 2]), labels: range(5, () => 6), loss: 'squared' });
  expect([status, ...x]).toEqual(['converged', expect.closeTo(0, 8), 0, expect.closeTo(3, 8)]);
});
