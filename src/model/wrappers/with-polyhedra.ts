import { concatenated, norm } from '../../backend/cpu/vectors.js';
import { storedRow } from '../../backend/matrix.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import { randomStream, randomVector } from '../../base/random.js';
import { complete, type Task } from '../../base/task.js';
import { assembleSparse, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { type AffineGame, scaledGame } from '../affine-game.js';
import { Evaluator } from '../evaluator.js';
import type { ChangeOfVariables, Gradient, Model, Oracle, UserView } from '../model.js';
import { buildModel, stoppingThrough } from '../parts.js';
import {
  bothOf,
  type Evaluation,
  filledPoint,
  OTHER,
  type Pair,
  type Point,
  pointDistance,
  pointNorm,
  type Side,
} from '../point.js';
import { type Bounds, lagrangian } from './multipliers.js';
import { diagonalChange } from './rescaled.js';

/** The Lagrangian of any problem whose sets have rows. Its gradients are taken within the sets, but may break the rows. */
export function withPolyhedra(posed: Model, user: UserView, bounds: Pair<Bounds>): Model {
  const { sets } = posed;
  const [nothing, linear] = [
    complete(assembleSparse(sets.x.dimension, sets.y.dimension, (): undefined => {})),
    filledPoint(sets),
  ];
  const rows = complete(
    lagrangian({ sets, coupling: nothing, rowPlayer: 'x', hessians: { x: 0, y: 0 }, linear }, bounds),
  );

  /** The multipliers are scaled to give each row about the length of f's own curvature. */
  function* rescaled(start: Point): Task<ChangeOfVariables> {
    const evaluator = new Evaluator(posed);
    const curvature = curvatureNear(evaluator, evaluator.feasible(user.own(start)));
    const scaling = bothOf((side: Side): Float64Array => {
      const { matrix } = bounds[OTHER[side]];
      const ofRow = (_: number, k: number): number =>
        2 ** Math.round(Math.log2(curvature / (norm(storedRow(matrix, k)) || 1)));
      return concatenated(
        linear[side].map((): number => 1),
        new Float64Array(matrix.rows).map(ofRow),
      );
    });
    return {
      ...diagonalChange(plusRows(posed, yield* scaledGame(rows, scaling), user), scaling),
      gradients: evaluator.gradients,
    };
  }

  const value = (at: Evaluation): number => posed.value({ ...user.own(at), field: user.own(at.field) });
  const { setUp, proof, result } = posed;
  return buildModel(
    { ...plusRows(posed, rows, user), value },
    {
      setUp: { start: setUp.start, rescaled },
      proof: { coordinateModuli: proof.coordinateModuli },
      stopping: stoppingThrough(posed.stopping, user.own),
      result,
    },
  );
}

/** f of the players' own coordinates, plus the bilinear game of the rows. */
function plusRows(posed: Oracle, rows: AffineGame, user: UserView): Oracle {
  const { sets, coupling } = rows;
  const modulus = (side: Side): number =>
    sets[side].dimension > posed.sets[side].dimension ? 0 : (user.moduli[side] ?? 0);

  function field(ops: Operations): Pair<Gradient> {
    const inner = posed.field(ops);
    const parts = bothOf((side: Side) => {
      const n = posed.sets[side].dimension;
      const leading = complete(
        assembleSparse(n, sets[side].dimension, (visit: Visit): Task<void> => forEachNonzero(1, n, visit)),
      );
      return { leading, point: ops.vector(n), slope: ops.vector(n), linear: upload(ops, rows.linear[side]) };
    });
    return bothOf(
      (side: Side): Gradient =>
        (out: Vec, own: Vec, other: Vec): void => {
          const [mine, theirs] = [parts[side], parts[OTHER[side]]];
          ops.multiply(mine.point, 1, mine.leading, own);
          ops.multiply(theirs.point, 1, theirs.leading, other);
          inner[side](mine.slope, mine.point, theirs.point);
          ops.multiplyTransposed(out, 1, mine.leading, mine.slope, mine.linear);
          if (side === 'x') ops.multiply(out, 1, coupling, other, out);
          else ops.multiplyTransposed(out, -1, coupling, other, out);
        },
    );
  }

  // A declared smoothness does not cover the rows.
  const { blackBox } = posed.source;
  const source = { ...posed.source, blackBox: blackBox && { ...blackBox, declared: undefined } };
  return { sets, muX: modulus('x'), muY: modulus('y'), matrices: [...posed.matrices, coupling], field, source, user };
}

/** A rough curvature: the gradient's rate of change or, for a linear f, the gradient's size over that of the point. If f is only its terms, it is theirs. */
function curvatureNear(evaluator: Evaluator, point: Point): number {
  const random = randomStream(4);
  const size = pointNorm(point) || 1;
  const near = bothOf(
    (side: Side): Float64Array =>
      evaluator.step(side, point[side], 1e-3 * size, randomVector(point[side].length, random)),
  );
  const [a, b] = [evaluator.evaluate(point), evaluator.evaluate(near)];
  const ofTerm = (side: Side): number => evaluator.model.sets[side].term?.curvatureNear(point[side]) ?? 0;
  const ofTerms = ofTerm('x') + ofTerm('y');
  return (
    pointDistance(a.field, b.field) / pointDistance(a, b) ||
    pointNorm(a.field) / size ||
    (ofTerms < Infinity && ofTerms) ||
    1
  );
}
