import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../../bench/peers.js';
import { sequenceProgram, valueByHighs } from '../../../bench/sequence-program.js';
import * as kuhn from '../../../examples/trees/kuhn.js';
import { leduc } from '../../../examples/trees/leduc.js';
import { liarsDice } from '../../../examples/trees/liars-dice.js';
import { certify, InputError, quadraticGame, treeGame } from '../../../src/index.js';
import { solve, solveBatch } from '../../support/solve.js';
import { expectedPayoff, gapOf, randomTree, wholeTree } from '../../support/trees.js';
import { range } from '../../support/twins.js';

const game = ({ root, expand }) => treeGame(root, expand);
const end = (payoff) => ({ payoff });
const turn = (player, infoset, actions) => ({ player, infoset, actions });
const evenly = (strategy) =>
  Object.fromEntries(
    Object.entries(strategy).map(([set, actions]) => [
      set,
      Object.fromEntries(Object.keys(actions).map((name, _, all) => [name, 1 / all.length])),
    ]),
  );

describe('on default options', () => {
  it.each([
    ['Kuhn poker', kuhn, -1 / 18, 13],
    ['Leduc poker', leduc(), -0.085606424078, 337],
    ["liar's dice of two faces", liarsDice(2), undefined, 31],
  ])('%s comes out exact', async (_, tree, known, sequences) => {
    const { status, finish, value, certificate, strategies, y, warnings } = await solve(game(tree));
    expect([status, finish, y.length, warnings]).toEqual(['converged', 'interior-point', sequences, []]);
    expect(certificate.value).toBeLessThan(1e-11);
    expect(value).toBeCloseTo(known ?? expectedPayoff(wholeTree(tree), strategies), 11);
    expect(gapOf(wholeTree(tree), strategies)).toBeLessThan(1e-11);
  });

  it.each([1e-200, 1e-15, 1e9, 1e11, 1e200])('Kuhn poker is exact in units of %d too', async (unit) => {
    const inUnits = (node) => ('payoff' in node ? end(unit * node.payoff) : node);
    const { finish, value } = await solve(treeGame(kuhn.root, (state) => inUnits(kuhn.expand(state))));
    expect([finish, value / unit]).toEqual(['interior-point', expect.closeTo(-1 / 18, 11)]);
  });

  it('one huge payoff does not hide the game from CFR', async () => {
    const problem = treeGame(turn(1, 'top', { play: wholeTree(kuhn), quit: end(-1e12) }));
    const { status, value, warnings } = await solve(problem, { method: 'cfr' });
    expect([status, value, warnings]).toEqual(['converged', expect.closeTo(-1 / 18, 3), []]);
  });

  it("Kuhn's second player has the one known strategy", async () => {
    const [, second] = (await solve(game(kuhn))).strategies;
    const found = [second['J check'].bet, second['Q bet'].call, second['K bet'].call, second['Q check'].bet];
    expect(found).toEqual([1 / 3, 1 / 3, 1, 0].map((known) => expect.closeTo(known, 9)));
  });

  it('a larger game iterates to 1e-5 of the range, and is finished exactly for a tight tolerance', async () => {
    const problem = game(leduc(6));
    const [coarse, fine] = [await solve(problem), await solve(problem, { tolerance: 1e-9 })];
    expect([coarse.method, coarse.finish, coarse.tolerance]).toEqual(['cfr', undefined, expect.closeTo(26e-5, 12)]);
    expect([fine.status, fine.finish]).toEqual(['converged', 'interior-point']);
    expect(Math.abs(coarse.value - fine.value)).toBeLessThan(coarse.certificate.value);
  });

  it('random trees have the value that highs finds', async () => {
    const highs = await loadHighs();
    for (const seed of range(Number(process.env.TREES ?? 150))) {
      const unit = 10 ** (3 * (seed % 7) - 9);
      const { status, value, certificate, strategies } = await solve(treeGame(randomTree(seed, { unit })));
      const root = randomTree(seed);
      const known = valueByHighs(highs, sequenceProgram({ root, expand: (node) => node }));
      expect(status, `${seed}`).toBe('converged');
      expect(Math.abs(value / unit - known), `${seed}`).toBeLessThan(certificate.value / unit + 1e-9);
      expect(certificate.value / unit, `${seed}`).toBeCloseTo(gapOf(root, strategies), 11);
    }
  });
});

describe('odd trees', () => {
  it('a lone payoff, a player who never moves, and a branch that never comes', async () => {
    expect(await solve(treeGame(end(7)))).toMatchObject({ status: 'converged', value: 7, strategies: [{}, {}] });
    const chance = [
      { probability: 1, next: turn(2, 'seen', { low: end(1), high: end(3) }) },
      { probability: 0, next: turn(2, 'never', { a: end(-1e9), b: end(0) }) },
    ];
    for (const method of ['auto', 'cfr', 'pdhg', 'minimax-appa']) {
      const { status, value, strategies } = await solve(treeGame({ chance }), { method });
      expect([status, value, strategies[0]]).toEqual(['converged', expect.closeTo(1, 4), {}]);
      expect(strategies[1].never.a + strategies[1].never.b).toBeCloseTo(1, 12);
    }
  });

  it('nodes with no information set are named by their paths, and any name is kept', async () => {
    const inner = JSON.parse(
      '{ "player": 1, "actions": { "__proto__": { "payoff": 2 }, "constructor": { "payoff": 1 } } }',
    );
    const root = { player: 1, actions: { on: inner, off: turn(1, 'root', { x: end(0) }) } };
    const [strategy] = (await solve(treeGame(root))).strategies;
    expect(Object.keys(strategy)).toEqual(['root #1', 'root/on', 'root']);
    expect(Object.entries(strategy['root/on'])).toEqual([
      ['__proto__', expect.closeTo(1, 9)],
      ['constructor', expect.closeTo(0, 9)],
    ]);
  });

  it('the nodes of a set may list their actions in any order', async () => {
    const root = turn(1, 'a', {
      l: turn(2, 'b', { l: end(3), r: end(-1) }),
      r: turn(2, 'b', { r: end(4), l: end(-2) }),
    });
    expect((await solve(treeGame(root))).value).toBeCloseTo(1, 10);
  });

  it('a play of 200,000 moves needs no recursion', async () => {
    const expand = (k) =>
      k < 0 || k === 2e5
        ? end(k < 0 ? 0 : 1)
        : { player: 1 + (k % 2), actions: k % 2 ? { on: k + 1 } : { on: k + 1, off: -1 } };
    const { certificate, strategies } = await solve(treeGame(0, expand), { maxGradients: 1 });
    expect([certificate.value, Object.keys(strategies[0]).length]).toEqual([expect.closeTo(1, 6), 1e5]);
  });
});

describe('refusals name the node', () => {
  const within = (node) => turn(1, 'top', { go: { chance: [{ probability: 1, next: node }] } });
  const pick = (name) => turn(1, 'later', { [name]: end(0) });
  it.each([
    [
      turn(1, 'top', { l: pick('a'), r: turn(1, 'later', { a: end(1) }) }),
      /At root\/r, .*imperfect recall.*'r' at 'top'.*'l' at 'top'/,
    ],
    [turn(1, 'a', { on: turn(1, 'a', { on: end(0) }) }), /At root\/on, .*imperfect recall/],
    [turn(2, 'top', { l: pick('a'), r: pick('b') }), /At root\/r, .*actions 'b' here, but 'a' elsewhere/],
    [
      within({ chance: [{ probability: 0.9, next: end(0) }] }),
      /At root\/go\/chance\[0\], the probabilities sum to 0.9/,
    ],
    [within({ chance: [1.5, -0.5].map((probability) => ({ probability, next: end(0) })) }), /probability is -0.5/],
    [within(end(NaN)), /payoff is NaN/],
    [within(end([1, -1])), /payoff is an array/],
    [within({ player: 0, actions: { a: end(0) } }), /player is 0/],
    [within({ player: 1, actions: {} }), /no actions/],
    [within({ player: 1, infoSet: 'a', actions: { a: end(0) } }), /Did you mean 'infoset'/],
    [within({ player: 1, infoset: {}, actions: { a: end(0) } }), /infoset is an object/],
    [within({ payoff: 1, chance: [] }), /keys 'payoff', 'chance'/],
    [within(undefined), /node is undefined/],
    [Promise.resolve(), /At the root, the node is a promise/],
  ])('%#', (root, cause) => {
    expect(() => treeGame(root)).toThrow(InputError);
    expect(() => treeGame(root)).toThrow(cause);
  });

  it('an endless game meets a limit', () => {
    expect(() => treeGame(0, () => ({ chance: [{ probability: 1, next: 0 }] }))).toThrow(/limit of 1,048,576 moves/);
    expect(() => treeGame('', (seen) => turn(1, seen, { on: `${seen}on ` }))).toThrow(/limit of .* characters/);
    const wide = { chance: range(1000, () => ({ probability: 0.001, next: 0 })) };
    expect(() => treeGame(0, () => wide)).toThrow(/limit of .* branches/);
  });

  it('what a tree cannot do is refused', async () => {
    const problem = game(kuhn);
    for (const options of [{ schedule: 'paper' }, { measure: 'moreau' }, { equilibrium: 'max-entropy' }])
      await expect(solve(problem, options)).rejects.toThrow(InputError);
    expect(() => quadraticGame({ A: { diagonal: range(13, () => 1) }, X: problem.X })).toThrow(InputError);
    await expect(solve(quadraticGame({ A: [[1]] }), { method: 'cfr' })).rejects.toThrow(/does not fit/);
  });
});

describe('certify', () => {
  it("gives the exploitability of anyone's strategies", async () => {
    const problem = game(kuhn);
    const solution = await solve(problem);
    expect(certify(problem, solution).value).toBeLessThan(1e-12);
    const strategies = solution.strategies.map(evenly);
    expect(certify(problem, { strategies }).value).toBeCloseTo(11 / 12, 12);
    // A pure strategy need not say what it would do where it never gets.
    const always = { J: { bet: 1 }, Q: { bet: 1 }, K: { bet: 1 } };
    const whole = { ...strategies[0], ...Object.fromEntries([...'JQK'].map((card) => [card, { check: 0, bet: 1 }])) };
    expect(certify(problem, { strategies: [always, strategies[1]] }).value).toBeCloseTo(
      gapOf(wholeTree(kuhn), [whole, strategies[1]]),
      12,
    );
    for (const [first, cause] of [
      [{ ...always, A: { bet: 1 } }, /information set 'A'/],
      [{ ...always, J: { raise: 1 } }, /no action 'raise'/],
      [{ ...always, J: { bet: 0.9 } }, /sums to 0.9/],
      [{ ...always, J: { check: 1 } }, /\['J check bet'\] is undefined/],
    ])
      expect(() => certify(problem, { strategies: [first, strategies[1]] })).toThrow(cause);
  });
});

describe('as for any problem', () => {
  it.each(['cfr', 'pdhg', 'minimax-appa'])(
    '%s keeps to a budget, and resumes from where it stopped',
    async (method) => {
      const problem = game(leduc());
      const first = await solve(problem, { method, maxGradients: 400 });
      expect([first.status, first.gradients <= 400]).toEqual(['budget', true]);
      const { x: x0, y: y0, certificate } = first;
      const rest = await solve(problem, { method, x0, y0, tolerance: certificate.value / 2 });
      expect([rest.status, rest.history[0].certificate.value]).toEqual([
        'converged',
        expect.closeTo(certificate.value, 10),
      ]);
      const exact = await solve(problem);
      expect((await solve(problem, { method, x0: exact.x, y0: exact.y })).gradients).toBeLessThan(5);
    },
  );

  it('any start is taken into the plans', async () => {
    const { history } = await solve(game(kuhn), { x0: range(13, () => 1e308) });
    expect(history[0].certificate.value).toBeCloseTo(11 / 12, 10);
  });

  it('a signal leaves valid strategies', async () => {
    const { status, strategies } = await solve(game(kuhn), { signal: AbortSignal.abort() });
    expect([status, strategies[0].J]).toEqual(['aborted', { check: 0.5, bet: 0.5 }]);
  });

  it('a batch gives the same on two threads', async () => {
    const problems = range(16, () => game(liarsDice(4)));
    const [one, two] = [
      await solveBatch(problems, { threads: 1, method: 'cfr' }),
      await solveBatch(problems, { threads: 2, method: 'cfr' }),
    ];
    expect(two.map(({ strategies, warnings }) => [strategies, warnings])).toEqual(
      one.map(({ strategies }) => [strategies, []]),
    );
  });
});
