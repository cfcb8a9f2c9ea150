import { describe, expect, it } from 'vitest';
import { box, certify, formulaGame, reals, simplex } from '../../../src/index.js';
import { FITS, fitInUnits } from '../../support/fits-in-units.js';
import { solve } from '../../support/solve.js';
import { add, norm } from '../../support/twins.js';

const n = 40;

describe('a fit with columns in units of 10^±4', () => {
  const quick = FITS.filter(([loss, form]) => loss !== 'multinomial' || ['plain', 'ridge', 'adversary'].includes(form));

  it.each(quick)('has the answer of its standardised twin, within twice the gradients: %s, %s', async (loss, form) => {
    const [plain, raw] = [0, 4].map((decades) => fitInUnits(loss, form, decades, { n }));
    const [twin, found] = [await solve(plain.problem), await solve(raw.problem)];
    expect([twin.status, found.status, found.scaled, found.certificate.kind]).toEqual([
      'converged',
      'converged',
      true,
      twin.certificate.kind,
    ]);
    expect(found.gradients).toBeLessThanOrEqual(2 * twin.gradients);
    expect(found.value).toBeCloseTo(twin.value, 5);
    expect(norm(add(raw.standardised(found), -1, plain.standardised(twin)))).toBeLessThan(1e-3);
  });

  it('is as quick with a penalty on the raw weights, which leaves next to no modulus', async () => {
    const [twin, found] = await Promise.all(
      [0, 4].map((decades) => solve(fitInUnits('logistic', 'ridge', decades, { rawPenalty: true }).problem)),
    );
    expect([found.status, found.certificate.kind]).toEqual(['converged', 'gap']);
    expect(found.gradients).toBeLessThanOrEqual(2 * twin.gradients);
  });

  it("is left as it is by scaling: 'none', as its twin is anyway", async () => {
    const raw = await solve(fitInUnits('logistic', 'plain', 4, { n }).problem, { scaling: 'none', maxGradients: 500 });
    const twin = await solve(fitInUnits('logistic', 'plain', 0, { n }).problem);
    expect([raw.scaled, raw.status, twin.scaled]).toEqual([false, 'budget', false]);
  });
});

describe('a scaled formula', () => {
  const s = [1e4, 1e-4];
  const f = 'sum(softplus(s * x) - 0.25 * s * x)';

  it("has a stationarity, and a tolerance, in the user's units", async () => {
    const problem = formulaGame({ f, X: reals(2), data: { s } });
    const slope = (x) => norm(s.map((unit, i) => unit * (1 / (1 + Math.exp(-unit * x[i])) - 0.25)));
    expect(certify(problem, { x: [1e-4, 0], y: [] }).value / slope([1e-4, 0])).toBeCloseTo(1, 9);
    for (const measure of ['stationarity', 'moreau'] as const) {
      const { status, scaled, x } = await solve(problem, { tolerance: 1e-2, measure });
      expect([status, scaled, slope(x) <= 1e-2]).toEqual(['converged', true, true]);
    }
  });

  it('is not passed from a start that is right only in its steep coordinate', async () => {
    const { x } = await solve(formulaGame({ f, X: reals(2), data: { s } }), { x0: [-Math.log(3) / 1e4, 0] });
    expect(x[1] * 1e-4).toBeCloseTo(-Math.log(3), 5);
  });

  it('ends exactly on its bounds', async () => {
    const lower = [-0.3e-4, -0.7e4];
    const { x, scaled } = await solve(formulaGame({ f, X: box(lower, [1e-3, 1e5]), data: { s } }));
    expect([scaled, ...x]).toEqual([true, ...lower]);
  });

  it('balances players whose units differ', async () => {
    const game = (total) =>
      formulaGame({
        f: 'y @ softplus(R @ x) / c + sumsq(x)',
        X: reals(2),
        Y: simplex(2, { total }),
        data: {
          R: [
            [1, 2],
            [-3, 1],
          ],
          c: total,
        },
      });
    const [twin, found] = [await solve(game(1)), await solve(game(1e6))];
    expect([found.status, found.scaled, found.value]).toEqual(['converged', true, expect.closeTo(twin.value, 7)]);
    expect(found.gradients).toBeLessThanOrEqual(2 * twin.gradients);
  });

  it("has the user's modulus tested, and refused, in the user's units", async () => {
    const game = (muX) => formulaGame({ f: 'sum(exp(s * x) + exp(-s * x) - s * x)', X: reals(2), data: { s }, muX });
    expect(await solve(game(2e-8))).toMatchObject({ status: 'converged', scaled: true, certificate: { kind: 'gap' } });
    await expect(solve(game(1e-6))).rejects.toThrow(/muX is 0.000001, which is too large.*e-[78]/s);
  });
});
