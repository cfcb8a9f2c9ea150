import { describe, expect, it } from 'vitest';
import { coverage, FIELDS } from '../../../bench/rank-coverage.js';
import { randomStream } from '../../../src/base/random.js';
import * as library from '../../../src/index.js';
import { readResults } from '../../../src/io/index.js';
import { fixture } from '../../io/helpers.js';

const { InputError, rank } = library;
const resultsOf = (...rows) => rows.map(([first, second, score, games]) => ({ first, second, score, games }));
const byName = ({ ranking }, key) => Object.fromEntries(ranking.map((agent) => [agent.name, agent[key]]));
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(Number(value), 6)]));
const QUICK = { resamples: 40 };

describe('weights and ratings', () => {
  it.each([
    ['results-wins.csv', { ant: 0.4, bee: 0.2, cat: 0.4 }],
    ['log-winner.csv', { red: 2 / 9, blue: 3 / 9, green: 4 / 9 }],
    ['cross-table.csv', { Ash: 0.5, Birch: 0.25, Cedar: 0.25 }],
  ])('of %s', async (name, weights) => {
    const ranked = await rank((await readResults(fixture(`misreads/${name}`))).results, QUICK);
    expect(byName(ranked, 'weight')).toEqual(near(weights));
    expect(ranked.ranking.map(({ rating }) => rating)).toEqual([0.5, 0.5, 0.5]);
    expect(ranked.warnings).toEqual([]);
  });

  it('pool both orders of a pair, share weight between copies, and put the best first', async () => {
    const ranked = await rank(
      resultsOf(
        ['weak', 'top', 1, 4],
        ['top', 'weak', 5, 6],
        ['copy', 'weak', 6, 10],
        ['top', 'copy', 1, 2],
        ['top', 'top', 1, 3],
      ),
      QUICK,
    );
    expect(ranked.ranking.map(({ name, games }) => [name, games])).toEqual([
      ['copy', 12],
      ['top', 12],
      ['weak', 20],
    ]);
    expect(byName(ranked, 'weight')).toEqual(near({ top: 0.5, copy: 0.5, weak: 0 }));
    expect(byName(ranked, 'rating').weak).toBeCloseTo(0.3, 6);
    expect(ranked.warnings).toEqual([expect.stringMatching(/against itself.*3/)]);
  });

  it('are an equilibrium in small tournaments, which are full of ties', async () => {
    const random = randomStream(3);
    for (let trial = 0; trial < 15; trial++) {
      const rows = [];
      for (let i = 0; i < 7; i++)
        for (let j = 0; j < i; j++) rows.push([`${i}`, `${j}`, 4 + Math.floor(3 * random()), 10]);
      const weights = byName(await rank(resultsOf(...rows), QUICK), 'weight');
      const gains = Array(7).fill(0);
      for (const [i, j, score] of rows) {
        gains[i] += (score / 10 - 0.5) * weights[j];
        gains[j] -= (score / 10 - 0.5) * weights[i];
      }
      expect(Math.max(...gains)).toBeLessThan(1e-7);
    }
  });
});

describe('pairs that never met', () => {
  it('get the odds that a chain of results implies, and a warning', async () => {
    // With the added draw, both links have odds of 3 to 1, so a beats c 9 to 1.
    const ranked = await rank(resultsOf(['a', 'b', 7, 9], ['b', 'c', 7, 9]), QUICK);
    expect(byName(ranked, 'rating')).toEqual(near({ a: 0.5, b: 2 / 9, c: 0.1 }));
    expect(ranked.warnings).toEqual([expect.stringMatching(/1 of the 3 pairs never met.*"a" against "c" 0.90/)]);
  });

  it('may lie along a long chain of clean sweeps', async () => {
    const rows = Array.from({ length: 29 }, (_, k) => [`p${k}`, `p${k + 1}`, 1e6, 1e6]);
    const [best, ...others] = (await rank(resultsOf(...rows), QUICK)).ranking;
    expect(best).toMatchObject({ name: 'p0', weight: expect.closeTo(1, 6) });
    for (const { rating } of others) expect(rating).toBeLessThan(1e-3);
  });

  it('leave the interval of an unbeaten newcomer open, however weak the player that it beat', async () => {
    const results = resultsOf(['a', 'b', 95, 100], ['b', 'c', 95, 100], ['c', 'd', 95, 100], ['new', 'd', 5, 5]);
    const { ranking } = await rank(results);
    expect(ranking.find(({ name }) => name === 'new').interval).toEqual([0, 0.5]);
  });

  it('may not split the agents into groups', () =>
    expect(rank(resultsOf(['a', 'b', 1, 1], ['c', 'd', 1, 1], ['b', 'c', 0, 0]))).rejects.toThrow(
      /2 groups that are not connected.*\("a", "b"\), \("c", "d"\)/,
    ));
});

describe('intervals', () => {
  const loserOf = async (results, options?) => (await rank(results, options)).ranking[1].interval;

  it('repeat with the seed, in any order of the results', async () => {
    const results = resultsOf(['a', 'b', 30, 40], ['b', 'c', 25, 40], ['c', 'a', 10, 40]);
    expect(await rank(results.toReversed(), QUICK)).toEqual(await rank(results, QUICK));
    expect(await rank(results, { ...QUICK, seed: 1 })).not.toEqual(await rank(results, QUICK));
  });

  it('are the binomial ones for two agents, narrower with draws, and not empty after a clean sweep', async () => {
    const many = { resamples: 1000 };
    const [low, high] = await loserOf(resultsOf(['a', 'b', 7000, 10_000]), many);
    expect((high - low) / (2 * 1.96 * Math.sqrt(0.21 / 10_000))).toBeCloseTo(1, 0.6);
    const drawn = Array.from({ length: 1000 }, (_, k) => ['a', 'b', k < 400 ? 1 : 0.5, 1]);
    const [drawnLow, drawnHigh] = await loserOf(resultsOf(...drawn), many);
    expect((drawnHigh - drawnLow) / (2 * 1.96 * Math.sqrt(0.06 / 1000))).toBeCloseTo(1, 0.6);
    // The 97.5% point of Beta(½, 10½) is 0.217.
    expect(await loserOf(resultsOf(['a', 'b', 10, 10]), many)).toEqual([0, expect.closeTo(0.217, 1)]);
  });

  it.each([
    ['a ladder of 6', 3],
    ['a lopsided ladder of 5', 10],
    ['6 with cycles', 100],
  ])('cover the true ratings of %s, with %d games a pair', async (name, games) => {
    const { inside, outside } = await coverage(library, FIELDS[name], games, {
      trials: 20,
      resamples: 40,
      random: randomStream(1),
    });
    expect(inside).toBeGreaterThanOrEqual(0.9);
    expect(outside).toBeGreaterThanOrEqual(0.9);
  });
});

it('reports progress, and stops at a signal', async () => {
  const [stop, seen] = [new AbortController(), []];
  const onProgress = ({ done }) => seen.push(done) === 3 && stop.abort(new Error('enough'));
  await expect(rank(resultsOf(['a', 'b', 1, 3]), { signal: stop.signal, onProgress })).rejects.toThrow('enough');
  expect(seen).toEqual([1, 2, 3]);
});

it.each([
  [{ results: [] }, {}, /results is an object/],
  [[], {}, /no game/],
  [[null], {}, /results\[0\].first/],
  [resultsOf(['a', 'b', 3, 2]), {}, /results\[0\].score is 3/],
  [resultsOf(['a', 'b', 1]), {}, /results\[0\].games is undefined/],
  [resultsOf(['a', 'b', 1, 1]), { resamples: 5 }, /40 or more/],
  [resultsOf(['a', 'b', 1, 1]), { seeds: 1 }, /no option 'seeds'/],
])('refuses bad input, %#', async (results, options, cause) => {
  await expect(rank(results, options)).rejects.toThrow(InputError);
  await expect(rank(results, options)).rejects.toThrow(cause);
});
