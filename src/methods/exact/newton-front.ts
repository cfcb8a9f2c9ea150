import { byColumns } from '../../backend/cpu/placement.js';
import { denseRow, isDiagonal, type StoredMatrix } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { forEachNonzero, isWorthDense } from '../../linalg/assemble.js';
import { type DelayedUpdates, withDelayedUpdates } from '../../linalg/delayed-updates.js';
import { eliminateFront, KERNEL_SPEED, type PivotRule, queueElimination } from '../../linalg/front.js';
import type { Ldl } from '../../linalg/sparse-ldl.js';
import { TriangularFactor } from '../../linalg/triangular-factor.js';
import type { AffineGame } from '../../model/affine-game.js';
import { OTHER, SIDES, type Side } from '../../model/point.js';
import { addCoupled, partsOf, sizeOf, upperEntries } from './newton-matrix.js';

/** Describes the dense factorisation of a game's Newton matrix. */
export interface FrontPlan {
  /** This player's Hessian is diagonal, so its rows are eliminated first and need no place in the front. */
  readonly outer: Side | undefined;
  readonly size: number;
  /** The Float64s of the front and of its factor. */
  readonly entries: number;
  /** The time of one factorisation, in scalar multiply-adds. */
  readonly work: number;
}

/** Plans one front for a game with this many nonzeros. The result is undefined if they would leave it mostly empty. */
export function planFront(game: AffineGame, nonzeros: number): FrontPlan | undefined {
  const { sets, hessians } = game;
  const [outer]: (Side | undefined)[] = SIDES.filter((side: Side): boolean => {
    const hessian = hessians[side];
    return typeof hessian === 'number' || (hessian.kind === 'sparse' && isDiagonal(hessian));
  }).sort((a: Side, b: Side): number => sets[b].dimension - sets[a].dimension);
  const outside = outer ? sets[outer].dimension : 0;
  const size = sizeOf(game) - outside;
  if (!isWorthDense(nonzeros, outside + size / 2, size)) return undefined;
  return { outer, size, entries: 1.5 * size ** 2, work: ((outside / 2 + size / 6) * size ** 2) / KERNEL_SPEED };
}

/** Factorises a game's Newton matrix as one dense front, which it fills straight from the game's own matrices. */
export class NewtonFront implements Ldl {
  private readonly factor: TriangularFactor;
  private readonly outerPivots: Float64Array;
  /** The front holds the matrix's rows from this one on. */
  private readonly first: number;

  constructor(
    private readonly game: AffineGame,
    private readonly plan: FrontPlan,
  ) {
    this.factor = TriangularFactor.dense(plan.size);
    this.outerPivots = new Float64Array(sizeOf(game) - plan.size);
    this.first = plan.outer === 'x' ? game.sets.x.dimension : 0;
  }

  factorise(diagonal: Float64Array, accept: PivotRule): Task<boolean> {
    const { size } = this.plan;
    const work = (front: DelayedUpdates): Task<boolean> => this.factoriseIn(front, diagonal, accept);
    return withDelayedUpdates(size, size, work, this.plan.work <= 2 ** 20);
  }

  *solve(v: Float64Array): Task<void> {
    const { game, outerPivots } = this;
    const { outer } = this.plan;
    if (!outer) return yield* this.factor.solve(v);
    const { [outer]: outside, [OTHER[outer]]: inside } = partsOf(game, v);
    const divided = (entry: number, i: number): number => entry / outerPivots[i];
    addCoupled(game, OTHER[outer], inside, -1, outside.map(divided));
    yield;
    yield* this.factor.solve(inside);
    addCoupled(game, outer, outside, -1, inside);
    outside.set(outside.map(divided));
  }

  private *factoriseIn(front: DelayedUpdates, diagonal: Float64Array, accept: PivotRule): Task<boolean> {
    const { game, first } = this;
    const { outer, size } = this.plan;
    const { floats, width } = front;
    const sign = outer === 'x' ? -1 : 1;
    const put = (i: number, j: number, value: number): void => {
      floats[i * width + j] = sign * value;
    };
    yield* (outer ? forEachNonzero(game.hessians[OTHER[outer]], 0, put) : upperEntries(game)(put)) ?? [];
    for (let i = 0; i < size; i++) floats[i * width + i] = diagonal[first + i];
    if (outer && !(yield* this.eliminateOuter(front, outer, diagonal, accept))) return false;
    const inFront: PivotRule = (pivot: number, i: number): number => accept(pivot, first + i);
    if (!(yield* eliminateFront(front, { rows: size, cols: size }, inFront))) return false;
    yield* this.factor.fromFront(front, 0, size);
    return true;
  }

  private *eliminateOuter(
    front: DelayedUpdates,
    outer: Side,
    diagonal: Float64Array,
    accept: PivotRule,
  ): Task<boolean> {
    const { outerPivots: pivots } = this;
    const { size } = this.plan;
    const lineOf = yield* linesOf(this.game.coupling, outer !== this.game.rowPlayer);
    const [first, whole] = [outer === 'x' ? 0 : size, { from: 0, to: size }];
    for (let i = 0; i < pivots.length; i++) {
      pivots[i] = accept(diagonal[first + i], first + i);
      if (Number.isNaN(pivots[i])) return false;
      front.floats.set(lineOf(i), front.row);
      queueElimination(front, pivots[i], whole, size);
      if (front.isFull || i === pivots.length - 1) yield* front.apply(whole);
    }
    return true;
  }
}

/** Returns a reader of a matrix's rows, or of its columns. Each call may overwrite the last one's result. */
function* linesOf(matrix: StoredMatrix, transposed: boolean): Task<(i: number) => Float64Array> {
  const { rows, cols, data } = matrix;
  const line = new Float64Array(transposed ? rows : cols);
  if (!transposed || matrix.kind === 'sparse') {
    const byLines = transposed && matrix.kind === 'sparse' ? yield* byColumns(matrix).get() : matrix;
    return (i: number): Float64Array => denseRow(byLines, i, line);
  }
  return (j: number): Float64Array => {
    for (let i = 0; i < rows; i++) line[i] = data[i * cols + j];
    return line;
  };
}
