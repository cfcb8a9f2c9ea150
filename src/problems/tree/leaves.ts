import type { StoredSparse } from '../../backend/matrix.js';
import { samplingStride } from '../../certificates/coarse-gap.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { complete } from '../../task.js';

/** Blocks double up to this length. None is ever copied, so the peak is what they hold. */
const LONGEST_BLOCK = 2 ** 18;

interface Block {
  readonly sequences: Uint32Array;
  /** Each leaf's chance, then its payoff. */
  readonly numbers: Float64Array;
  used: number;
}

/** What player 1 wins: offset + yᵀ·matrix·x, for realisation plans y of player 1 and x of player 2. */
export interface SequencePayoffs {
  readonly matrix: StoredSparse;
  readonly offset: number;
  readonly range: number;
  /** Some of the payoffs, less the offset. */
  readonly sample: Float64Array;
}

/** The leaves that chance allows. */
export class Leaves {
  private readonly blocks: Block[] = [];
  private least = Infinity;
  private greatest = -Infinity;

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
    this.greatest = Math.max(this.greatest, payoff);
  }

  /** Given the row and the column of each sequence. */
  payoffs(rows: Uint32Array, cols: Uint32Array): SequencePayoffs {
    const { least, greatest, blocks } = this;
    // A large part that all payoffs share would drown their differences.
    const offset = Math.min(Math.max(0, least), greatest);
    const entries = (visit: Visit): undefined => {
      for (const { sequences, numbers, used } of blocks) {
        for (let k = 0; k < used; k += 2)
          if (numbers[k + 1] !== offset)
            visit(rows[sequences[k]], cols[sequences[k + 1]], numbers[k] * (numbers[k + 1] - offset));
      }
    };
    const stride = 2 * samplingStride(blocks.reduce((count: number, { used }: Block): number => count + used / 2, 0));
    const sample: number[] = [];
    for (const { numbers, used } of blocks) for (let k = 1; k < used; k += stride) sample.push(numbers[k] - offset);
    return {
      sample: Float64Array.from(sample),
      matrix: complete(assembleSparse(rows.length, cols.length, entries)),
      offset,
      range: greatest - least,
    };
  }
}
