// This file walks a game of perfect information whose information sets name positions, so that many plays share each.
import { InputError } from '../../base/errors.js';
import { bothOf, type Pair, type Side } from '../../model/point.js';
import { DecisionIndex, type Decisions } from './decisions.js';
import { checkLimit, NodeFault } from './limits.js';
import type { ChanceNode, DecisionNode, PayoffNode } from './nodes.js';
import { actionsOf, kindOf, payoffOf, totalProbability } from './read-node.js';
import { pathOf, placed, type Step } from './walk.js';

/** This many nodes are walked again to confirm that nodes of one name have one future. After that the names are trusted. */
const MOST_CONFIRMED = 2 ** 20;

/** A leaf has a payoff, a chance node has probabilities, and a turn has a player and the first of its coordinates. */
export interface Position {
  /** These are places in the list of positions, all before this one. */
  readonly next: readonly number[];
  readonly payoff?: number;
  readonly probabilities?: readonly number[];
  readonly side?: Side;
  readonly first?: number;
}

export interface PositionGame {
  /** The root is the last. */
  readonly positions: readonly Position[];
  /** No simplex hangs from another, so a plan is a behaviour. */
  readonly decisions: Pair<Decisions>;
  /** Some nodes were taken to be the position that they are named after, with no look at their future. */
  readonly isTrusted: boolean;
}

interface Visit extends Step {
  readonly node: ChanceNode<unknown> | DecisionNode<unknown>;
  readonly stateKey: unknown;
  readonly name: string | undefined;
  readonly successors: readonly unknown[];
  readonly next: number[];
  /** This node, or one above it, has the name of a position that is already known. */
  readonly isRepeat: boolean;
  branch: number;
}

/** The result is undefined if nodes of one name have different futures. */
export function toPositions(
  root: unknown,
  expand: ((state: unknown) => unknown) | undefined,
): PositionGame | undefined {
  const players = { y: new DecisionIndex(1), x: new DecisionIndex(2) };
  const positions: Position[] = [];
  const [byState, byContents, byName] = [
    new Map<unknown, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
  ];
  const [above, open] = [[] as Visit[], new Set<string>()];
  let [repeats, isTrusted, isConsistent] = [0, false, true];

  function placeOf(contents: unknown, make: () => Position): number {
    const key = JSON.stringify(contents);
    if (!byContents.has(key)) byContents.set(key, positions.push(make()) - 1);
    checkLimit('positions', positions.length);
    return byContents.get(key) as number;
  }

  /** Returns the state's place, or undefined if its successors must be walked first. */
  function enter(state: unknown): number | undefined {
    const stateKey = expand ? keyOf(state) : state;
    if (byState.has(stateKey)) return byState.get(stateKey);
    checkLimit('moves in one play', above.length);
    const given = expand ? expand(state) : state;
    const kind = kindOf(given);
    if (kind === 'payoff') {
      const payoff = payoffOf(given as PayoffNode);
      return placeOf(payoff, (): Position => ({ next: [], payoff }));
    }
    const [node, turn] = [given as Visit['node'], kind === 'decision' ? (given as DecisionNode<unknown>) : undefined];
    const actions = turn && actionsOf(turn);
    if (!turn) totalProbability(node as ChanceNode<unknown>);
    const name = turn?.infoset === undefined ? undefined : `${turn.player} ${turn.infoset}`;
    const known = name === undefined ? undefined : byName.get(name);
    const isRepeat = known !== undefined || above.at(-1)?.isRepeat === true;
    if (isRepeat && expand && ++repeats > MOST_CONFIRMED && known !== undefined) {
      isTrusted = true;
      return known;
    }
    // A position cannot be its own future.
    if (name !== undefined && open.size === open.add(name).size) isConsistent = false;
    const successors =
      actions?.map((action: string): unknown => turn?.actions[action]) ??
      (node as ChanceNode<unknown>).chance.map(({ next }) => next);
    above.push({ node, stateKey, name, actions, successors, next: [], isRepeat, branch: -1 });
    return undefined;
  }

  function leave({ node, stateKey, name, actions, next }: Visit): number {
    const place = actions
      ? placeOfTurn(node as DecisionNode<unknown>, actions, next)
      : placeOfChance(node as ChanceNode<unknown>, next);
    if (stateKey !== undefined) byState.set(stateKey, place);
    if (name === undefined) return place;
    isConsistent &&= (byName.get(name) ?? place) === place;
    byName.set(name, place);
    open.delete(name);
    return place;
  }

  function placeOfChance(node: ChanceNode<unknown>, next: number[]): number {
    const total = totalProbability(node);
    const probabilities = node.chance.map(({ probability }): number => probability / total);
    return placeOf([probabilities, next], (): Position => ({ next, probabilities }));
  }

  function placeOfTurn({ player, infoset }: DecisionNode<unknown>, actions: readonly string[], next: number[]): number {
    const moves = actions.map((action: string, a: number): string => `${next[a]} ${action}`).sort();
    return placeOf([player, infoset === undefined ? null : String(infoset), moves], (): Position => {
      const side = player === 1 ? 'y' : 'x';
      // A second position of one name ends the walk, so it needs no set.
      if (byName.has(`${player} ${infoset}`) && infoset !== undefined) return { next };
      const index = players[side];
      const set =
        infoset === undefined
          ? index.alone(pathOf(above), [...actions], 0)
          : index.named(String(infoset), [...actions], 0);
      return { next, side, first: index.firstSequence(set) };
    });
  }

  try {
    for (let place = enter(root); above.length > 0 && isConsistent; ) {
      const at = above[above.length - 1];
      if (place !== undefined) at.next.push(place);
      place = ++at.branch < at.successors.length ? enter(at.successors[at.branch]) : leave(above.pop() as Visit);
    }
  } catch (error) {
    if (!(error instanceof NodeFault)) throw error;
    throw new InputError(placed(above, error));
  }
  if (!isConsistent) return undefined;
  const finished = bothOf((side: Side) => players[side].finish());
  return {
    positions: positions.map(
      (at: Position): Position => (at.side ? { ...at, first: finished[at.side][1][at.first as number] } : at),
    ),
    decisions: { x: finished.x[0], y: finished.y[0] },
    isTrusted,
  };
}

/** A text that only equal states share. The result is undefined for a state that is not plain data. */
function keyOf(state: unknown): string | undefined {
  const keyWithin = (part: unknown, depth: number): string | undefined => {
    if (typeof part === 'function' || typeof part === 'symbol' || depth > 16) return undefined;
    if (typeof part !== 'object' || part === null)
      return typeof part === 'string' ? JSON.stringify(part) : `${typeof part}:${part}`;
    const isList = Array.isArray(part) || ArrayBuffer.isView(part);
    if (!isList && Object.getPrototypeOf(part) !== Object.prototype) return undefined;
    let key = isList ? '[' : '{';
    for (const [name, value] of Object.entries(part)) {
      const inner = keyWithin(value, depth + 1);
      if (inner === undefined) return undefined;
      key += `${JSON.stringify(name)}${inner},`;
    }
    return `${key}}`;
  };
  return keyWithin(state, 0);
}
