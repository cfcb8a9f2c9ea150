import { InputError } from '../../base/errors.js';
import type { Pair } from '../../model/point.js';
import { DecisionIndex, type Decisions } from './decisions.js';
import { Leaves, type SequencePayoffs } from './leaves.js';
import { checkLimit, NodeFault, RecallFault } from './limits.js';
import type { ChanceNode, DecisionNode, PayoffNode } from './nodes.js';
import { actionsOf, kindOf, payoffOf, totalProbability } from './read-node.js';
import { TurnList, type Turns } from './turns.js';

/** A path with more steps than this is shown by its end alone. */
const MOST_STEPS_SHOWN = 24;

export interface SequenceGame extends SequencePayoffs {
  /** Player 1 is y. */
  readonly decisions: Pair<Decisions>;
  readonly turns: Turns;
}

/** A node on the way from the root, and the branch that is being walked. Only a decision node has actions. */
export interface Step {
  readonly actions: readonly string[] | undefined;
  readonly branch: number;
}

/** The tree has no sequence form, but its information sets may still name positions. */
export class ImperfectRecall extends Error {}

/** A node on the way from the root, and how play got there. */
interface Ancestor {
  readonly node: ChanceNode<unknown> | DecisionNode<unknown>;
  readonly first: number;
  readonly second: number;
  chance: number;
  /** A decision node has these actions, and `sequence` is the number of its first action's sequence. */
  actions: readonly string[] | undefined;
  sequence: number;
  /** These count the branches, and the characters of information sets, in this node and all those above it. */
  branches: number;
  characters: number;
  /** The branch that is being walked. */
  branch: number;
}

/** Walks a tree depth first, and holds only the ancestors of the current node. */
export function toSequenceForm(root: unknown, expand: (state: unknown) => unknown): SequenceGame {
  const players = [new DecisionIndex(1), new DecisionIndex(2)];
  const [leaves, turns] = [new Leaves(), new TurnList()];
  const above: Ancestor[] = [];
  let nodes = 0;

  function visit(state: unknown, first: number, second: number, chance: number): void {
    checkLimit('nodes', ++nodes);
    checkLimit('moves in one play', above.length);
    const { branches = 0, characters = 0 } = above[above.length - 1] ?? {};
    checkLimit('branches along one play', branches);
    checkLimit('characters in the information sets of one play', characters);
    const given = expand(state);
    const kind = kindOf(given);
    if (kind === 'payoff') {
      leaves.add(first, second, chance, payoffOf(given as PayoffNode));
      return;
    }
    const node = given as Ancestor['node'];
    const at: Ancestor = {
      node,
      first,
      second,
      chance,
      actions: undefined,
      sequence: 0,
      branches,
      characters,
      branch: -1,
    };
    if (kind === 'chance') enterChance(at, node as ChanceNode<unknown>);
    else enterDecision(at, node as DecisionNode<unknown>);
    above.push(at);
  }

  function enterChance(at: Ancestor, node: ChanceNode<unknown>): void {
    at.chance /= totalProbability(node);
    at.branches += node.chance.length;
  }

  function enterDecision(at: Ancestor, node: DecisionNode<unknown>): void {
    const names = actionsOf(node);
    const index = players[node.player - 1];
    const parent = node.player === 1 ? at.first : at.second;
    const set =
      node.infoset === undefined
        ? index.alone(pathOf(above), names, parent)
        : index.named(String(node.infoset), names, parent);
    turns.add(node.player, set, node.player === 1 ? at.second : at.first, at.chance);
    at.actions = index.actions[set];
    at.sequence = index.firstSequence(set);
    at.branches += names.length;
    at.characters += String(node.infoset ?? '').length;
  }

  function visitNext(at: Ancestor): void {
    const { node, actions, first, second, chance } = at;
    const k = ++at.branch;
    if (k === (actions ?? (node as ChanceNode<unknown>).chance).length) {
      above.pop();
    } else if (actions) {
      const { player, actions: successors } = node as DecisionNode<unknown>;
      const sequence = at.sequence + k;
      visit(successors[actions[k]], player === 1 ? sequence : first, player === 2 ? sequence : second, chance);
    } else {
      const { probability, next } = (node as ChanceNode<unknown>).chance[k];
      visit(next, first, second, chance * probability);
    }
  }

  try {
    visit(root, 0, 0, 1);
    while (above.length > 0) visitNext(above[above.length - 1]);
  } catch (error) {
    if (!(error instanceof NodeFault)) throw error;
    throw new (error instanceof RecallFault ? ImperfectRecall : InputError)(placed(above, error));
  }
  const [[ofFirst, rows], [ofSecond, cols]] = [players[0].finish(), players[1].finish()];
  return {
    ...leaves.payoffs(rows, cols),
    decisions: { x: ofSecond, y: ofFirst },
    turns: turns.finish([ofFirst.simplices, ofSecond.simplices], [rows, cols]),
  };
}

/** A fault's message, with the path to the current node. */
export function placed(above: readonly Step[], { message }: NodeFault): string {
  return `At ${above.length > 0 ? pathOf(above) : 'the root'}, ${message}`;
}

/** Writes the path to the current node, such as root/chance[2]/bet/call. */
export function pathOf(above: readonly Step[]): string {
  const hidden = above.length - MOST_STEPS_SHOWN;
  const shown = above.slice(hidden > 0 ? -3 : 0);
  const steps = shown.map(({ actions, branch }: Step): string => actions?.[branch] ?? `chance[${branch}]`);
  return [hidden > 0 ? `root/(${above.length - shown.length} moves)` : 'root', ...steps].join('/');
}
