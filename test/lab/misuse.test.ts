import { describe, expect, it } from 'vitest';
import { InputError, matrixGame, quadraticGame, solveSync, treeGame } from '../../src/index.js';
import { defineMethod } from '../../src/lab/index.js';

const game = quadraticGame({ A: [[1e3]], P: 1e6, Q: 1e-3, b: [1] });
const running = (setUp) => () => solveSync(game, { method: defineMethod('mine', setUp) });
const stepping = (step) =>
  running((tools) => {
    const g = tools.copy(tools.z);
    return (k) => step({ ...tools, g, k });
  });

function expectRefusal(action, text) {
  expect(action).toThrow(InputError);
  expect(action).toThrow(text);
}

it.each([
  [() => defineMethod(() => {}), 'Give the method a name'],
  [() => defineMethod('pdhg', () => {}), 'built-in'],
  [() => defineMethod('mine'), 'setUp is undefined'],
  [() => solveSync(game, { method: () => {} }), 'defineMethod'],
  [running(() => {}), 'Return the step'],
  [running(async () => () => {}), 'returned a promise'],
  [stepping(async () => {}), 'returned a promise'],
  [stepping(() => {}), 'took no gradient'],
  [stepping(({ copy, z }) => copy(z)), 'outside setUp'],
  [stepping(({ field, z }) => field(z, z)), 'both out and at'],
  [stepping(({ field, z }) => field([0, 0], z)), 'an array of length 2 as out'],
  [stepping(({ combine, z, g, k }) => combine(z, 1, z, 1 / k, g)), 'got Infinity as b'],
  [stepping(({ combine, z }) => combine(z, z, 1)), 'a vector as a'],
  [stepping(({ combine, z }) => combine(z, { x: 1 }, z)), 'y: undefined'],
  [stepping(({ combine, z, g }) => combine(z, 1, z, g)), 'got 4 arguments'],
  [stepping(({ project, z, g }) => project(z, g)), 'in place'],
  [stepping(({ z }) => z.x), 'looked inside a vector'],
  [stepping(({ field, z, g }) => Array.from({ length: 600 }, () => field(g, z))), 'several steps'],
  [() => solveSync(game, { stepSize: 0.1 }), "'extragradient', 'ogda', 'gda'"],
  [() => solveSync(game, { method: 'gda', stepSize: -1 }), 'stepSize is -1'],
  [() => solveSync(game, { method: 'gda', stepSize: { x: 1 } }), 'stepSize.y'],
  [() => solveSync(game, { method: 'gda', stepSize: 1, scaling: 'auto' }), 'your own units'],
  [() => solveSync(game, { checkEvery: 0.5 }), 'whole number'],
  [() => solveSync(game, { scaling: false }), "'auto', 'none'"],
])('refuses misuse %#', expectRefusal);

it("refuses a method's tools and vectors once its solve is over", () => {
  let kept = null;
  expect(
    running((tools) => {
      kept = tools;
    }),
  ).toThrow(InputError);
  expectRefusal(() => kept.project(kept.z), 'outside setUp and the step');
  expectRefusal(
    stepping(({ project }) => project(kept.z)),
    'another solve',
  );
});

it('stops at the first step after its signal', () => {
  const [controller, steps] = [new AbortController(), []];
  const method = defineMethod('slow', ({ z, copy, field }) => {
    const g = copy(z);
    return (k) => {
      field(g, z);
      steps.push(k);
      for (const end = performance.now() + 15; performance.now() < end; ) controller.abort();
    };
  });
  expect([solveSync(game, { method, signal: controller.signal }).status, steps]).toEqual(['aborted', [0]]);
});

describe('scaling', () => {
  it('says when it was used, and can be turned off', () => {
    const pair = quadraticGame({ A: { diagonal: [1, 1e-2] }, P: { diagonal: [1, 1e-4] }, Q: 1, b: [1, 1e-2] });
    const [auto, none] = ['auto', 'none'].map((scaling) => solveSync(pair, { method: 'minimax-appa', scaling }));
    expect([auto.scaled, none.scaled, auto.status, none.status]).toEqual([true, false, 'converged', 'converged']);
    expect(none.gradients).toBeGreaterThan(5 * auto.gradients);
    expect(none.x[1]).toBeCloseTo(-50, 3);
    expect(
      solveSync(
        matrixGame([
          [1, 0],
          [0, 2],
        ]),
      ).scaled,
    ).toBe(false);
  });

  it("still lets a method project on a tree's plans", () => {
    const reply = (first) => ({
      player: 2,
      infoset: 'guess',
      actions: { l: { payoff: first }, r: { payoff: 2 - 2 * first } },
    });
    const tree = treeGame({ player: 1, infoset: 'hide', actions: { l: reply(1), r: reply(0) } });
    const { status, value, scaled } = solveSync(tree, { method: 'extragradient', stepSize: 0.1 });
    expect([status, scaled]).toEqual(['converged', false]);
    expect(value).toBeCloseTo(2 / 3, 4);
  });
});
