import { entrywise, extremes, largest } from '../../backend/cpu/vectors.js';
import type { EntrywiseStep } from '../../backend/entrywise.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import { scaledSet } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';
import type { Gradient, Model, Rescaled } from '../model.js';
import { buildModel, stoppingThrough } from '../parts.js';
import { bothOf, type Evaluation, OTHER, type Pair, type Point, SIDES, type Side } from '../point.js';
import { diagonalChange } from './rescaled.js';

const PRODUCT: readonly EntrywiseStep[] = [{ name: 'times', args: [0, 1] }];

/** A problem that is known by its gradients, in the variables point/units. */
export function inUnits(posed: Model, units: Point): Rescaled {
  const { user } = posed;
  const { enter, enterField, restore } = diagonalChange(posed, units);
  const own = user.own(units);
  const sets = bothOf((side: Side): ConvexSet => scaledSet(posed.sets[side], units[side]));
  const coordinateModuli = bothOf(
    (side: Side): Float64Array =>
      entrywise(
        strongest(user.moduli[side] ?? 0, own[side].length, posed.proof.coordinateModuli?.[side]),
        entrywise(own[side], own[side]),
      ),
  );
  const least = bothOf((side: Side): number => extremes(coordinateModuli[side]).least);
  const modulus = (side: Side): number => (own[side].length < units[side].length ? 0 : least[side]);

  // A presumed modulus helps only against an opponent who needs no regulariser either.
  const needsNoRegulariser = SIDES.every((side: Side): boolean => modulus(side) > 0 || sets[side].diameter === 0);
  const greatestModuli = needsNoRegulariser
    ? bothOf((side: Side): number => largest(coordinateModuli[side]))
    : undefined;

  function field(ops: Operations): Pair<Gradient> {
    const inner = posed.field(ops);
    const parts = bothOf((side: Side) => {
      const n = units[side].length;
      return { factors: upload(ops, units[side]), point: ops.vector(n), slope: ops.vector(n) };
    });
    return bothOf(
      (side: Side): Gradient =>
        (out: Vec, mine: Vec, theirs: Vec): void => {
          const [{ factors, point, slope }, other] = [parts[side], parts[OTHER[side]]];
          ops.entrywise(point, PRODUCT, [mine, factors], []);
          ops.entrywise(other.point, PRODUCT, [theirs, other.factors], []);
          inner[side](slope, point, other.point);
          ops.entrywise(out, PRODUCT, [slope, factors], []);
        },
    );
  }

  const isConvex = posed.muX !== undefined;
  const model = buildModel(
    {
      sets,
      muX: isConvex ? modulus('x') : undefined,
      muY: modulus('y'),
      greatestModuli,
      matrices: posed.matrices,
      field,
      source: { ...posed.source, posed: { units, moduli: user.moduli } },
      user: {
        ...user,
        sets: user.isRelaxed ? bothOf((side: Side): ConvexSet => scaledSet(user.sets[side], own[side])) : sets,
        moduli: { x: isConvex ? least.x : undefined, y: least.y },
        violation: (point: Point): number => user.violation(restore(point)),
        fields: (point: Point): object => user.fields(restore(point)),
      },
      value: (at: Evaluation): number => posed.value({ ...restore(at), field: enter(at.field) }),
    },
    { proof: { coordinateModuli }, stopping: stoppingThrough(posed.stopping, restore) },
  );
  return { model, units, enter, enterField, restore };
}

/** The greater of two bounds on a Hessian is a bound only if it is the greater everywhere. Their mean always is one. */
function strongest(modulus: number, n: number, moduli: Float64Array = new Float64Array(n)): Float64Array {
  const { least, greatest } = extremes(moduli);
  if (least >= modulus) return moduli;
  return moduli.map((entry: number): number => (greatest <= modulus ? modulus : (entry + modulus) / 2));
}
