import type { StoredMatrix } from '../../backend/matrix.js';
import { hasEntries, type Operator } from '../../backend/operator.js';
import { expand } from '../../backend/region.js';
import type { Task } from '../../base/task.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { picking, sandwiched } from '../../linalg/matrix-free.js';
import { absoluteField } from '../../model/affine-game.js';
import { Evaluator } from '../../model/evaluator.js';
import type { InPlay } from '../../model/in-play.js';
import type { ChangeOfVariables } from '../../model/model.js';
import { bothOf, eachOf, mapPoint, OTHER, type Pair, type Side } from '../../model/point.js';
import { ROUNDING_LEVEL } from '../../model/thresholds.js';
import { subspaceOf } from '../../model/wrappers/subspace.js';
import { piecesOf } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';
import { AffineModel } from './affine-model.js';

/** A quadratic game as seen from a point: the coordinates that are in play, measured from that point. */
export function* localGame(
  model: AffineModel<Operator>,
  inPlay: Pair<InPlay>,
): Task<ChangeOfVariables<AffineModel<Operator>>> {
  const { game } = model;
  const { rowPlayer } = game;
  const origin = bothOf((side: Side): Float64Array => originOf(game.sets[side], inPlay[side]));
  const { sets, user, kept, pick, enter, restore } = subspaceOf(model, inPlay, origin);
  const [{ field }, terms] = [new Evaluator(model).evaluate(origin), absoluteField(game, origin)];
  // What is only rounding error must not be magnified, since it would make repeated rows conflict.
  const slopes = mapPoint(field, (slope: number, i: number, side: Side): number => {
    const isFixed = inPlay[side].lower[i] === inPlay[side].upper[i];
    return isFixed || Math.abs(slope) <= (ROUNDING_LEVEL / 4) * terms[side][i] ? 0 : slope;
  });
  const coupling = yield* suboperator(game.coupling, kept[rowPlayer], kept[OTHER[rowPlayer]]);
  const hessians = yield* eachOf(
    (side: Side): Task<StoredMatrix | number> => submatrix(game.hessians[side], kept[side], kept[side]),
  );
  // The eigenvalues of a principal submatrix lie between those of the whole, so the moduli still hold.
  const local = new AffineModel({ ...game, sets, coupling, hessians, linear: pick(slopes) }, model.curvatures, user);
  return { model: local, enter, enterField: pick, restore };
}

/** In a box the new origin is the point itself. A simplex or a 1-norm ball cannot be moved, and a ball is measured from its centre. */
function originOf(set: ConvexSet, { point }: InPlay): Float64Array {
  const origin = point.slice();
  for (const { region } of piecesOf(set).blocks)
    origin.set(expand('center' in region ? region.center : 0, region.length), region.start);
  return origin;
}

function* suboperator(map: Operator, rows: Uint32Array, cols: Uint32Array): Task<Operator> {
  if (hasEntries(map)) return (yield* submatrix(map, rows, cols)) as StoredMatrix;
  if (rows.length === map.rows && cols.length === map.cols) return map;
  const ones = ({ length }: Uint32Array): Float64Array => new Float64Array(length).fill(1);
  return yield* sandwiched(picking(map.rows, ones(rows), rows), map, picking(map.cols, ones(cols), cols));
}

function* submatrix(matrix: StoredMatrix | number, rows: Uint32Array, cols: Uint32Array): Task<StoredMatrix | number> {
  if (typeof matrix === 'number' || (rows.length === matrix.rows && cols.length === matrix.cols)) return matrix;
  const placesOf = (kept: Uint32Array, length: number): Int32Array => {
    const places = new Int32Array(length).fill(-1);
    for (const [k, i] of kept.entries()) places[i] = k;
    return places;
  };
  const [rowAt, colAt] = [placesOf(rows, matrix.rows), placesOf(cols, matrix.cols)];
  return yield* assemble(
    rows.length,
    cols.length,
    (visit: Visit): Task<void> =>
      forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
        if (rowAt[i] >= 0 && colAt[j] >= 0) visit(rowAt[i], colAt[j], value);
      }),
  );
}
