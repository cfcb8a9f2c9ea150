import type { Side } from '../../model/point.js';

/** The decision nodes of a tree in depth-first order, which say how likely each information set is to be reached. */
export interface Turns {
  /** Each node's simplex, doubled, plus 1 if player 2 moves there. */
  readonly simplices: Uint32Array;
  /** The opponent's last choice on the way to the node, as a coordinate. */
  readonly others: Uint32Array;
  /** The node's probability under chance. */
  readonly chances: Float64Array;
}

export function sideOfTurn({ simplices }: Turns, turn: number): Side {
  return simplices[turn] & 1 ? 'x' : 'y';
}

/** Collects the turns as the walk meets them. */
export class TurnList {
  private sets = new Uint32Array(16);
  private others = new Uint32Array(16);
  private chances = new Float64Array(16);
  private count = 0;

  add(player: 1 | 2, set: number, other: number, chance: number): void {
    if (this.count === this.sets.length) this.grow();
    this.sets[this.count] = 2 * set + player - 1;
    this.others[this.count] = other;
    this.chances[this.count++] = chance;
  }

  /** Renumbers the turns, given each player's simplex for each set and coordinate for each sequence. */
  finish(simplices: readonly Uint32Array[], coordinates: readonly Uint32Array[]): Turns {
    const [sets, others] = [this.sets.subarray(0, this.count), this.others.subarray(0, this.count)];
    for (let turn = 0; turn < sets.length; turn++) {
      const mover = sets[turn] & 1;
      others[turn] = coordinates[1 - mover][others[turn]];
      sets[turn] = 2 * simplices[mover][sets[turn] >> 1] + mover;
    }
    return { simplices: sets, others, chances: this.chances.subarray(0, this.count) };
  }

  private grow(): void {
    const length = Math.ceil(1.5 * this.count);
    const [sets, others, chances] = [new Uint32Array(length), new Uint32Array(length), new Float64Array(length)];
    sets.set(this.sets);
    others.set(this.others);
    chances.set(this.chances);
    [this.sets, this.others, this.chances] = [sets, others, chances];
  }
}
