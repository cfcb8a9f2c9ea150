import type { GameTree } from '../../problems/tree/nodes.js';
import { checkKeys, isObject, type JsonObject, listAt, mismatch, numberAt } from './parse.js';

const LONGEST_PATH = 200;

/** Whether a file's top level is a node of a game tree, and no table with a column of such a name. */
export function isNode(json: unknown): json is JsonObject {
  if (!isObject(json)) return false;
  const isDecision = isObject(json.actions) && !isObject(json.player) && Object.values(json.actions).every(isObject);
  const isChance = Array.isArray(json.chance) && json.chance.every(isObject);
  return isDecision || isChance || typeof json.payoff === 'number';
}

/** Checks the keys, and turns numbers such as "1/3" into numbers, in place. `treeGame` checks the game. */
export function treeAt(root: JsonObject): GameTree {
  const pending: [node: unknown, path: string][] = [[root, 'root']];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const [node, whole] = item;
    const path = whole.length > LONGEST_PATH ? `…${whole.slice(-LONGEST_PATH / 2)}` : whole;
    if (!isObject(node)) throw mismatch(path, 'a node, like { "payoff": 1 }', node);
    checkKeys(node, ['payoff', 'chance', 'player', 'infoset', 'actions'], path);
    if ('payoff' in node) Object.assign(node, { payoff: numberAt(node.payoff, `${path}: payoff`) });
    if ('player' in node) Object.assign(node, { player: numberAt(node.player, `${path}: player`) });
    if (node.infoset === null) Object.assign(node, { infoset: undefined });
    for (const [k, branch] of listAt(node.chance ?? [], `${path}: chance`).entries()) {
      const place = `${path}/chance[${k}]`;
      if (!isObject(branch)) throw mismatch(place, 'like { "probability": 0.5, "next": … }', branch);
      checkKeys(branch, ['probability', 'next'], place);
      Object.assign(branch, { probability: numberAt(branch.probability, `${place}: probability`) });
      pending.push([branch.next, place]);
    }
    if ('actions' in node && !isObject(node.actions)) throw mismatch(`${path}: actions`, 'an object', node.actions);
    for (const [name, next] of Object.entries(node.actions ?? {})) pending.push([next, `${path}/${name}`]);
  }
  return root as unknown as GameTree;
}
