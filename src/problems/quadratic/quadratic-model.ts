import { largest } from '../../backend/cpu/vectors.js';
import { finished, type Task } from '../../base/task.js';
import { affineMagnitudes } from '../../certificates/affine-magnitudes.js';
import type { Measurement } from '../../certificates/rounding.js';
import type {
  ChangeOfVariables,
  LinearChange,
  Magnitudes,
  MethodName,
  Model,
  Restatement,
  Viewpoint,
} from '../../model/model.js';
import { bothOf, type Evaluation, type Point, type Side } from '../../model/point.js';
import { diagonalChange } from '../../model/wrappers/rescaled.js';
import { AffineModel, scaledModel } from './affine-model.js';
import { driftAt } from './drift.js';
import { restatedGame } from './restated-game.js';
import { type Survey, scalingByMatrices, stepLength } from './survey.js';

/** Units that are within this factor of each other are not worth a copy of the matrices. */
const EVEN = 4;

/** A quadratic game in any units. Methods, gaps and the default stopping test work in those that equilibrate it. */
class QuadraticModel extends AffineModel {
  readonly magnitudesAt: (at: Evaluation) => Magnitudes;
  readonly progressAt: Model['progressAt'];

  constructor(
    { game, curvatures, constraints }: AffineModel,
    private readonly surveyed: Survey,
    private readonly change: LinearChange<AffineModel> | undefined,
  ) {
    super(game, curvatures, constraints);
    const { scaling, isDear } = surveyed;
    const magnitudesAt = affineMagnitudes(game, scaling, isDear);
    this.magnitudesAt = (at: Evaluation): Magnitudes => {
      const magnitudes = magnitudesAt(at);
      return { ...magnitudes, growth: Math.max(magnitudes.growth ?? 0, driftAt(this, scaling, at)?.ratio ?? 0) };
    };
    // A huge cost or a far bound spoils the certificate as a guide to progress.
    if (isDear) this.progressAt = (at: Evaluation): Measurement => stepLength(this, scaling, at);
  }

  rescaled(): Task<ChangeOfVariables | undefined> {
    return finished(this.change);
  }

  forGap(): LinearChange<AffineModel> | undefined {
    return this.change;
  }

  restated(view: Viewpoint): Task<Restatement | undefined> {
    const { surveyed } = this;
    return restatedGame(this, surveyed, view, function* (plain: AffineModel): Task<AffineModel> {
      return yield* equilibrated(plain, {
        ...surveyed,
        scaling: yield* scalingByMatrices(plain.game),
        isDear: undefined,
      });
    });
  }

  override get preferredMethod(): MethodName {
    return this.change?.model.preferredMethod ?? super.preferredMethod;
  }
}

/** The model, given a survey of its game. */
export function* equilibrated(plain: AffineModel, surveyed: Survey): Task<AffineModel> {
  const working = workingScaling(surveyed.scaling);
  const change = working && diagonalChange(yield* scaledModel(plain, working), working);
  yield;
  return new QuadraticModel(plain, surveyed, change);
}

/** Each player's units are made one if they are nearly so, and such that A then stays as it is. Undefined if all are. */
function workingScaling(scaling: Point): Point | undefined {
  const ends = bothOf((side: Side): number[] => [
    scaling[side].reduce((a: number, b: number): number => Math.min(a, b)),
    largest(scaling[side]),
  ]);
  const even = bothOf((side: Side): boolean => ends[side][1] <= EVEN * ends[side][0]);
  const middle = bothOf((side: Side): number => Math.sqrt(ends[side][0]) * Math.sqrt(ends[side][1]));
  const exponent = Math.round(Math.log2(middle.x / middle.y) / 2);
  if (even.x && even.y && 2 ** Math.abs(exponent) <= EVEN) return undefined;
  return bothOf((side: Side): Float64Array => {
    const target = 2 ** (side === 'x' ? exponent : -exponent);
    const factor = target / 2 ** Math.round(Math.log2(middle[side]));
    return scaling[side].map((unit: number): number => (even[side] ? target : factor * unit));
  });
}
