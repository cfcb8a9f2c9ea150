import { zeros } from '../../backend/cpu/short-vectors.js';
import { dot, largest } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { loneSimplex } from '../../backend/treeplex.js';
import { InputError } from '../../base/errors.js';
import { finished, type Task } from '../../base/task.js';
import { BILINEAR } from '../../constants/curvature.js';
import type { ReadMatrix } from '../../input/copies.js';
import { entriesOf, readEntries } from '../../input/entries.js';
import { givenBy, readMatrix } from '../../input/matrix.js';
import type { LinearOperator, Matrix } from '../../input/types.js';
import { DenseGameFinish } from '../../methods/exact/dense-game-finish.js';
import { InteriorFinish } from '../../methods/exact/interior-finish.js';
import { SupportPivots } from '../../methods/exact/support-pivots.js';
import type { ExactFinish, Model, Payoffs, Restatement, SequenceForm, Viewpoint } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import type { Evaluation, Point } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import { readOperator } from '../../model/user-operator.js';
import { finestStep, modestPayoff, withMilderPayoffs } from '../../model/wrappers/milder-payoffs.js';
import { simplex } from '../../sets/simplex.js';
import type { Solution } from '../../solve/types.js';
import { AffineModel } from '../quadratic/affine-model.js';
import { checkColumnPayoff, withConstantSum } from './constant-sum.js';
import { maxEntropy } from './max-entropy.js';
import { onDemandModel } from './on-demand-model.js';
import { OperatorModel } from './operator-model.js';
import { AS_STRATEGIES, checkMagnitude, GAME_ACCURACY, STAKE_PER_DISTANCE } from './strategies.js';

/** A two-player zero-sum game. Its solution also has `row` and `column`. */
export interface MatrixGame extends Problem<Pick<MatrixGameSolution, 'row' | 'column'>> {
  readonly rows: number;
  readonly cols: number;
}

/** The solution of a `matrixGame`. */
export interface MatrixGameSolution extends Solution {
  /** The row player's strategy, the same array as `y`. */
  readonly row: Float64Array;
  /** The column player's strategy, the same array as `x`. */
  readonly column: Float64Array;
}

/** A simplex takes only one scale factor, so a matrix game has nothing to equilibrate. */
export class MatrixModel extends AffineModel implements Payoffs {
  readonly range: number;
  readonly accuracy: number = GAME_ACCURACY;
  private finest: number | undefined;
  private readonly offset: number;

  constructor(read: ReadMatrix) {
    const { matrix, offset, least, greatest } = read;
    const sets = { x: simplex(matrix.cols), y: simplex(matrix.rows) };
    const linear = { x: zeros(matrix.cols), y: zeros(matrix.rows) };
    super({ sets, coupling: matrix, rowPlayer: 'y', hessians: { x: 0, y: 0 }, linear }, BILINEAR);
    this.range = greatest - least;
    this.offset = offset;
    offer(this, {
      setUp: {
        recipe: ['matrix', read],
        restated: (view: Viewpoint) => this.restated(view),
        scanning: (): Model => onDemandModel(entriesOf(read), storedModel),
      },
      stopping: { payoffs: this },
      strategy: {
        exactFinishes: (onCpu: boolean, work: number): ExactFinish[] => this.exactFinishes(matrix, onCpu, work),
        mostEven: (at: Evaluation, room: number, isVertex: boolean): Task<Point | string> =>
          maxEntropy(matrix, Math.min(this.stakeAt(at), this.range), at, room, isVertex),
      },
      result: AS_STRATEGIES,
    });
  }

  override value(at: Evaluation): number {
    return this.offset + super.value(at);
  }

  get sequenceForm(): SequenceForm {
    const { game, sets } = this;
    return { game, treeplexes: { x: loneSimplex(sets.x.dimension), y: loneSimplex(sets.y.dimension) }, levels: 0 };
  }

  /** Each payoff's distance from the value counts by how likely it is, relative to the likeliest pair of strategies. */
  stakeAt({ x, y, field }: Evaluation): number {
    const { coupling } = this.game;
    const [value, likeliest, { cols, data }] = [dot(x, field.x), largest(x) * largest(y), coupling];
    const sparse = coupling.kind === 'sparse' ? coupling : undefined;
    const enough = (this.range * likeliest) / STAKE_PER_DISTANCE;
    let most = 0;
    for (let i = 0; i < y.length && most < enough; i++) {
      if (y[i] === 0) continue;
      const [first, end] = sparse ? [sparse.indptr[i], sparse.indptr[i + 1]] : [i * cols, (i + 1) * cols];
      for (let k = first; k < end; k++)
        most = Math.max(most, y[i] * x[sparse ? sparse.indices[k] : k - first] * Math.abs(data[k] - value));
    }
    if (most >= enough) return this.range;
    this.finest ??= finestStep(coupling);
    return Math.max((STAKE_PER_DISTANCE * most) / likeliest, this.finest);
  }

  get modest(): number {
    return modestPayoff(this.game.coupling);
  }

  /** The sparse interior-point method also serves a dense array that is mostly zeros. */
  private exactFinishes(matrix: StoredMatrix, onCpu: boolean, gradientWork: number): ExactFinish[] {
    if (this.range === 0) return [];
    const sparse = new InteriorFinish(this.game, gradientWork, false);
    if (matrix.kind === 'sparse') return [new SupportPivots(matrix, onCpu, gradientWork, Infinity), sparse];
    const dense = new DenseGameFinish(matrix, gradientWork);
    return [new SupportPivots(matrix, onCpu, gradientWork, dense.typicalWork), dense, sparse];
  }

  private restated(view: Viewpoint): Task<Restatement | undefined> {
    return finished(
      withMilderPayoffs(
        this.game.coupling,
        this.stakeAt.bind(this),
        view,
        (matrix: StoredMatrix): Task<MatrixModel> =>
          finished(new MatrixModel({ matrix, offset: this.offset, least: -matrix.largest, greatest: matrix.largest })),
      ),
    );
  }
}

/**
 * The zero-sum game f(x, y) = yᵀ·payoff·x on simplices.
 * @param payoff What the row player, y, wins from the column player, x.
 * @param columnPayoff What the column player wins. It is only checked: the two must add up to a constant.
 */
export function matrixGame(payoff: Matrix, columnPayoff: Matrix): MatrixGame;
/** The zero-sum game in which the row player, y, wins `payoff` from the column player, x: f(x, y) = yᵀ·payoff·x. */
export function matrixGame(payoff: Matrix | LinearOperator): MatrixGame;
export function matrixGame(payoff: Matrix | LinearOperator, second?: unknown, collection?: unknown): MatrixGame {
  // As the callback of map or Array.from, it also gets an index and perhaps the collection.
  const isCallback = typeof second === 'number' || (typeof second === 'string' && collection !== undefined);
  const model = modelFor(payoff, isCallback ? undefined : (second ?? undefined));
  const { x, y } = model.sets;
  // Copying the problem by spread syntax would take a noticeable share of a tiny game's time.
  return Object.assign(problemOf<MatrixGameSolution>('matrixGame', model), { rows: y.dimension, cols: x.dimension });
}

function modelFor(payoff: unknown, columnPayoff: unknown): Model {
  const onDemand = givenBy(payoff, 'entry');
  if (onDemand) {
    const source = readEntries('payoff', onDemand);
    return onDemandModel(columnPayoff === undefined ? source : withConstantSum(source, columnPayoff), storedModel);
  }
  const operator = readOperator('payoff', payoff);
  if (operator && columnPayoff !== undefined)
    throw new InputError('matrixGame takes no second argument beside an operator. Options go to solve.');
  if (operator) return new OperatorModel(operator);
  const read = readMatrix('payoff', payoff, true);
  if (columnPayoff !== undefined) checkColumnPayoff(read, columnPayoff);
  checkMagnitude(read.matrix.largest, read.least, read.greatest);
  return storedModel(read);
}

function storedModel(read: ReadMatrix): Model {
  return new MatrixModel(read);
}
