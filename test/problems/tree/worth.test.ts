import { describe, expect, it } from 'vitest';
import * as kuhn from '../../../examples/trees/kuhn.js';
import { leduc } from '../../../examples/trees/leduc.js';
import { analyze, certify, InputError, lock, matrixGame, quadraticGame, treeGame } from '../../../src/index.js';
import { solve, solveBatch } from '../../support/solve.js';

const near = (value) => expect.closeTo(value, 8);

/** The players take one to three stones in turn, and whoever takes the last wins. A multiple of four is lost. */
const stones =
  (named, calls = { count: 0 }) =>
  ({ left, player }) => {
    calls.count++;
    if (left === 0) return { payoff: player === 1 ? -1 : 1 };
    const takes = [1, 2, 3].filter((count) => count <= left);
    const actions = Object.fromEntries(takes.map((count) => [count, { left: left - count, player: 3 - player }]));
    return { player, infoset: named ? left : undefined, actions };
  };

describe('analyze', () => {
  it("gives each action's own winnings in a matrix game, far from 0 too", () => {
    const rows = [
      [3, -1, 0],
      [-2, 4, 1],
    ].map((row) => row.map((entry) => entry + 1e6));
    const entry = (i, j) => rows[i][j];
    for (const payoff of [rows, { rows: 2, cols: 3, entry }]) {
      const { value, players } = analyze(matrixGame(payoff), { row: [0.5, 0.5], column: [0.75, 0.25, 0] });
      const plain = players.map(({ gain, bestResponse, actionValues }) => [gain, [...bestResponse], [...actionValues]]);
      expect(value).toBeCloseTo(1e6 + 0.75, 8);
      expect(plain).toEqual([
        [near(1.25), [1, 0], [near(1e6 + 2), near(1e6 - 0.5)]],
        [near(0.25), [1, 0, 0], [near(-1e6 - 0.5), near(-1e6 - 1.5), near(-1e6 - 0.5)]],
      ]);
    }
  });

  it('gives values, reach and a best response in Kuhn poker, at sets that nobody reaches too', async () => {
    const game = treeGame(kuhn.root, kuhn.expand);
    const [, second] = (await solve(game)).strategies;
    const first = { J: { bet: 1 }, Q: { bet: 1 }, K: { bet: 1 } };
    const { value, players } = analyze(game, { strategies: [first, second] });
    const sets = Object.keys(second).filter((name) => name.startsWith('K'));
    const [afterBet, afterCheck] = sets.sort((a, b) => players[1].reach[b] - players[1].reach[a]);
    expect([players[1].reach[afterBet], players[1].reach[afterCheck]]).toEqual([near(1 / 3), 0]);
    expect(Object.values(players[1].actionValues[afterBet]).sort()).toEqual([near(-1), near(2)]);
    expect(Math.min(...Object.values(players[1].actionValues[afterCheck]))).toBeCloseTo(1, 8);
    expect(players[0].gain + players[1].gain).toBeCloseTo(5 / 18, 8);
    expect(analyze(game, { strategies: [first, players[1].bestResponse] }).value).toBeCloseTo(
      value - players[1].gain,
      12,
    );
  });

  it('refuses other problems', () => {
    expect(() => analyze(quadraticGame({ A: [[1]] }), { x: [0], y: [0] })).toThrow(/matrixGame or a treeGame/);
  });
});

describe('play off the path', () => {
  it.each([{}, { method: 'cfr' }, { method: 'pdhg' }])('never throws a won position away, with %j', async (options) => {
    const { strategies, value } = await solve(treeGame({ left: 10, player: 1 }, stones(false)), options);
    expect(value).toBe(1);
    for (const [path, choices] of strategies.flatMap(Object.entries)) {
      const left = path
        .split('/')
        .slice(1)
        .reduce((rest, count) => rest - Number(count), 10);
      if (left % 4 > 0) expect(choices[left % 4], path).toBe(1);
    }
  });

  it.each([1e3, 1e9, 1e13])('is subgame perfect beside payoffs of %d', async (big) => {
    const last = { player: 2, infoset: 'last', actions: { bad: { payoff: big / 2 }, good: { payoff: -0.5 } } };
    const game = treeGame({ player: 1, actions: { stop: { payoff: big }, zero: { payoff: 0 }, go: last } });
    const { status, finish, strategies } = await solve(game);
    expect([status, finish, strategies[1].last]).toEqual(['converged', 'backward-induction', { bad: 0, good: 1 }]);
  });

  it('is solved by backward induction where chance has a very rare branch', async () => {
    const turn = (player, payoff) => ({ player, actions: { only: { payoff } } });
    const chance = [
      { probability: 5e-13, next: turn(2, -1) },
      { probability: 1 - 5e-13, next: turn(1, 2) },
    ];
    const { status, value } = await solve(treeGame({ chance }));
    expect([status, value]).toEqual(['converged', expect.closeTo(2 - 1.5e-12, 14)]);
  });

  it('punishes a blunder that it cannot see the cause of, but keeps a mix that deters', async () => {
    const reply = (punish, spare) => ({
      player: 2,
      infoset: 'blunder',
      actions: { punish: { payoff: punish }, spare: { payoff: spare } },
    });
    const guess = (call, fold) => ({
      player: 2,
      infoset: 'raise',
      actions: { call: { payoff: call }, fold: { payoff: fold } },
    });
    const actions = { solid: { payoff: 0 }, a: reply(-10, -1), b: reply(-8, -2), up: guess(-5, 1), down: guess(1, -3) };
    const { strategies, certificate } = await solve(treeGame({ player: 1, infoset: 'start', actions }));
    expect([strategies[1].blunder.punish, certificate.value < 1e-10]).toEqual([1, true]);
    expect(strategies[1].raise.call).toSatisfy((share) => share >= 1 / 6 && share <= 3 / 4);
  });

  it('seldom makes a large mistake anywhere in Leduc poker, and its strategies have the certificate', async () => {
    const { root, expand } = leduc(3);
    const game = treeGame(root, expand);
    const solution = await solve(game);
    expect(certify(game, { strategies: solution.strategies }).value).toBeLessThan(1e-9);
    const losses = analyze(game, solution).players.flatMap(({ actionValues }, k) =>
      Object.entries(actionValues).map(([set, values]) =>
        Object.entries(values).reduce(
          (loss, [action, worth]) => loss - solution.strategies[k][set][action] * worth,
          Math.max(...Object.values(values)),
        ),
      ),
    );
    expect(losses.filter((loss) => loss > 1).length).toBeLessThan(0.02 * losses.length);
  });
});

describe('sets that are named by position', () => {
  it('are each solved once', async () => {
    const calls = { count: 0 };
    const game = treeGame({ left: 1001, player: 1 }, stones(true, calls));
    const solution = await solve(game);
    expect(solution).toMatchObject({ status: 'converged', value: 1, finish: 'backward-induction', warnings: [] });
    expect([calls.count < 4 * 1001, solution.strategies[0][1001][1], solution.strategies[1][7][3]]).toEqual([
      true,
      1,
      1,
    ]);
    const greedy = Object.fromEntries(
      Object.keys(solution.strategies[0]).map((left) => [left, { [Math.min(left, 3)]: 1 }]),
    );
    expect(certify(game, { strategies: [greedy, solution.strategies[1]] }).value).toBeCloseTo(2, 10);
    expect(analyze(game, solution).players[0].actionValues[1001]).toEqual({ 1: 1, 2: -1, 3: -1 });
    expect((await solve(lock(game, [{ 1001: { 1: 0.25, 2: 0.75 } }]))).value).toBe(-0.5);
  });

  it('are refused if a name hides what matters later', () => {
    const expand = ({ picks }) =>
      picks.length === 4
        ? { payoff: Number(picks[0] === picks[3]) }
        : { player: 1, infoset: picks.length, actions: { a: { picks: `${picks}a` }, b: { picks: `${picks}b` } } };
    expect(() => treeGame({ picks: '' }, expand)).toThrow(InputError);
    expect(() => treeGame({ picks: '' }, expand)).toThrow(/imperfect recall/);
  });
});

describe('lock', () => {
  /** Turns the named sets into moves by chance, which is the same game. */
  const byChance = (expand, locks) => (state) => {
    const node = expand(state);
    const fixed = locks[node.player - 1]?.[node.infoset];
    return fixed
      ? { chance: Object.entries(node.actions).map(([name, next]) => ({ probability: fixed[name] ?? 0, next })) }
      : node;
  };

  it('gives the value of the game in which chance plays the locked sets', async () => {
    const { root, expand } = leduc(3);
    const game = treeGame(root, expand);
    const { strategies } = await solve(game);
    const locks = strategies.map((strategy) =>
      Object.fromEntries(
        Object.entries(strategy)
          .filter((_, set) => set % 7 === 0)
          .map(([name, choices]) => [name, { [Object.keys(choices)[0]]: 0.25, [Object.keys(choices)[1]]: 0.75 }]),
      ),
    );
    const locked = lock(lock(game, [locks[0]]), [null, locks[1]]);
    const [solution, twin] = await solveBatch([locked, treeGame(root, byChance(expand, locks))]);
    expect([solution.status, solution.value]).toEqual(['converged', near(twin.value)]);
    expect(solution.strategies).toMatchObject(locks);
    expect(certify(locked, solution).value).toBeLessThan(1e-9);
    expect(certify(game, { strategies: solution.strategies }).value).toBeGreaterThan(0.1);
    expect(analyze(locked, solution).players.map(({ gain }) => gain)).toEqual([near(0), near(0)]);
  });

  it('may fix all play, and refuses what a tree lacks', async () => {
    const game = treeGame(kuhn.root, kuhn.expand);
    expect((await solve(lock(game, (await solve(game)).strategies))).value).toBeCloseTo(-1 / 18, 10);
    expect(() => lock(game, [{ A: { bet: 1 } }])).toThrow(/locks\[0\] has the information set 'A'/);
    expect(() => lock(game, { J: { bet: 1 } })).toThrow(/Give two/);
    expect(() => lock(matrixGame([[1]]), [])).toThrow(/treeGame/);
  });
});
