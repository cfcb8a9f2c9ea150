import { imageOf } from '../../backend/cpu/products.js';
import { entrywise } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Operations, Vec } from '../../backend/types.js';
import type { ChangeOfVariables, Gradient, LinearChange, Model, Oracle } from '../model.js';
import { oracleOf } from '../parts.js';
import { bothOf, type Evaluation, type Pair, type Point, type Side } from '../point.js';

/** The change of variables that changes nothing. */
export function unchanged(model: Model): ChangeOfVariables<Model> {
  const same = (point: Point): Point => point;
  return { model, enter: same, enterField: same, restore: same };
}

/** The change to `inner`'s variables by way of `outer`'s. */
export function composed(outer: ChangeOfVariables, inner: ChangeOfVariables): ChangeOfVariables {
  const [outerField, innerField] = [outer.enterField, inner.enterField];
  return {
    ...inner,
    enter: (point: Point): Point => inner.enter(outer.enter(point)),
    enterField: outerField && innerField && ((field: Point): Point => innerField(outerField(field))),
    restore: (point: Point): Point => outer.restore(inner.restore(point)),
  };
}

/** A point and its field in the working variables. */
export function entered({ enter, enterField }: LinearChange<Oracle>, at: Evaluation): Evaluation {
  return { ...enter(at), field: enterField(at.field) };
}

/** For a model in the variables point/scaling. With powers of two, points and gradients convert exactly. */
export function diagonalChange<Working extends Oracle>(model: Working, scaling: Point): LinearChange<Working> {
  const inverses = bothOf((side: Side): Float64Array => scaling[side].map((unit: number): number => 1 / unit));
  const times =
    (factors: Point) =>
    (point: Point): Point =>
      bothOf((side: Side): Float64Array => entrywise(point[side], factors[side]));
  return { model, enter: times(inverses), enterField: times(scaling), restore: times(scaling) };
}

/** A change of x to basis·z. `leastStretch` is at most the basis's least singular value. */
export interface Basis {
  readonly matrix: StoredMatrix;
  readonly inverse: StoredMatrix;
  readonly leastStretch: number;
}

/** f(basis·z, y), for an unconstrained x. */
export function inBasis(posed: Oracle, { matrix, inverse, leastStretch }: Basis): LinearChange<Oracle> {
  const { sets, muX, muY, matrices } = posed;
  const applying =
    (map: StoredMatrix, transposed: boolean) =>
    ({ x, y }: Point): Point => ({ x: imageOf(map, x, transposed), y });

  function field(ops: Operations): Pair<Gradient> {
    const inner = posed.field(ops);
    const point = ops.vector(matrix.rows);
    const slope = ops.vector(matrix.rows);
    return {
      x(out: Vec, x: Vec, y: Vec): void {
        ops.multiply(point, 1, matrix, x);
        inner.x(slope, point, y);
        ops.multiplyTransposed(out, 1, matrix, slope);
      },
      y(out: Vec, y: Vec, x: Vec): void {
        ops.multiply(point, 1, matrix, x);
        inner.y(out, y, point);
      },
    };
  }

  const model = oracleOf({ sets, muX: muX && muX * leastStretch * leastStretch, muY, matrices, field });
  return {
    model,
    enter: applying(inverse, false),
    enterField: applying(matrix, true),
    restore: applying(matrix, false),
  };
}
