import { describe, expect, it } from 'vitest';
import { quadraticGame, treeGame } from '../../src/index.js';
import { readGame } from '../../src/io/index.js';
import { solve } from '../support/solve.js';
import { expectRefusal } from './helpers.js';

const HEAD = 'EFG 2 R "A \\"game\\"" { "Ann" "Bob" } "a comment\nof two lines"\n';
/** A high card always raises; a low one bluffs a third of the time, for a value of 1/3. */
const BLUFF = `c "" 1 "" { "high" 1/2 "low" 0.5 } 0
  p "" 1 1 "say \\"high\\"" { "raise" "show" } 0
    p "" 2 7 "" { "meet" "pass" } 0 t "" 1 "big" { 2, -2 } t "" 2 "small" { 1 -1 }
    t "" 2
  p "" 1 2 "low" { "raise" "show" } 3 "lost" { -1, 1, }
    p "" 2 7 0 t "" 3 t "" 1
    t "" 0`;

async function solved(text, options) {
  const { root, notes, players } = await readGame(text, options);
  return { ...(await solve(treeGame(root))), notes, players };
}

describe('.efg', () => {
  it('reads fractions, references, escapes and outcomes at inner nodes', async () => {
    const { value, strategies, players, notes } = await solved(HEAD + BLUFF);
    expect([value, players, notes]).toEqual([expect.closeTo(1 / 3, 10), ['Ann', 'Bob'], []]);
    expect([strategies[0]['say "high"'].raise, strategies[0].low.raise, strategies[1]['#7'].meet]).toEqual(
      [1, 1 / 3, 2 / 3].map((known) => expect.closeTo(known, 9)),
    );
  });

  it('keeps apart sets and actions of one label, and takes constant sums and rounded probabilities', async () => {
    const pick = (set, a, b) =>
      `p "" 1 ${set} "same" { "" "" } 0 t "" ${2 * set} "" { ${a} ${9 - a} } t "" ${2 * set + 1} "" { ${b} ${9 - b} }`;
    const text = `${HEAD}c "" 1 "" { "" 0.333333 "" .333333 "" 0.333333 } 0 ${pick(1, 3, 0)} ${pick(2, 0, 6)} ${pick(3, 9, 1)}`;
    const { value, strategies, notes } = await solved(text);
    expect([value, Object.keys(strategies[0])]).toEqual([expect.closeTo(6, 10), ['same #1', 'same #2', 'same #3']]);
    expect(notes.join(' ')).toMatch(/Rounded.*add up to 9; player 1's/);
  });

  it('allows for rounding where outcomes cancel, and for none where one leaf is huge', async () => {
    const choice = (top, ...leaves) =>
      `${HEAD}p "" 1 1 "" { ${'"" '.repeat(leaves.length)}} 9 "" { ${top} } ${leaves.map((pair, k) => `t "" ${k + 1} "" { ${pair} }`).join(' ')}`;
    expect((await solved(choice('1000000.1 -1000000', '-1000000 1000000.9', '-999999.8 1000000.7'))).value).toBeCloseTo(
      0.3,
      8,
    );
    await expectRefusal(readGame(choice('0 0', '1e15 -1e15', '1 5', '2 -7')), /general-sum/);
  });

  it('reads a long play without recursion', async () => {
    const { root } = await readGame(
      `${HEAD}${Array.from({ length: 5e4 }, (_, k) => `p "" 1 ${k + 1} "" { "on" } 1 "" { 1 -1 }`).join('\n')} t "" 0`,
    );
    expect((await solve(treeGame(root))).value).toBe(5e4);
  });

  it.each([
    ['EFG 2 R "" { "A" "B" "C" } t "" 0', /3 players/],
    [HEAD + BLUFF.replace('{ 1 -1 }', '{ 1 0 }'), /general-sum.*line 5/],
    [HEAD + BLUFF.replace('0.5', '0.4'), /Line 3: the probabilities sum to 0.9/],
    [HEAD + BLUFF.replace('t "" 3', 't "" 9'), /outcome 9 is used before/],
    [HEAD + BLUFF.replace('t "" 3', 't "" 3 "" { 0 0 }'), /outcome 3 pays 0, 0 here/],
    [HEAD + BLUFF.replace('2 7 0', '2 8 0'), /information set 8 of player 2 is used before/],
    [HEAD + BLUFF.replace('2 7 0', '2 7 "" { "pass" "meet" } 0'), /other actions/],
    [HEAD + BLUFF.replace('2 7 0', '3 7 0'), /no player 3/],
    [HEAD + BLUFF.slice(0, -6), /the file ends/],
    [`${HEAD + BLUFF} t "" 0`, /the tree is complete/],
  ])('refusal %#', (text, cause) => expectRefusal(readGame(text), cause));

  it('is refused clearly by a program that knows only the other kinds', async () => {
    const file = await readGame(HEAD + BLUFF);
    expect(() => quadraticGame(file.game)).toThrow(/is a tree game/);
  });
});

describe('nodes in JSON', () => {
  const pick = { player: 1, actions: { a: { payoff: '3/2' }, b: { payoff: 0 } } };
  const root = {
    title: 'A toss',
    chance: [
      { probability: '1/3', next: pick },
      { probability: '2/3', next: { payoff: 3 } },
    ],
  };

  it('are read, with numbers as text', async () => {
    expect((await solved(JSON.stringify(root))).value).toBeCloseTo(2.5, 10);
    expect((await solved(JSON.stringify(pick))).value).toBeCloseTo(1.5, 10);
    expect((await solved('{ "payoff": 4 }')).value).toBe(4);
  });

  it('refuse an unknown key, with its path', () =>
    expectRefusal(
      readGame(JSON.stringify(root).replace('"player"', '"set":1,"player"')),
      /root\/chance\[0\] has the unknown key/,
    ));
});
