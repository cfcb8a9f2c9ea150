// Three games, each solved from its rules in trees/.
import assert from 'node:assert/strict';
import { solve, treeGame } from 'saddlepoint';
import * as kuhn from './trees/kuhn.js';
import { leduc } from './trees/leduc.js';
import { liarsDice } from './trees/liars-dice.js';

for (const [name, { root, expand }, known] of [
  ['Kuhn poker', kuhn, -1 / 18],
  ['Leduc poker', leduc(), -0.085606424078],
  ["Liar's dice, four faces", liarsDice(4), 1 / 16],
]) {
  const { value, certificate, strategies } = await solve(treeGame(root, expand));
  const [set, actions] = Object.entries(strategies[0])[0];
  console.log(`${name}: player 1 wins ${value.toFixed(5)} a game. Holding ${set}, it opens`, actions);
  assert.ok(Math.abs(value - known) <= certificate.value + 1e-11);
}
