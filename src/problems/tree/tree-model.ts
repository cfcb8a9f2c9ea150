import { unitNear } from '../../backend/cpu/operand.js';
import { concatenated, entrywise, scaled } from '../../backend/cpu/vectors.js';
import type { StoredMatrix, StoredSparse } from '../../backend/matrix.js';
import { levelsOf, type Treeplex } from '../../backend/treeplex.js';
import { finished, Lazy, type Task } from '../../base/task.js';
import { BILINEAR } from '../../constants/curvature.js';
import { equilibrate } from '../../constants/equilibration.js';
import { InteriorFinish } from '../../methods/exact/interior-finish.js';
import type { WarmStart } from '../../methods/exact/interior-point.js';
import { type AffineGame, scaledGame } from '../../model/affine-game.js';
import { Evaluator } from '../../model/evaluator.js';
import type {
  ChangeOfVariables,
  ExactFinish,
  Model,
  Payoffs,
  Restatement,
  SequenceForm,
  Viewpoint,
} from '../../model/model.js';
import { offer } from '../../model/parts.js';
import {
  bothOf,
  copyPoint,
  type Evaluation,
  filledPoint,
  mapPoint,
  OTHER,
  type Pair,
  type Point,
  type Side,
} from '../../model/point.js';
import { finestStep, modestPayoff, withMilderPayoffs } from '../../model/wrappers/milder-payoffs.js';
import { type Bounds, boundsOf, lagrangian } from '../../model/wrappers/multipliers.js';
import type { ConvexSet } from '../../sets/set.js';
import { AffineModel } from '../quadratic/affine-model.js';
import type { FreeGame } from './locks.js';
import { asPolyhedron, bestResponse, plansOf } from './plans.js';
import { ROUNDS, SequencePlay } from './sequence-play.js';
import { byAction, PLAYERS } from './strategies.js';
import type { SequenceGame } from './walk.js';

/** On poker and dice, CFR's gradients take a fifth of their estimated cost, and the finish takes four times its own. */
const GRADIENT_SHARE = 1 / 20;
/** A finish may always spend this much work, which is enough to solve Leduc poker exactly. */
const TEXTBOOK_WORK = 2 ** 25;

/** A warm start keeps this many times its relative gap from the bounds. With a wider margin it is no better than a cold one. */
const MARGIN = { perGap: 10, widest: 1e-2 };

/** With this factor the stake of poker or dice, where most hands win little, is the whole range. */
const STAKE_PER_SPREAD = 32;

/** The model of a tree in which `locks` fixes the play at some information sets. */
export function treeModel(form: SequenceGame, locks: Point): Model {
  const playable = new SequencePlay(form, locks, treeModel);
  return new TreeModel(playable, playable.free);
}

/** A tree's free choices in sequence form: f = offset + yᵀ·matrix·x, with player 1 as y. */
class TreeModel extends AffineModel implements Payoffs {
  readonly range: number;
  readonly accuracy: number = 1e-5;
  readonly sequenceForm: SequenceForm;
  private readonly offset: number;
  private readonly decisions: Pair<Treeplex>;
  /** The size of the payoffs. The flow constraints are multiplied by it, so that the payoffs' units change nothing. */
  private readonly unit: number;
  private finest: number | undefined;
  private polyhedra: AffineGame | undefined;
  private readonly relaxed = new Lazy(this.relax(equilibrate));

  constructor(
    readonly playable: SequencePlay,
    private readonly form: FreeGame,
  ) {
    const { matrix, offset, range, choices: decisions } = form;
    const sets = bothOf((side: Side): ConvexSet => plansOf(decisions[side]));
    const linear = { x: new Float64Array(matrix.cols), y: new Float64Array(matrix.rows) };
    super({ sets, coupling: matrix, rowPlayer: 'y', hessians: { x: 0, y: 0 }, linear }, BILINEAR);
    [this.range, this.offset, this.decisions] = [range, offset, decisions];
    this.unit = unitNear(matrix.largest || 1);
    offer(this, {
      setUp: {
        recipe: ['tree', playable.form, playable.locks],
        rescaled: () => this.relaxed.get(),
        projectable: () => this.relax(({ sets }: AffineGame): Task<Point> => finished(filledPoint(sets, 1))),
        restated: (view: Viewpoint) => this.restated(view),
      },
      stopping: { payoffs: this },
      strategy: {
        preferredMethod: 'cfr',
        exactFinishes: this.exactFinishes.bind(this),
        sensible: (at: Evaluation, gap: number, room: number): Task<Point | undefined> =>
          playable.sensible(at, gap / (Math.min(this.stakeAt(at), range) || 1), room),
      },
      result: {
        fields(solution: Point & { readonly status?: string }): object {
          const behaviours = playable.behavioursAt(solution, ROUNDS[solution.status === 'converged' ? 'full' : 'few']);
          return { strategies: PLAYERS.map((side: Side) => byAction(playable.decisions[side], behaviours[side])) };
        },
        pointFromFields: ({ strategies }: Readonly<Record<string, unknown>>): Point | undefined =>
          strategies === undefined ? undefined : playable.plansOf(strategies),
      },
    });
    this.sequenceForm = {
      game: this.game,
      treeplexes: decisions,
      levels: (levelsOf(decisions.x).at(-1) ?? 0) + (levelsOf(decisions.y).at(-1) ?? 0),
    };
  }

  override value(at: Evaluation): number {
    return this.offset + super.value(at);
  }

  /** A payoff counts by how uncertain the players' choices leave it. One that is never or always reached is not at stake. */
  stakeAt({ x, y }: Evaluation): number {
    const { matrix } = this.form;
    const { indptr, indices, data } = matrix;
    let total = 0;
    for (let i = 0; i < y.length; i++) {
      for (let k = indptr[i]; y[i] > 0 && k < indptr[i + 1]; k++) {
        const reach = y[i] * x[indices[k]];
        total += reach * (1 - reach) * Math.abs(data[k]);
      }
    }
    this.finest ??= finestStep(matrix);
    return Math.max(STAKE_PER_SPREAD * total, this.finest);
  }

  get modest(): number {
    return modestPayoff(this.form.matrix);
  }

  private restated(view: Viewpoint): Task<Restatement | undefined> {
    const { form } = this;
    return finished(
      withMilderPayoffs(
        form.matrix,
        this.stakeAt.bind(this),
        view,
        (milder: StoredMatrix): Task<TreeModel> =>
          finished(new TreeModel(this.playable, { ...form, matrix: milder as StoredSparse })),
      ),
    );
  }

  private exactFinishes(onCpu: boolean, work: number): ExactFinish[] {
    const { playable } = this;
    if (this.range === 0) return [];
    if (playable.hasPerfectInformation) {
      const solve = (): Task<Point> => finished(playable.subgamePerfectPlans);
      return [
        { name: 'backward-induction', needsNoIterate: true, typicalWork: work, begin: (): boolean => true, solve },
      ];
    }
    const hints = { freeWork: TEXTBOOK_WORK, warmStart: this.warmStart.bind(this) };
    return [new InteriorFinish(this.overPolyhedra, GRADIENT_SHARE * work, onCpu, hints)];
  }

  private get overPolyhedra(): AffineGame {
    this.polyhedra ??= {
      ...this.game,
      sets: bothOf((side: Side): ConvexSet => asPolyhedron(this.decisions[side], this.unit)),
    };
    return this.polyhedra;
  }

  /** At an equilibrium, a flow's multiplier is what its player can gain from there on. */
  private withMultipliers(at: Evaluation): Point {
    return bothOf((side: Side): Float64Array => {
      const gains = bestResponse(this.decisions[OTHER[side]], at.field[OTHER[side]]);
      return concatenated(at[side], scaled(-1 / this.unit, gains));
    });
  }

  private warmStart(at: Evaluation): WarmStart | undefined {
    const gap = this.sets.x.descent(at.x, at.field.x) + this.sets.y.descent(at.y, at.field.y);
    const margin = (MARGIN.perGap * gap) / Math.min(this.stakeAt(at), this.range);
    return margin > 0 && margin < MARGIN.widest ? { point: this.withMultipliers(at), margin } : undefined;
  }

  /** Methods that project get nonnegative plans with multipliers for the flow constraints. */
  private *relax(scalingOf: (game: AffineGame) => Task<Point>): Task<ChangeOfVariables> {
    const { sets } = this.overPolyhedra;
    const bounds = bothOf((side: Side): Bounds => boundsOf(sets[side].dimension, sets[side].rows));
    const game = yield* lagrangian(this.overPolyhedra, bounds);
    const scaling = yield* scalingOf(game);
    const posed = new Evaluator(this);
    return {
      model: new AffineModel(yield* scaledGame(game, scaling), BILINEAR),
      enter: (point: Point): Point =>
        mapPoint(
          this.withMultipliers(posed.evaluate(posed.feasible(copyPoint(point)))),
          (entry: number, i: number, side: Side): number => entry / scaling[side][i],
        ),
      restore: (point: Point): Point =>
        posed.feasible(
          bothOf((side: Side): Float64Array => entrywise(point[side].subarray(0, sets[side].dimension), scaling[side])),
        ),
    };
  }
}
