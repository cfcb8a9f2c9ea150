import { levelsOf, type Treeplex } from '../../backend/treeplex.js';
import { cached } from '../../base/cached.js';
import { areEqual } from '../../base/equal.js';
import { quoted } from '../../input/checks.js';
import { checkLimit, NodeFault, RecallFault } from './limits.js';

/** One player's information sets, in the order of play. Simplex 0 is the empty sequence alone. */
export interface Decisions extends Treeplex {
  readonly names: readonly string[];
  readonly actions: readonly (readonly string[])[];
  readonly simplices: Uint32Array;
}

/** Numbers a player's sequences as the walk meets them. */
export class DecisionIndex {
  private readonly known = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly unnamed: number[] = [];
  readonly actions: (readonly string[])[] = [];
  /** Information sets with the same actions share one list. */
  private readonly lists = new Map<string, readonly string[]>();
  private readonly starts = [0, 1];
  private readonly parents = [-1];
  private characters = 0;

  constructor(private readonly player: 1 | 2) {}

  firstSequence(set: number): number {
    return this.starts[set + 1];
  }

  /** Returns the number of the named information set, which the player reaches by the sequence `parent`. */
  named(name: string, actions: string[], parent: number): number {
    const set = this.known.get(name);
    if (set === undefined) {
      this.known.set(name, this.names.length);
      return this.add(name, actions, parent);
    }
    const [before, owner] = [this.actions[set], (): string => `player ${this.player}'s information set '${name}'`];
    if (!areEqual(before, actions) && new Set([...before, ...actions]).size > Math.min(before.length, actions.length)) {
      throw new NodeFault(
        `${owner()} has the actions ${quoted(actions)} here, but ${quoted(before)} elsewhere. Give its nodes the same actions, or tell them apart in infoset.`,
      );
    }
    if (this.parents[set + 1] === parent) return set;
    throw new RecallFault(
      `the game has imperfect recall. Here ${owner()} comes ${this.after(parent)}, but elsewhere ${this.after(this.parents[set + 1])}. A player must remember all that it saw and did: put that in infoset. A name may stand for a position instead, if all nodes of that name have the same future.`,
    );
  }

  /** Adds an information set of one node. It is named by its path, with a number added if that name is taken. */
  alone(path: string, actions: string[], parent: number): number {
    this.unnamed.push(this.names.length);
    return this.add(path, actions, parent);
  }

  /** Sorts the information sets by level. Returns them, and the coordinate that each sequence gets. */
  finish(): [Decisions, coordinates: Uint32Array] {
    const { names, known, actions } = this;
    for (const set of this.unnamed) {
      while (known.has(names[set])) names[set] += ` #${set + 1}`;
      known.set(names[set], set);
    }
    const met = { starts: Uint32Array.from(this.starts), parents: Int32Array.from(this.parents) };
    const levels = levelsOf(met);
    const size = (k: number): number => met.starts[k + 1] - met.starts[k];
    // Within a level, runs of equal sizes let the processor predict the loops.
    const order = [...levels.keys()].sort((a: number, b: number): number => levels[a] - levels[b] || size(a) - size(b));
    const [starts, parents] = [new Uint32Array(order.length + 1), new Int32Array(order.length)];
    const [coordinates, simplices] = [new Uint32Array(met.starts[order.length]), new Uint32Array(order.length)];
    for (const [k, old] of order.entries()) {
      simplices[old] = k;
      starts[k + 1] = starts[k] + size(old);
      parents[k] = k === 0 ? -1 : coordinates[met.parents[old]];
      for (let a = 0; a < size(old); a++) coordinates[met.starts[old] + a] = starts[k] + a;
    }
    return [{ starts, parents, names, actions, simplices: simplices.slice(1) }, coordinates];
  }

  private add(name: string, actions: string[], parent: number): number {
    const end = this.starts[this.starts.length - 1] + actions.length;
    this.characters += name.length;
    checkLimit('actions of one player, over its information sets', end - 1);
    checkLimit("characters in one player's information sets", this.characters);
    this.actions.push(cached(this.lists, JSON.stringify(actions), (): string[] => actions));
    this.starts.push(end);
    this.parents.push(parent);
    return this.names.push(name) - 1;
  }

  private after(sequence: number): string {
    if (sequence === 0) return 'as its first move';
    const set = this.starts.findIndex((start: number): boolean => start > sequence) - 2;
    return `after it chose '${this.actions[set][sequence - this.firstSequence(set)]}' at '${this.names[set]}'`;
  }
}
