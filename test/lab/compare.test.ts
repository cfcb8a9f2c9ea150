import { readdirSync, readFileSync } from 'node:fs';
import { Parser } from 'saxen';
import { describe, expect, it } from 'vitest';
import { InputError, matrixGame, quadraticGame, robustLearning } from '../../src/index.js';
import { compare, defineMethod, plot } from '../../src/lab/index.js';
import { solve } from '../support/solve.js';

const uneven = quadraticGame({ A: [[30]], P: 400, Q: 0.005, b: [1] });
const game = matrixGame([
  [3, -1],
  [-2, 4],
]);
const fit = robustLearning({ features: [[1], [2]], labels: [1, -1], loss: 'logistic', l2: 1, penalty: 1 });
const descent = defineMethod('descent', ({ z, copy, field, combine, project }) => {
  const g = copy(z);
  return () => {
    field(g, z);
    combine(z, 1, z, -1e-3, g);
    project(z);
  };
});

describe('compare', () => {
  it('gives the solves of each problem as posed, with stepSize for the methods that take it', async () => {
    const seen = new Set();
    const options = { stepSize: 1e-3, maxGradients: 200, onProgress: ({ index }) => seen.add(index) };
    const runs = await compare({ uneven, game }, ['minimax-appa', 'gda', descent], options);
    expect(runs.map(({ problem, method }) => `${problem} ${method}`)).toEqual(
      ['uneven', 'game'].flatMap((name) => ['minimax-appa', 'gda', 'descent'].map((method) => `${name} ${method}`)),
    );
    expect([...seen]).toEqual([0, 1, 2, 3, 4, 5]);
    expect(runs.some(({ solution }) => solution.scaled)).toBe(false);
    const alone = (more) => solve(uneven, { maxGradients: 200, scaling: 'none', ...more });
    expect(runs[0].solution.x).toEqual((await alone({ method: 'minimax-appa' })).x);
    expect(runs[1].solution.x).toEqual((await alone({ method: 'gda', stepSize: 1e-3 })).x);
    expect((await compare({ uneven }, ['auto'], { scaling: 'auto' }))[0].solution.scaled).toBe(true);
  });

  it('races a double oracle against a method that needs the stored game', async () => {
    const onDemand = matrixGame({ rows: 2, cols: 2, entry: (i, j) => [3, -1, -2, 4][2 * i + j] });
    const runs = await compare({ onDemand }, ['double-oracle', 'pdhg']);
    expect(runs.map(({ solution }) => [solution.method, solution.value])).toEqual(
      runs.map(({ method }) => [method, expect.closeTo(1, 6)]),
    );
    expect(read(await plot(runs)).curves).toHaveLength(2);
  });

  it("gives the paper's schedule to the methods that have one", async () => {
    const runs = await compare({ uneven }, ['minimax-appa', 'ogda'], { schedule: 'paper', maxGradients: 100 });
    expect(runs[0].solution.x).toEqual((await solve(uneven, { schedule: 'paper', maxGradients: 100 })).x);
  });

  it.each([
    [{ game, fit }, ['ogda', 'pdhg'], {}, /^fit: method 'pdhg' does not fit/],
    [{ game, huge: matrixGame({ rows: 1e5, cols: 1e5, entry: () => 0 }) }, ['ogda'], {}, /^huge: /],
    [{ small: matrixGame({ rows: 2, cols: 2, entry: () => 0 }) }, ['ogda', 'maximin-ag2'], {}, /^small: /],
    [{ game, uneven }, ['ogda'], { x0: [1, 0] }, /^uneven: x0 has length 2/],
    [{ game, other: 3 }, ['ogda'], {}, /^other: The problem is 3/],
    [{ game }, ['ogda', 'newton'], {}, /newton/],
    [{ game }, ['ogda', undefined], {}, /Use one of/],
    [{ game }, ['ogda', 'ogda'], {}, /Two of the methods/],
    [{ game }, ['pdhg', descent], { stepSize: 1 }, /stepSize needs/],
    [{ game }, ['pdhg'], { method: 'gda' }, /no option 'method'/],
    [{ game }, 'pdhg', {}, /Give a list/],
    [game, ['pdhg'], {}, /one problem/],
  ])('refuses bad input before any run, case %#', async (problems, methods, options, wanted) => {
    let checks = 0;
    const error = await compare(problems, methods, { ...options, onProgress: () => checks++ }).catch((e) => e);
    expect([error instanceof InputError, error.message, checks]).toEqual([true, expect.stringMatching(wanted), 0]);
  });
});

/** Parses strictly, and returns the texts, the tags and each curve's points. */
function read(svg) {
  const [texts, tags, parser] = [[], new Set(), new Parser()];
  parser.on('error', (error) => expect.fail(error.message));
  parser.on('openTag', (name) => tags.add(name));
  parser.on('text', (text, decode) => texts.push(decode(text)));
  parser.parse(svg);
  expect(svg).not.toMatch(/NaN|Infinity|undefined|null|[^\P{Cc}\n]/u);
  const curves = [...svg.matchAll(/aria-label="line"[^>]*><path[^>]* d="M([^"]*?)Z?"/g)].map(([, path]) =>
    path.split('L').map((pair) => pair.split(',').map(Number)),
  );
  return { texts, tags, curves };
}

const madeUp = (values, method = 'm') => ({
  method,
  history: values.map((value, k) => ({ gradients: 10 ** k, seconds: k * k, certificate: { kind: 'gap', value } })),
});

describe('plot', () => {
  it('has a panel for each problem, one legend, and the same text after JSON', async () => {
    const runs = await compare({ uneven, game }, ['pdhg', 'ogda'], { maxGradients: 300 });
    const svg = await plot(runs);
    const { texts, curves } = read(svg);
    const count = (wanted) => texts.filter((text) => text === wanted).length;
    expect(['uneven', 'game', 'pdhg', 'ogda', 'gradients', 'duality gap'].map(count)).toEqual([1, 1, 1, 1, 2, 2]);
    expect(curves.map((points) => points.length)).toEqual(runs.map(({ solution }) => solution.history.length));
    expect(await plot(JSON.parse(JSON.stringify(runs)))).toBe(svg);
    expect(read(await plot(runs, { against: 'seconds' })).texts).toContain('seconds');
  });

  it('has logarithmic axes', async () => {
    const [[a, b, c]] = read(await plot(madeUp([1, 1e-3, 1e-6]))).curves;
    expect(b).toEqual([0, 1].map((k) => expect.closeTo((a[k] + c[k]) / 2, 2)));
  });

  it('shows a method that moves away', async () => {
    const spiral = quadraticGame({ A: [[1]], P: 0.01, Q: 0.01, b: [1] });
    const [points] = read(await plot(await solve(spiral, { method: 'gda', stepSize: 0.5 }))).curves;
    expect(points[0][1] - points.at(-1)[1]).toBeGreaterThan(150);
  });

  it('puts 0 below all other values, and those that are not finite above them', async () => {
    const [points] = read(await plot(madeUp([0, 5e-324, 1e308, Infinity, null, NaN]), { against: 'seconds' })).curves;
    const [zero, tiny, huge, ...beyond] = points.map(([, y]) => y);
    expect(zero > tiny && tiny > huge && huge > beyond[0]).toBe(true);
    expect(beyond).toEqual(Array(3).fill(beyond[0]));
    for (const value of [0, 1, null]) expect(read(await plot(madeUp([value]))).curves).toHaveLength(1);
  });

  it('keeps labels as text', async () => {
    const [problem, method] = ['<script>0.00125</script>', '"a" & <b>\u0000\ud800'];
    const { texts, tags } = read(await plot([{ problem, method, solution: madeUp([1, 0.1]) }]));
    expect(texts).toEqual(expect.arrayContaining([problem, '"a" & <b>  ']));
    expect(['script', 'b', 'style'].filter((tag) => tags.has(tag))).toEqual([]);
  });

  it.each(readdirSync('test/fixtures/results'))('draws the saved result %s', async (name) => {
    expect(read(await plot(JSON.parse(readFileSync(`test/fixtures/results/${name}`, 'utf8')))).curves).toHaveLength(1);
  });

  it.each([[[]], [undefined], [[null]], [{ history: [{}] }], [Promise.resolve()], [madeUp([1]), { against: 'time' }]])(
    'refuses bad input, case %#',
    (...args) => expect(plot(...args)).rejects.toThrow(InputError),
  );
});
