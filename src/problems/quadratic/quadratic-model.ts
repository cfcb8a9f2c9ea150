import { largest } from '../../backend/cpu/vectors.js';
import { affineMagnitudes } from '../../certificates/affine-magnitudes.js';
import { type Curvature, curvatureInUnits } from '../../constants/curvature.js';
import { setInUnits } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';
import { finished, type Task } from '../../task.js';
import { gameInUnits } from '../affine-game.js';
import type { ChangeOfVariables, LinearChange, Magnitudes, MethodName } from '../model.js';
import { bothOf, type Evaluation, eachOf, type Point, type Side } from '../point.js';
import { diagonalChange } from '../wrappers/rescaled.js';
import { AffineModel } from './affine-model.js';

/** Units that are within this factor of each other are not worth a copy of the matrices. */
const EVEN = 4;

/** A quadratic game in any units. Methods, gaps and the default stopping test work in those that equilibrate it. */
class QuadraticModel extends AffineModel {
  readonly magnitudesAt: (at: Evaluation) => Magnitudes;

  constructor(
    { game, curvatures, constraints }: AffineModel,
    units: Point,
    private readonly change: LinearChange<AffineModel> | undefined,
  ) {
    super(game, curvatures, constraints);
    this.magnitudesAt = affineMagnitudes(game, units);
  }

  rescaled(): Task<ChangeOfVariables | undefined> {
    return finished(this.change);
  }

  forGap(): LinearChange<AffineModel> | undefined {
    return this.change;
  }

  override get preferredMethod(): MethodName {
    return this.change?.model.preferredMethod ?? super.preferredMethod;
  }
}

/** The model, given the units that equilibrate its game. */
export function* equilibrated(plain: AffineModel, units: Point): Task<AffineModel> {
  const working = workingUnits(units);
  const change = working && diagonalChange(yield* modelInUnits(plain, working), working);
  yield;
  return new QuadraticModel(plain, units, change);
}

function* modelInUnits({ game, curvatures: known, constraints }: AffineModel, units: Point): Task<AffineModel> {
  const working = yield* gameInUnits(game, units);
  const own = constraints?.own(units) ?? units;
  const curvatures = yield* eachOf(
    (side: Side): Task<Curvature> => curvatureInUnits(known[side], working.hessians[side], own[side]),
  );
  const moduli = bothOf((side: Side): number => curvatures[side].atLeast ?? 0);
  const rows = constraints && {
    ...constraints,
    moduli,
    sets: bothOf((side: Side): ConvexSet => setInUnits(constraints.sets[side], own[side])),
  };
  return new AffineModel(working, curvatures, rows);
}

/** Each player's units are made one if they are nearly so, and such that A then stays as it is. Undefined if all are. */
function workingUnits(units: Point): Point | undefined {
  const ends = bothOf((side: Side): number[] => [
    units[side].reduce((a: number, b: number): number => Math.min(a, b)),
    largest(units[side]),
  ]);
  const even = bothOf((side: Side): boolean => ends[side][1] <= EVEN * ends[side][0]);
  const middle = bothOf((side: Side): number => Math.sqrt(ends[side][0]) * Math.sqrt(ends[side][1]));
  const exponent = Math.round(Math.log2(middle.x / middle.y) / 2);
  if (even.x && even.y && 2 ** Math.abs(exponent) <= EVEN) return undefined;
  return bothOf((side: Side): Float64Array => {
    const target = 2 ** (side === 'x' ? exponent : -exponent);
    const factor = target / 2 ** Math.round(Math.log2(middle[side]));
    return units[side].map((unit: number): number => (even[side] ? target : factor * unit));
  });
}
