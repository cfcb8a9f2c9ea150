import type { StoredSparse } from '../../backend/matrix.js';
import { complete } from '../../base/task.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';

/** Blocks double up to this length. None is ever copied, so memory peaks at what they hold. */
const LONGEST_BLOCK = 2 ** 18;

/** Subtracting one payoff from another that is this many times larger hardly changes the larger. */
const FAR_LARGER = 16;

interface Block {
  readonly sequences: Uint32Array;
  /** Holds each leaf's probability under chance, and then its payoff. */
  readonly numbers: Float64Array;
  used: number;
}

/** Player 1 wins offset + yᵀ·matrix·x, for realisation plans y of player 1 and x of player 2. */
export interface SequencePayoffs {
  readonly matrix: StoredSparse;
  readonly offset: number;
  /** The matrix holds each payoff less this. */
  readonly shared: number;
  readonly range: number;
}

/** Collects the leaves that have a positive probability under chance. */
export class Leaves {
  private readonly blocks: Block[] = [];
  private least = Infinity;
  private greatest = -Infinity;
  /** The payoff of least magnitude. */
  private nearest = Infinity;

  add(first: number, second: number, chance: number, payoff: number): void {
    if (chance === 0) return;
    let block = this.blocks.at(-1);
    if (!block || block.used === block.numbers.length) {
      const length = Math.min(2 * (block?.used ?? 8), LONGEST_BLOCK);
      block = { sequences: new Uint32Array(length), numbers: new Float64Array(length), used: 0 };
      this.blocks.push(block);
    }
    block.sequences[block.used] = first;
    block.numbers[block.used++] = chance;
    block.sequences[block.used] = second;
    block.numbers[block.used++] = payoff;
    this.least = Math.min(this.least, payoff);
    if (Math.abs(payoff) < Math.abs(this.nearest)) this.nearest = payoff;
    this.greatest = Math.max(this.greatest, payoff);
  }

  /** Builds the payoff matrix, given the row or the column of each sequence. */
  payoffs(rows: Uint32Array, cols: Uint32Array): SequencePayoffs {
    const { least, greatest, blocks } = this;
    const shared = this.sharedPart();
    let unavoidable = 0;
    const entries = (visit: Visit): undefined => {
      unavoidable = 0;
      for (const { sequences, numbers, used } of blocks) {
        for (let k = 0; k < used; k += 2) {
          const [row, col] = [rows[sequences[k]], cols[sequences[k + 1]]];
          const entry = numbers[k] * (numbers[k + 1] - shared);
          // A leaf that chance reaches before anyone has moved is a constant of the game.
          if (row === 0 && col === 0) unavoidable += entry;
          else if (entry !== 0) visit(row, col, entry);
        }
      }
    };
    const matrix = complete(assembleSparse(rows.length, cols.length, entries));
    return { matrix, offset: shared + unavoidable, shared, range: greatest - least };
  }

  /** Returns an offset that the payoffs share, which would swamp their differences. Far larger payoffs are ignored. */
  private sharedPart(): number {
    const { nearest } = this;
    for (const { numbers, used } of this.blocks) {
      for (let k = 1; k < used; k += 2) if (numbers[k] / nearest < 0 && numbers[k] / nearest > -FAR_LARGER) return 0;
    }
    return nearest;
  }
}
