import { describe, expect, it } from 'vitest';
import { ball, box, certify, formulaGame, InputError, nonnegative, reals, simplex } from '../../../src/index.js';
import { Evaluator } from '../../../src/model/evaluator.js';
import { build, randomFormula } from '../../support/formulas.js';
import { solve } from '../../support/solve.js';
import { add, norm, range } from '../../support/twins.js';

const modelOf = ({ model }) => model.setUp.prepared?.now() ?? model;

describe('random formulas', () => {
  const cases = range(Number(process.env.FORMULAS ?? 1500), (seed) => randomFormula(seed))
    .map((formula) => ({ ...formula, ...build(formula.options) }))
    .filter(({ problem }) => problem);

  it('have the values of their twins, and gradients that finite differences confirm', () => {
    let checked = 0;
    for (const { problem, twin, sample, options } of cases) {
      const point = sample();
      const value = twin(point.x, point.y);
      if (!(Math.abs(value) < 100)) continue;
      expect(problem.value(point.x, point.y), options.f).toBeCloseTo(value, 9);
      const { field } = new Evaluator(modelOf(problem)).evaluate({
        x: Float64Array.from(point.x),
        y: Float64Array.from(point.y),
      });
      for (const [side, i] of ['x', 'y'].flatMap((player) => range(3, (k) => [player, k]))) {
        const at = (h) => twin(...Object.values({ ...point, [side]: point[side].with(i, point[side][i] + h) }));
        const slope = ((side === 'x' ? 1 : -1) * (at(1e-6) - at(-1e-6))) / 2e-6;
        expect(Math.abs(field[side][i] - slope), options.f).toBeLessThan(1e-5 * (1 + Math.abs(slope)));
      }
      checked++;
    }
    expect(checked).toBeGreaterThan(1000);
  });

  it('lie below their secants by as much as each proved modulus says', () => {
    const claims = { x: 0, y: 0, strong: 0 };
    for (const { problem, isProved, twin, sample, options } of cases) {
      const { muX, muY, quadratic } = modelOf(problem);
      for (const [side, sign, modulus] of [
        ['x', 1, muX],
        ['y', -1, isProved ? muY : undefined],
      ]) {
        if (modulus === undefined) continue;
        claims[side] += Number(!quadratic);
        claims.strong += Number(!quadratic && modulus > 0);
        for (let k = 0; k < 20; k++) {
          const [point, far] = [sample(), sample()[side]];
          const cost = (own) => sign * twin(...Object.values({ ...point, [side]: own }));
          const move = add(far, -1, point[side]);
          const [start, middle, end] = [0, 1 / 2, 1].map((share) => cost(add(point[side], share, move)));
          const slack = 1e-9 * (1 + Math.abs(start) + Math.abs(end));
          if (Number.isFinite(start + end))
            expect(middle, options.f).toBeLessThan((start + end) / 2 - (modulus * norm(move) ** 2) / 8 + slack);
        }
      }
    }
    expect([claims.x > 300, claims.y > 300, claims.strong > 15]).toEqual([true, true, true]);
  });
});

describe('what the rules prove', () => {
  const data = {
    P: [
      [2, 1],
      [1, 2],
    ],
    R: [
      [1, 2],
      [3, 1],
    ],
    w: [1, -1],
  };
  const modulus = (f, X = reals(2), Y = simplex(2)) => modelOf(formulaGame({ f, X, Y, data })).muX;

  it.each([
    ['y @ softplus(R @ x) + 0.25 * sumsq(x)', 0.5],
    ['logsumexp(x) + 3 * x[0] * x[0] + (x[1] - 1)^2', 2],
    ['2 * (sum(exp(x) + x^2) - x @ y)', 4],
    ['logsumexp(x) + x @ P @ x', 2],
    ['y[0] * (x @ P @ x) + exp(x @ P @ x)', 0],
    ['sqrt(1 + sumsq(R @ x)) + sum(x^4)', 0],
    ['sum(x^3) + sum(1 / (1 + x)) + 0.1 * x @ log(x) - sum(sqrt(x) + tanh(x))', 0, nonnegative(2)],
    ['sum(log(1 + y / (0.5 + x)))', 0, simplex(2)],
    ['sum((R @ x - 1)^3) + sum(x)^-1', 0, simplex(2)],
    ['x @ log(x / R[0]) + x @ (log(x) - log(R[1])) + x @ (y + 0.1 * log(x))', 0, simplex(2)],
    ['sqrt(x @ P @ x + 1) + sum(y * x * x)', 0],
    ['sum(1 / x^2)', 0, simplex(2)],
    ['-sum(log(sigmoid(x)) + log(1 - sigmoid(R @ x)))', 0],
    ['-sum(sin(x))', 0, ball(2, { center: [1.5, 1.5] })],
  ])('%s has the modulus %d', (f, known, X = undefined) => expect(modulus(f, X)).toBeCloseTo(known, 1));

  it.each([
    ['sum(x^3)'],
    ['w @ exp(x)'],
    ['sqrt(x @ P @ x - 1)', box(1, [2, 2])],
    ['sqrt(x @ P @ x + x[0])', box(0, [2, 2])],
    ['y @ exp(x)', reals(2), box(-1, [1, 1])],
    ['logsumexp(x) + x @ R @ x'],
    ['sum(1 / x)', box(-1, [1, 1])],
    ['sum((exp(x) - 1)^2)'],
    ['sum(log(1 + x^2))'],
    ['x[0] * x[1] * x[1]', nonnegative(2)],
  ])('%s is not claimed convex', (f, X = undefined, Y = undefined) => expect(modulus(f, X, Y)).toBeUndefined());

  it('where convexity is not proved, the term is named and there is no gap', async () => {
    for (const [f, term] of [
      ['sumsq(x) + 3 * sin(x[0]) + x @ y', '"sin(x[0])" at character 16'],
      ['x @ y - sumsq(x)', '"sumsq(x)" at character 9'],
    ]) {
      const { status, certificate, warnings } = await solve(formulaGame({ f, X: box(-1, [1, 2]), Y: simplex(2) }));
      expect([status, certificate.kind, warnings]).toEqual([
        'converged',
        'stationarity',
        [expect.stringContaining(term)],
      ]);
    }
  });

  it("concavity that is not proved needs the user's word, which is tested", async () => {
    const sets = { X: box([-1], 1), Y: box([0.2], 1) };
    expect(() => formulaGame({ f: 'x^2 + x*y + exp(y)', ...sets })).toThrow(/"exp\(y\)" at character 13.*muY/);
    expect(() => formulaGame({ f: 'x^2 + y^2', ...sets })).toThrow(/"y\^2".*muY/);
    expect(() => formulaGame({ f: 'x^2 - y^2', ...sets, muY: 3 })).toThrow(/muY is 3/);
    await expect(solve(formulaGame({ f: 'x^2 + x*y + exp(y)', ...sets, muY: 0 }))).rejects.toThrow(/not concave in y/);
    const { certificate, y } = await solve(formulaGame({ f: 'x^2 + y * (1 - y^2)', ...sets, muY: 1 }));
    expect([certificate.kind, y[0]]).toEqual(['gap', expect.closeTo(Math.sqrt(1 / 3), 3)]);
  });

  it('a pole or an underflow never looks flat', async () => {
    const Y = box([0, 0], 10);
    const gapAt = (f, X, x) => certify(formulaGame({ f, X, Y, muX: 0, muY: 0 }), { x, y: [0, 0] }).value;
    expect(gapAt('x^2 + sum(sqrt(y))^2 - 20 * sumsq(y)', box([0], 1), [0])).toBeGreaterThanOrEqual(0.1);
    expect(() => gapAt('1 / (x * x + x^4) + 100 * x', box([0], 1), [0])).toThrow(/not finite/);
    const f = 'log(y @ exp(-50 * R @ x))';
    expect((await solve(formulaGame({ f, data, X: box(10, [30, 30]), Y: simplex(2) }))).status).toBe('diverged');
  });

  it('a term that is undefined on the sets is named, and never converged on', async () => {
    const problem = (f) => formulaGame({ f, X: box([-2], -1), Y: box([0], 1) });
    expect(await solve(problem('y - sqrt(x)'))).toMatchObject({
      status: 'diverged',
      warnings: [expect.stringContaining('"sqrt(x)"')],
    });
    await expect(solve(problem('y - log(x)'))).rejects.toThrow(InputError);
  });
});
