import type { Problem, Solution } from 'saddlepoint';
import { randomStream } from '../../src/base/random.js';

/** The ways in which a problem is written differently. None of them changes its answer. */
export interface Rewrites {
  /** The origin moves by up to 1e6 times a variable's range. */
  readonly shift?: boolean;
  /** f is multiplied by up to 1e±12. */
  readonly scale?: boolean;
  readonly units?: boolean;
  /** Infinite bounds are written as 1e9, 1e20 or 1e30. */
  readonly slack?: boolean;
  /** There are options that nobody takes, priced at 1e9 to 1e18. */
  readonly dear?: boolean;
  /** There are repeated rows, sums of rows and fixed variables. */
  readonly redundant?: boolean;
}

export interface Case {
  problem(): Problem;
  /** How far a solution is from right, in the plain problem's terms, where all numbers are of about size 1. */
  errorOf(solution: Solution): number;
}

/** Seeded random choices. */
export class Draw {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = randomStream(seed);
    for (let k = 0; k < 3; k++) this.random();
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.random());
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }

  wild(decades: number): number {
    return 10 ** (decades * (2 * this.random() - 1));
  }

  /** A coefficient. Halves and zeros give ties and degenerate vertices. */
  entry(): number {
    return this.chance(0.25) ? 0 : this.whole(-4, 4) / 2;
  }
}

export function list<T>(length: number, entry: (i: number) => T): T[] {
  return Array.from({ length }, (_: unknown, i: number): T => entry(i));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((sum: number, entry: number, i: number): number => sum + entry * b[i], 0);
}

export function column(matrix: readonly number[][], j: number): number[] {
  return matrix.map((row: number[]): number => row[j]);
}
