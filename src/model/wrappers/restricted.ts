import type { StoredMatrix } from '../../backend/matrix.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import { complete, finished, type Task } from '../../base/task.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { alongSimplices, piecesOf } from '../../sets/pieces.js';
import { type InPlay, keyOf, nonempty, noted } from '../in-play.js';
import type { ChangeOfVariables, Gradient, Model, Restatement, Viewpoint } from '../model.js';
import { buildModel, offer } from '../parts.js';
import { bothOf, OTHER, type Pair, SIDES, type Side } from '../point.js';
import { ROUNDING_LEVEL } from '../thresholds.js';
import { subspaceOf } from './subspace.js';

/** A cost is dear if it is this many times every residual, and every change of the gradient since the start. */
const DEAR = { residual: 2 ** 17, change: 2 ** 6 };

/**
 * Lets a problem that is known by its gradients be restated without the coordinates that a huge cost holds on a bound. The
 * rounding errors of such a cost would hide all curvature from the tests that set the step sizes.
 */
export function withRestrictions(model: Model): Model {
  function restated(view: Viewpoint): Task<Restatement | undefined> {
    if (view.isStart) return finished(undefined);
    const inPlay = withoutDearOptions(model, view);
    const build = (): Task<ChangeOfVariables<Model>> => finished(restricted(model, inPlay));
    return finished(keyOf(inPlay) === 0 ? undefined : { key: keyOf(inPlay), build });
  }
  return offer(model, { setUp: { restated } });
}

function withoutDearOptions({ sets, user }: Model, { at, start, caution }: Viewpoint): Pair<InPlay> {
  const slopes = bothOf((side: Side): Float64Array => alongSimplices(sets[side], at[side], at.field[side]));
  const isHeld = (side: Side, i: number): boolean => {
    const { lower, upper, inBlock } = piecesOf(sets[side]);
    // A weight at the cap of a simplex cannot be taken out of it.
    return slopes[side][i] > 0 ? at[side][i] === lower[i] : at[side][i] === upper[i] && !inBlock[i];
  };
  let least = 0;
  for (const side of SIDES) {
    for (const [i, slope] of at.field[side].entries()) {
      const change = Math.abs(slope - start.field[side][i]) - ROUNDING_LEVEL * Math.abs(slope);
      least = Math.max(least, DEAR.change * change, isHeld(side, i) ? 0 : DEAR.residual * Math.abs(slopes[side][i]));
    }
  }
  return bothOf((side: Side): InPlay => {
    const { lower, upper } = piecesOf(sets[side]);
    const isDear = Uint8Array.from(slopes[side], (slope: number, i: number): number =>
      Number(Math.abs(slope) > least * DEAR.change ** Math.max(caution - 1, 0) && isHeld(side, i)),
    );
    const isKept = isDear.map((dear: number): number => 1 - dear);
    const fixed = (bounds: Float64Array): Float64Array =>
      bounds.map((bound: number, i: number): number => (isDear[i] ? at[side][i] : bound));
    const checksum = isDear.reduce(
      (total: number, dear: number, i: number): number => (dear ? noted(total, i) : total),
      0,
    );
    return nonempty(
      { point: at[side], isKept, isDear, lower: fixed(lower), upper: fixed(upper), checksum },
      user.sets[side].dimension,
    );
  });
}

function restricted(model: Model, inPlay: Pair<InPlay>): ChangeOfVariables<Model> {
  const origin = bothOf(
    (side: Side): Float64Array =>
      inPlay[side].point.map((entry: number, i: number): number => (inPlay[side].isDear[i] ? entry : 0)),
  );
  const { sets, user, kept, pick, enter, restore } = subspaceOf(model, inPlay, origin);
  // A dear coordinate that stays, so that its set is not empty, must not bring its cost along.
  const selections = bothOf(
    (side: Side): StoredMatrix =>
      complete(
        assembleSparse(kept[side].length, origin[side].length, (visit: Visit): undefined => {
          for (const [k, i] of kept[side].entries()) if (!inPlay[side].isDear[i]) visit(k, i, 1);
        }),
      ),
  );

  function field(ops: Operations): Pair<Gradient> {
    const whole = model.field(ops);
    const vectors = (): Pair<Vec> => bothOf((side: Side): Vec => ops.vector(origin[side].length));
    const [point, slopes, offsets] = [vectors(), vectors(), bothOf((side: Side): Vec => upload(ops, origin[side]))];
    return bothOf(
      (side: Side): Gradient =>
        (out: Vec, own: Vec, other: Vec): void => {
          const opponent = OTHER[side];
          ops.multiplyTransposed(point[side], 1, selections[side], own, offsets[side]);
          ops.multiplyTransposed(point[opponent], 1, selections[opponent], other, offsets[opponent]);
          whole[side](slopes[side], point[side], point[opponent]);
          ops.multiply(out, 1, selections[side], slopes[side]);
        },
    );
  }

  const { posed } = model.source;
  const source = { ...model.source, posed: posed && { ...posed, units: pick(posed.units) } };
  return { model: buildModel({ ...model, sets, user, field, source }, {}), enter, restore };
}
