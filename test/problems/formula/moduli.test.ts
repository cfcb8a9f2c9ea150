import { describe, expect, it } from 'vitest';
import { certificateKind } from '../../../src/certificates/measure.js';
import { box, certify, type FormulaGame, formulaGame, nonnegative, reals, simplex } from '../../../src/index.js';
import { solve } from '../../support/solve.js';
import { add, uniform } from '../../support/twins.js';
import { weightedFormula } from '../../support/weighted-formulas.js';

const modelOf = ({ model }) => model.setUp.prepared?.now() ?? model;

describe('moduli that come through data', () => {
  const data = {
    p: [0, 1, 4],
    P: [
      [0, 0],
      [2, 0],
      [0, 2],
    ],
    A: [
      [1, 0],
      [0, 1],
      [1, 1],
    ],
    I: [
      [1, 0],
      [0, 1],
    ],
    S1: [
      [0.5, 0],
      [0, -0.5],
    ],
    S2: [
      [0, 0.5],
      [0.5, 0],
    ],
  };

  it.each([
    ['y @ (x - p)^2', reals(1), simplex(3), 2],
    ['y @ sum((x - P)^2, axis=1)', reals(2), simplex(3, { total: 2 }), 4],
    ['y @ (x - p)^2', reals(3), simplex(3), 0],
    ['y @ (x - p)^2', reals(3), simplex(3, { cap: 0.4 }), 0.4],
    ['x @ (I + y[0] * S1 + y[1] * S2) @ x', reals(2), box(-1, [1, 1]), 2 - Math.SQRT2],
    ['x @ (y[0] * (I + S1) + y[1] * (I - S1)) @ x', reals(2), simplex(2), 1],
    ['x @ (A.T @ diag(y) @ A) @ x', reals(2), nonnegative(3), 0],
    ['x @ (A.T @ diag(y) @ A) @ x', reals(2), box(0.5, [1, 1, 1]), 1],
    ['x @ (I + S2 + diag(y)) @ x', reals(2), box(-0.25, [1, 1]), 0.5],
    ['x @ (I + sqrt(y[0]) * I) @ x', reals(2), box([4], 9), 6],
  ])('%s has its modulus, for either player', (f, X, Y, known) => {
    const { muX } = modelOf(formulaGame({ f, X, Y, data, muY: 0 }));
    const { muY } = modelOf(formulaGame({ f: `-(${f})`, maximize: { x: X }, minimize: { y: Y }, data }));
    for (const modulus of [muX, muY]) expect([modulus <= known + 1e-12, modulus >= known / 2]).toEqual([true, true]);
  });

  it.each([
    ['x @ (I + y[0] * S1 + y[1] * S2) @ x', box(-2, [2, 2]), '"x @ (I + y[0] * S1'],
    ['x @ (I + diag(y)) @ x', box(-1.01, [1, 1]), '"x @ (I + diag(y)) @ x"'],
    ['x @ (I + y[0] * S1) @ x', nonnegative(1), '"x @ (I + y[0] * S1) @ x"'],
    ['x @ (I + diag(y)) @ x + sum(sin(3 * x))', simplex(2), '"sin(3 * x)"'],
  ])('%s is not claimed convex, and the term is named', (f, Y, term) => {
    const { muX, proof } = modelOf(formulaGame({ f, X: reals(2), Y, data }));
    expect([muX, proof.doubt]).toEqual([undefined, expect.stringContaining(term)]);
  });

  it('a named variable has the range that its own set gives it', () => {
    const game = { minimize: { v: reals(1), q: simplex(3) }, data };
    expect(modelOf(formulaGame({ f: 'exp(v) + (sum(q) - 0.5)^3 + ((p + 1) @ q - 1)^3', ...game })).muX).toBe(0);
    expect(modelOf(formulaGame({ f: 'exp(v) + ((p + 1) @ q - 1.1)^3', ...game })).muX).toBeUndefined();
  });

  it.each([
    ['p @ (v - c)^2', { v: reals(1) }, { p: simplex(2) }, 1],
    ['sumsq(w - c) + 0.75 * b', { w: reals(2), b: box([1], 2) }, undefined, 0.75],
    ['sumsq(w - c) + exp(b)', { w: reals(2), b: box([0], 2) }, undefined, 1],
    ['norm(v, 1) + u @ (v - c) - sumsq(u) / 2', { v: box(-5, [5, 5]) }, { u: reals(2) }, 3],
  ])('%s is solved with a gap', async (f, minimize, maximize, known) => {
    const { status, certificate, value } = await solve(formulaGame({ f, minimize, maximize, data: { c: [1, 3] } }));
    expect([status, certificate.kind, value]).toEqual(['converged', 'gap', expect.closeTo(known, 6)]);
  });
});

/** The most that a random search, with steps of every length, can lower a cost by. */
function gainBySearch(cost, start, into, random) {
  let [best, least] = [start, cost(start)];
  for (let k = 0; k < 200; k++) {
    const point = into(add(best, 8 * 2 ** -(k % 10), uniform(start.length, random)));
    const value = cost(point);
    if (value < least) [best, least] = [point, value];
  }
  return cost(start) - least;
}

it('every gap that rests on such moduli bounds the brute-force one', () => {
  let [compared, tight] = [0, 0];
  for (let seed = 1; seed <= Number(process.env.FORMULAS ?? 60); seed++) {
    const { options, cost, intoV, intoQ, written, random } = weightedFormula(seed);
    let problem: FormulaGame;
    try {
      problem = formulaGame(options);
    } catch (error) {
      expect(error.message, options.f).toMatch(/stopped the proof/);
      continue;
    }
    const [v, q] = [intoV(uniform(4, random)), intoQ(uniform(2, random))];
    if (certificateKind(modelOf(problem), 'stationarity') !== 'gap') continue;
    const { value } = certify(problem, { variables: { v: written(v), q } });
    const gap = gainBySearch((u) => cost(u, q), v, intoV, random) + gainBySearch((u) => -cost(v, u), q, intoQ, random);
    expect(value, `${seed}: ${options.f}`).toBeGreaterThanOrEqual(gap - 1e-9);
    [compared, tight] = [compared + 1, tight + Number(value < 1.1 * gap)];
  }
  expect([compared > 30, tight > 6]).toEqual([true, true]);
});
