import { describe, quoted } from '../../input/checks.js';
import { NodeFault } from './limits.js';
import type { ChanceNode, DecisionNode, PayoffNode } from './nodes.js';

/** A chance node's probabilities may sum to within this of 1. They are then divided by their sum. */
const ROUNDING = 1e-9;
const LARGEST_PAYOFF = 1e290;

const FORMS = '{ payoff }, { chance: [{ probability, next }] } or { player, infoset, actions: { name: next } }';

type Fields = Partial<PayoffNode & ChanceNode<unknown> & DecisionNode<unknown>>;

export function kindOf(node: unknown): 'payoff' | 'chance' | 'decision' {
  if (typeof node !== 'object' || node === null || Array.isArray(node))
    throw new NodeFault(`the node is ${describe(node)}. Give ${FORMS}.`);
  const { payoff, chance, actions } = node as Fields;
  if (Number(payoff !== undefined) + Number(chance !== undefined) + Number(actions !== undefined) === 1)
    return payoff !== undefined ? 'payoff' : chance !== undefined ? 'chance' : 'decision';
  const found = node instanceof Promise ? 'is a promise' : `has the keys ${quoted(Object.keys(node)) || 'of none'}`;
  throw new NodeFault(`the node ${found}. Give one of ${FORMS}.`);
}

export function payoffOf({ payoff }: PayoffNode): number {
  if (typeof payoff === 'number' && Math.abs(payoff) <= LARGEST_PAYOFF) return payoff;
  throw new NodeFault(`the payoff is ${describe(payoff)}. Give one finite number, up to 1e290: what player 1 wins.`);
}

export function totalProbability({ chance }: ChanceNode<unknown>): number {
  if (!Array.isArray(chance))
    throw new NodeFault(`chance is ${describe(chance)}. Give a list of { probability, next }.`);
  let total = 0;
  for (let k = 0; k < chance.length; k++) {
    const probability = chance[k]?.probability;
    if (typeof probability !== 'number' || !(probability >= 0))
      throw new NodeFault(`chance[${k}].probability is ${describe(probability)}. Give a number from 0 to 1.`);
    total += probability;
  }
  if (Math.abs(total - 1) <= ROUNDING) return total;
  throw new NodeFault(`the probabilities sum to ${Number(total.toPrecision(12))}. Make them sum to 1.`);
}

export function actionsOf(node: DecisionNode<unknown>): string[] {
  const { player, infoset, actions } = node;
  if (player !== 1 && player !== 2) throw new NodeFault(`the player is ${describe(player)}. Give 1 or 2.`);
  if (infoset === undefined) {
    // A misspelt infoset would show the player all secrets.
    const stray = Object.keys(node).find((key: string): boolean => key !== 'infoset' && /^info/i.test(key));
    if (stray) throw new NodeFault(`the node has the key '${stray}'. Did you mean 'infoset'?`);
  } else if (typeof infoset !== 'string' && !Number.isFinite(infoset)) {
    throw new NodeFault(`infoset is ${describe(infoset)}. Give a text or a number.`);
  }
  const names = typeof actions === 'object' && actions !== null ? Object.keys(actions) : [];
  if (names.length > 0) return names;
  throw new NodeFault('the node has no actions. Give a plain object of { name: next }, or end the game with a payoff.');
}
