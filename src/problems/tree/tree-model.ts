import { unitNear } from '../../backend/cpu/operand.js';
import { concatenated, entrywise, scaled } from '../../backend/cpu/vectors.js';
import type { StoredMatrix, StoredSparse } from '../../backend/matrix.js';
import { levelsOf } from '../../backend/treeplex.js';
import { InputError } from '../../base/errors.js';
import { finished, Lazy, type Task } from '../../base/task.js';
import { BILINEAR } from '../../constants/curvature.js';
import { equilibrate } from '../../constants/equilibration.js';
import { describe } from '../../input/checks.js';
import { InteriorFinish } from '../../methods/exact/interior-finish.js';
import type { WarmStart } from '../../methods/exact/interior-point.js';
import { type AffineGame, scaledGame } from '../../model/affine-game.js';
import { Evaluator } from '../../model/evaluator.js';
import type {
  ChangeOfVariables,
  ExactFinish,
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
import type { Decisions } from './decisions.js';
import { asPolyhedron, bestResponse, plansOf } from './plans.js';
import { planOf, strategyOf } from './strategies.js';
import type { SequenceGame } from './walk.js';

/** On poker and dice, CFR's gradients take a fifth of their estimated cost, and the finish takes four times its own. */
const GRADIENT_SHARE = 1 / 20;
/** A finish may always spend this much work, which is enough to solve Leduc poker exactly. */
const TEXTBOOK_WORK = 2 ** 25;

/** A warm start keeps this many times its relative gap from the bounds. With a wider margin it is no better than a cold one. */
const MARGIN = { perGap: 10, widest: 1e-2 };

/** With this factor the stake of poker or dice, where most hands win little, is the whole range. */
const STAKE_PER_SPREAD = 32;

/** A tree in sequence form: f = offset + yᵀ·matrix·x, with player 1 as y. */
export class TreeModel extends AffineModel implements Payoffs {
  readonly range: number;
  readonly accuracy: number = 1e-5;
  readonly sequenceForm: SequenceForm;
  private readonly offset: number;
  private readonly decisions: Pair<Decisions>;
  /** The size of the payoffs. The flow constraints are multiplied by it, so that the payoffs' units change nothing. */
  private readonly unit: number;
  private finest: number | undefined;
  private polyhedra: AffineGame | undefined;
  private readonly relaxed = new Lazy(this.relax(equilibrate));

  constructor(private readonly form: SequenceGame) {
    const { matrix, offset, range } = form;
    const decisions = { x: form.decisions[1], y: form.decisions[0] };
    const sets = bothOf((side: Side): ConvexSet => plansOf(decisions[side]));
    const linear = { x: new Float64Array(matrix.cols), y: new Float64Array(matrix.rows) };
    super({ sets, coupling: matrix, rowPlayer: 'y', hessians: { x: 0, y: 0 }, linear }, BILINEAR);
    [this.range, this.offset, this.decisions] = [range, offset, decisions];
    this.unit = unitNear(matrix.largest || 1);
    const hints = { freeWork: TEXTBOOK_WORK, warmStart: this.warmStart.bind(this) };
    offer(this, {
      setUp: {
        recipe: ['tree', form],
        rescaled: () => this.relaxed.get(),
        projectable: () => this.relax(({ sets }: AffineGame): Task<Point> => finished(filledPoint(sets, 1))),
        restated: (view: Viewpoint) => this.restated(view),
      },
      stopping: { payoffs: this },
      strategy: {
        preferredMethod: 'cfr',
        exactFinishes: (onCpu: boolean, work: number): ExactFinish[] =>
          range === 0 ? [] : [new InteriorFinish(this.overPolyhedra, GRADIENT_SHARE * work, onCpu, hints)],
      },
      result: {
        fields: ({ x, y }: Point): object => ({ strategies: [strategyOf(decisions.y, y), strategyOf(decisions.x, x)] }),
        pointFromFields: ({ strategies }: Readonly<Record<string, unknown>>) => this.plansOf(strategies),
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
        (milder: StoredMatrix): Task<TreeModel> => finished(new TreeModel({ ...form, matrix: milder as StoredSparse })),
      ),
    );
  }

  private plansOf(strategies: unknown): Point | undefined {
    if (strategies === undefined) return undefined;
    if (!Array.isArray(strategies) || strategies.length !== 2)
      throw new InputError(`strategies is ${describe(strategies)}. Give two: player 1's and player 2's.`);
    const y = planOf(this.decisions.y, strategies[0], 'strategies[0]');
    return { x: planOf(this.decisions.x, strategies[1], 'strategies[1]'), y };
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
