import { largest } from '../../backend/cpu/vectors.js';
import { affineMagnitudes } from '../../certificates/affine-magnitudes.js';
import { type Curvature, curvatureInUnits } from '../../constants/curvature.js';
import { equilibrate } from '../../constants/equilibration.js';
import { setInUnits } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';
import { gameInUnits } from '../affine-game.js';
import type { ChangeOfVariables, Magnitudes, MethodName } from '../model.js';
import { bothOf, type Evaluation, type Point, type Side } from '../point.js';
import { diagonalChange } from '../wrappers/rescaled.js';
import { AffineModel } from './affine-model.js';

/** Units that are within this factor of each other are not worth a copy of the matrices. */
const EVEN = 4;

/** A quadratic game in any units. Methods, gaps and the default stopping test work in those that equilibrate it. */
export class QuadraticModel extends AffineModel {
  private equilibrium: { readonly units: Point; readonly magnitudesAt: (at: Evaluation) => Magnitudes } | undefined;
  private change: { readonly to: ChangeOfVariables<AffineModel> | undefined } | undefined;

  get units(): Point {
    return this.equilibrated().units;
  }

  magnitudesAt(at: Evaluation): Magnitudes {
    return this.equilibrated().magnitudesAt(at);
  }

  rescaled(): ChangeOfVariables<AffineModel> | undefined {
    this.change ??= { to: this.inWorkingUnits() };
    return this.change.to;
  }

  forGap(): ChangeOfVariables<AffineModel> | undefined {
    return this.rescaled();
  }

  override get preferredMethod(): MethodName {
    return this.rescaled()?.model.preferredMethod ?? super.preferredMethod;
  }

  private equilibrated(): NonNullable<QuadraticModel['equilibrium']> {
    if (!this.equilibrium) {
      const units = equilibrate(this.game);
      this.equilibrium = { units, magnitudesAt: affineMagnitudes(this.game, units) };
    }
    return this.equilibrium;
  }

  private inWorkingUnits(): ChangeOfVariables<AffineModel> | undefined {
    const units = workingUnits(this.units);
    if (!units) return undefined;
    const { game, constraints } = this;
    const working = gameInUnits(game, units);
    const own = constraints?.own(units) ?? units;
    const curvatures = bothOf(
      (side: Side): Curvature => curvatureInUnits(this.curvatures[side], working.hessians[side], own[side]),
    );
    const moduli = bothOf((side: Side): number => curvatures[side].atLeast ?? 0);
    const rows = constraints && {
      ...constraints,
      moduli,
      sets: bothOf((side: Side): ConvexSet => setInUnits(constraints.sets[side], own[side])),
    };
    return diagonalChange(new AffineModel(working, curvatures, rows), units);
  }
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
