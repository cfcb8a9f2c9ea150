import { finished, type Task } from '../../base/task.js';
import { KERNEL_SPEED } from '../../linalg/front.js';
import type { FactorLimits } from '../../linalg/minimum-degree.js';
import { type Ldl, SparseLdl } from '../../linalg/sparse-ldl.js';
import { findSupernodes } from '../../linalg/supernodes.js';
import type { AffineGame } from '../../model/affine-game.js';
import { type FrontPlan, NewtonFront, planFront } from './newton-front.js';
import { countNonzeros, sizeOf, upperEntries } from './newton-matrix.js';

/** A factor may always take 2²⁵ Float64s, and four for each nonzero of a larger game, for as long as a heap can hold it. */
const FACTOR_ENTRIES = { always: 2 ** 25, perNonzero: 4, most: 2 ** 29 } as const;

/** Says how a game's Newton matrix is to be factorised. That depends only on where its nonzeros are. */
export interface NewtonPlan {
  /** The time of a factorisation and the solves that go with it, in scalar multiply-adds. */
  readonly work: number;
  /** Makes the factorisation for the game in any scaling. */
  build(scaled: AffineGame): Task<Ldl>;
}

/** Plans one front for a dense game, and orders a sparse one. The result is undefined if the factor is too large. */
export function* planNewton(game: AffineGame, most: Omit<FactorLimits, 'entries'>): Task<NewtonPlan | undefined> {
  const [size, nonzeros] = [sizeOf(game), countNonzeros(game, Infinity)];
  const { always, perNonzero } = FACTOR_ENTRIES;
  const entries = Math.min(Math.max(always, perNonzero * nonzeros), FACTOR_ENTRIES.most);
  yield;
  const front = planFront(game, nonzeros);
  if (front) {
    const build = (scaled: AffineGame): Task<Ldl> => finished(new NewtonFront(scaled, front));
    return front.entries > entries ? undefined : { work: frontStepWork(front, size, nonzeros), build };
  }
  const pattern = yield* findSupernodes(size, upperEntries(game), { ...most, entries });
  return (
    pattern && {
      work: pattern.work + solvingWork(size, pattern.entries + 2 * nonzeros),
      build: (scaled: AffineGame): Task<Ldl> => SparseLdl.of(pattern, upperEntries(scaled)),
    }
  );
}

/** Returns a plan's `work` for one front. Its solves take their products with the game's matrices in SIMD. */
export function frontStepWork(front: FrontPlan, size: number, nonzeros: number): number {
  return front.work + solvingWork(size, front.size ** 2 / 2 + (3 * nonzeros) / KERNEL_SPEED);
}

/** Returns what a plan's `work` would be with no fill, and the nonzeros spread evenly. */
export function leastStepWork(size: number, nonzeros: number): number {
  return nonzeros ** 2 / (2 * size * KERNEL_SPEED) + solvingWork(size, (3 * nonzeros) / KERNEL_SPEED);
}

function solvingWork(size: number, entries: number): number {
  return 10 * entries + 150 * size;
}
