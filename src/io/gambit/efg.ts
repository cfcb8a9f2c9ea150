import type { Text } from '../../base/message.js';
import type { GameTree } from '../../problems/tree/nodes.js';
import { type PayoffPair, rowPayoffs, sizeOf } from '../constant-sum.js';
import type { GameContents } from '../types.js';
import { Declarations, type Infoset } from './declarations.js';
import { readPrologue, Tokens } from './tokens.js';

/** An inner node that still lacks some of its successors. */
interface Open {
  readonly infoset: Infoset;
  /** The sum of the outcomes on the path down to this node. */
  readonly paid: PayoffPair;
  readonly attach: (branch: number, next: GameTree) => void;
  branches: number;
}

/** Reads a Gambit extensive-form game, whose nodes come in prefix order. */
export function readEfg(text: string, notes: Text[]): GameContents {
  const tokens = new Tokens(text);
  const players = readPrologue(tokens, 'EFG', '2');
  if (tokens.atText) tokens.text();
  const declared = new Declarations(tokens, notes);
  const open: Open[] = [];
  const leaves = { pairs: [] as PayoffPair[], lines: [] as number[] };

  function readNode(before: PayoffPair): GameTree {
    const { line } = tokens;
    const kind = ['T', 'C', 'P'].find((letter) => tokens.skip(letter));
    if (!kind) throw tokens.unexpected('a node, which starts with c, p or t');
    tokens.text();
    const player = kind === 'P' ? tokens.wholeNumber("a player's number") : 0;
    if (kind === 'P' && player !== 1 && player !== 2) throw tokens.error(`there is no player ${player}`);
    const infoset = kind === 'T' ? undefined : declared.infoset(player);
    const paid = added(before, declared.outcome());
    if (!infoset) {
      leaves.pairs.push(paid);
      leaves.lines.push(line);
      return { payoff: paid[0] };
    }
    const opened = (attach: Open['attach']): unknown => open.push({ infoset, paid, attach, branches: 0 });
    if (player === 0) {
      const chance: { probability: number; next: GameTree }[] = [];
      opened((k, next) => chance.push({ probability: infoset.probabilities[k], next }));
      return { chance };
    }
    const node = { player: player as 1 | 2, infoset: '', actions: {} };
    infoset.nodes.push(node);
    opened((k, value) => Object.defineProperty(node.actions, infoset.actions[k], { value, enumerable: true }));
    return node;
  }

  const root = readNode([0, 0]);
  for (let parent = open.at(-1); parent; parent = open.at(-1)) {
    if (parent.branches === parent.infoset.actions.length) open.pop();
    else parent.attach(parent.branches++, readNode(parent.paid));
  }
  if (tokens.next !== undefined) throw tokens.unexpected('the end of the file, since the tree is complete');
  rowPayoffs(leaves.pairs, (at) => `line ${leaves.lines[at]}`, notes, "player 1's");
  declared.nameInfosets();
  return { kind: 'tree', root, players };
}

function added(before: PayoffPair, outcome: PayoffPair): PayoffPair {
  return [before[0] + outcome[0], before[1] + outcome[1], Math.max(sizeOf(before), sizeOf(outcome))];
}
