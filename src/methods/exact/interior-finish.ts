import type { Region } from '../../backend/region.js';
import type { Task } from '../../base/task.js';
import type { AffineGame } from '../../model/affine-game.js';
import { type ExactFinish, FREE_WORK } from '../../model/model.js';
import { type Evaluation, type Point, SIDES, type Side } from '../../model/point.js';
import { type Pieces, piecesOf } from '../../sets/pieces.js';
import type { WarmStart } from './interior-point.js';
import { type Prepared, prepare } from './interior-solve.js';
import { planFront } from './newton-front.js';
import { countNonzeros, sizeOf } from './newton-matrix.js';
import { frontStepWork, leastStepWork } from './newton-plan.js';
import { WASTE } from './waste.js';

/** With no bounds the conditions are linear, so one factorisation serves. */
export const TYPICAL_STEPS = { bounded: 25, free: 1 } as const;
/** A scalar multiply-add of the factorisation takes as long as this many of a gradient's. */
export const FACTOR_WORK: number = 3;
/** Scaling a game costs this much for each nonzero. */
const SCALING_WORK = 100;
/** An ordering waits until it may visit this many entries of its lists for each nonzero, which is enough for most. */
const AMPLE_VISITS = 80;
/** A visit costs `least` up to `cachedSize` rows. In larger games it misses the cache ever more often. */
const VISIT_WORK = { least: 20, most: 150, cachedSize: 2 ** 13 } as const;
/** An ordering gives up at this many times the work that can be afforded so far. */
const LOOK_AHEAD = 4;

/** What a family knows about its own games that helps the finish. */
export interface InteriorHints {
  /** The work that the finish may always spend. */
  readonly freeWork?: number;
  /** Turns an iterate into a start for the method, if the iterate is good enough to be one. */
  warmStart?(at: Evaluation): WarmStart | undefined;
}

/** Finishes a convex quadratic game over boxes and simplices by an interior-point method, once. */
export class InteriorFinish implements ExactFinish {
  readonly name = 'interior-point';
  readonly typicalWork: number = Infinity;
  exhausted = false;
  /** Whether the game has no bounds. That is found on demand, since most matrix games end by pivots before it matters. */
  private free: boolean | undefined;
  private readonly freeWork: number;
  private at!: Evaluation;
  private allowance = 0;
  /** Nonzeros counted so far, which may be too few: the count stops once they are too many to afford. */
  private nonzeros = 0;
  private counted = false;
  /** An ordering that gave up showed that a step's work is more than this. */
  private analysedUpTo = 0;
  /** Orderings that gave up are charged with this much work. */
  private wasted = 0;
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
    private readonly hints: InteriorHints = {},
  ) {
    this.freeWork = hints.freeWork ?? FREE_WORK;
  }

  begin(at: Evaluation, _gradients: number, worth: number): boolean {
    this.at = at;
    this.allowance = this.freeWork + worth * this.gradientWork;
    if (this.exhausted || !this.affords(this.prepared?.work ?? this.analysedUpTo)) return false;
    if (this.prepared) return true;
    const size = sizeOf(this.game);
    while (!this.counted) {
      if (!this.affords(leastStepWork(size, this.nonzeros))) return false;
      const most = 4 * (this.nonzeros + size);
      this.nonzeros = countNonzeros(this.game, most);
      this.counted = this.nonzeros <= most;
    }
    const { nonzeros } = this;
    const front = planFront(this.game, nonzeros);
    if (front) return this.affords(frontStepWork(front, size, nonzeros));
    return this.affords(leastStepWork(size, nonzeros)) && AMPLE_VISITS * nonzeros * visitWork(size) <= this.spare;
  }

  *solve(): Task<Point | undefined> {
    const { spare } = this;
    this.analysedUpTo = (LOOK_AHEAD * this.allowance) / (this.steps * FACTOR_WORK);
    this.prepared ??= yield* prepare(this.game, this.analysedUpTo, spare / visitWork(sizeOf(this.game)));
    if (!this.prepared) this.wasted += spare;
    if (!this.prepared || !this.affords(this.prepared.work)) return undefined;
    this.exhausted = true;
    return yield* this.prepared.solve(this.hints.warmStart?.(this.at));
  }

  /** The work that the next ordering may take. */
  private get spare(): number {
    return this.freeWork + WASTE * (this.allowance - this.freeWork) - this.wasted;
  }

  private get steps(): number {
    this.free ??= SIDES.every((side: Side): boolean => isFree(piecesOf(this.game.sets[side])));
    return this.free ? TYPICAL_STEPS.free : TYPICAL_STEPS.bounded;
  }

  private affords(stepWork: number): boolean {
    return SCALING_WORK * this.nonzeros + this.steps * FACTOR_WORK * stepWork <= this.allowance;
  }
}

function visitWork(size: number): number {
  const { least, most, cachedSize } = VISIT_WORK;
  return Math.min(least * Math.sqrt(Math.max(size / cachedSize, 1)), most);
}

function isFree({ lower, upper }: Pieces): boolean {
  return !lower.some(Number.isFinite) && !upper.some(Number.isFinite);
}
