import type { Operations, Vec } from '../../backend/types.js';
import { readDiagonal } from '../../input/sparse.js';
import type { ChangeOfVariables, Gradient, Model } from '../model.js';
import type { Pair, Point } from '../point.js';

/** The problem as it is. */
export function unchanged(model: Model): ChangeOfVariables {
  const same = (point: Point): Point => point;
  return { model, enter: same, enterField: same, restore: same };
}

/** f(D·x, y) for an unconstrained x and a diagonal D of powers of two, so that points and gradients convert exactly. */
export function inUnits(posed: Model, units: Float64Array): ChangeOfVariables {
  const { sets, muX, muY, matrices } = posed;
  const least = units.reduce((a: number, b: number): number => Math.min(a, b));
  const timesUnits = ({ x, y }: Point): Point => ({
    x: x.map((entry: number, j: number): number => entry * units[j]),
    y,
  });

  function field(ops: Operations): Pair<Gradient> {
    const inner = posed.field(ops);
    const { matrix } = readDiagonal('units', units);
    const point = ops.vector(matrix.rows);
    const slope = ops.vector(matrix.rows);
    return {
      x(out: Vec, x: Vec, y: Vec): void {
        ops.multiply(point, 1, matrix, x);
        inner.x(slope, point, y);
        ops.multiply(out, 1, matrix, slope);
      },
      y(out: Vec, y: Vec, x: Vec): void {
        ops.multiply(point, 1, matrix, x);
        inner.y(out, y, point);
      },
    };
  }

  return {
    model: { sets, muX: muX && muX * least * least, muY, matrices, field },
    enter: ({ x, y }: Point): Point => ({ x: x.map((entry: number, j: number): number => entry / units[j]), y }),
    enterField: timesUnits,
    restore: timesUnits,
  };
}
