import type { Region } from '../../backend/region.js';
import type { Task } from '../../base/task.js';
import type { AffineGame } from '../../model/affine-game.js';
import { type ExactFinish, FREE_WORK } from '../../model/model.js';
import { type Evaluation, type Point, SIDES, type Side } from '../../model/point.js';
import { type Pieces, piecesOf } from '../../sets/pieces.js';
import { MOST_FACTOR_ENTRIES, type Prepared, prepare } from './interior-solve.js';
import { NewtonSystem } from './newton-system.js';

/** With no bounds the conditions are linear, and further steps only refine the first. */
export const TYPICAL_STEPS = { bounded: 25, free: 3 } as const;
/** A multiply-add of the factorisation, which has no SIMD, in plain ones. */
export const FACTOR_WORK: number = 3;
/** Scaling, assembling and ordering, for each nonzero. */
const SET_UP_WORK = 4000;
/** An ordering gives up at this many times the work that can be afforded so far. */
const LOOK_AHEAD = 4;
/** A forecast of the gradients still needed is trusted up to this many times those taken, once there are enough to go by. */
const MOST_TRUST = 8;
const FULLY_TRUSTED_FROM = 128;

/** Finishes a convex quadratic game over boxes and simplices by an interior-point method, once. */
export class InteriorFinish implements ExactFinish {
  readonly name = 'interior-point';
  readonly typicalWork: number = Infinity;
  exhausted = false;
  /** Whether the game has no bounds. That is found on demand, since most matrix games end by pivots before it matters. */
  private free: boolean | undefined;
  private allowance = 0;
  /** Nonzeros counted so far, which may be too few: the count stops once they are too many to afford. */
  private nonzeros = 0;
  private counted = false;
  /** An ordering that gave up showed that a step's work is more than this. */
  private analysedUpTo = 0;
  private prepared: Prepared | undefined;

  static fits({ sets }: AffineGame): boolean {
    return [...sets.x.regions, ...sets.y.regions].every(
      ({ kind }: Region): boolean => kind === 'box' || kind === 'slice',
    );
  }

  constructor(
    private readonly game: AffineGame,
    private readonly gradientWork: number,
    readonly needsNoIterate: boolean,
    private readonly freeWork: number = FREE_WORK,
  ) {}

  begin(_at: Evaluation, gradients: number, expected: number): boolean {
    this.allowance = this.freeWork + gradientsAtStake(gradients, expected) * this.gradientWork;
    if (this.exhausted || !this.affords(this.prepared?.work ?? this.analysedUpTo)) return false;
    if (this.prepared) return true;
    const size = this.game.sets.x.dimension + this.game.sets.y.dimension;
    const affordable = (): boolean =>
      this.nonzeros <= MOST_FACTOR_ENTRIES &&
      this.affords(NewtonSystem.leastWork(size, this.nonzeros), SET_UP_WORK * this.nonzeros);
    while (!this.counted && affordable()) {
      const most = 4 * (this.nonzeros + size);
      this.nonzeros = countNonzeros(this.game, most);
      this.counted = this.nonzeros <= most;
    }
    return affordable();
  }

  *solve(): Task<Point | undefined> {
    this.analysedUpTo = (LOOK_AHEAD * this.allowance) / (this.steps * FACTOR_WORK);
    this.prepared ??= yield* prepare(this.game, this.analysedUpTo);
    if (!this.prepared || !this.affords(this.prepared.work)) return undefined;
    this.exhausted = true;
    return yield* this.prepared.solve();
  }

  private get steps(): number {
    this.free ??= SIDES.every((side: Side): boolean => isFree(piecesOf(this.game.sets[side])));
    return this.free ? TYPICAL_STEPS.free : TYPICAL_STEPS.bounded;
  }

  private affords(stepWork: number, setUp = 0): boolean {
    return setUp + this.steps * FACTOR_WORK * stepWork <= this.allowance;
  }
}

/** What a finish may cost: as many gradients as were taken or, within reason, as are still expected. */
export function gradientsAtStake(taken: number, expected: number): number {
  return Math.max(taken, Math.min(expected, MOST_TRUST * taken * Math.min(taken / FULLY_TRUSTED_FROM, 1)));
}

function isFree({ lower, upper }: Pieces): boolean {
  return !lower.some(Number.isFinite) && !upper.some(Number.isFinite);
}

/** Counts the nonzeros in one half of the symmetric Newton matrix, and stops soon after `most`. */
function countNonzeros({ coupling, hessians }: AffineGame, most: number): number {
  let count = 0;
  for (const matrix of [coupling, hessians.x, hessians.y]) {
    const data = typeof matrix === 'number' ? [] : matrix.data;
    for (let k = 0; k < data.length && count <= most; k++) if (data[k] !== 0) count += matrix === coupling ? 1 : 1 / 2;
  }
  return count;
}
