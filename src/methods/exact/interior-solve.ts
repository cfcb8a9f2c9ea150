import { placeAll } from '../../backend/cpu/placement.js';
import { entrywise } from '../../backend/cpu/vectors.js';
import { complete, type Task } from '../../base/task.js';
import { equilibrate } from '../../constants/equilibration.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { type AffineGame, matricesOf, scaledGame } from '../../model/affine-game.js';
import { bothOf, mapPoint, type Point, type Side } from '../../model/point.js';
import { type Bounds, boundsOf, lagrangian } from '../../model/wrappers/multipliers.js';
import { between } from '../../sets/box.js';
import { type Pieces, piecesOf } from '../../sets/pieces.js';
import type { ConvexSet, Rows } from '../../sets/set.js';
import { InteriorPoint, type WarmStart } from './interior-point.js';
import { planNewton } from './newton-plan.js';
import { NewtonSystem } from './newton-system.js';

export interface Prepared {
  /** The multiply-adds of a step. */
  readonly work: number;
  solve(warm?: WarmStart): Task<Point>;
}

/**
 * Plans a game's Newton system, and leaves all else to `solve`, which may never be called. The result is undefined if
 * the factor is too large, or if the ordering needs more than `visits`.
 */
export function* prepare(game: AffineGame, work: number, visits: number = work): Task<Prepared | undefined> {
  const plain = yield* overBoxes(game);
  const plan = yield* planNewton(plain, { work, visits });
  return (
    plan && {
      work: plan.work,
      *solve(warm?: WarmStart): Task<Point> {
        const scaling = yield* equilibrate(plain);
        const boxed = yield* scaledGame(plain, scaling);
        yield* placeAll(matricesOf(boxed));
        const system = new NewtonSystem(boxed, yield* plan.build(boxed));
        const inUnits = (entry: number, i: number, side: Side): number => entry / scaling[side][i];
        const start = warm && { ...warm, point: mapPoint(warm.point, inUnits) };
        const point = yield* new InteriorPoint(boxed, system).solve(start);
        return bothOf(
          (side: Side): Float64Array => entrywise(point[side].subarray(0, game.sets[side].dimension), scaling[side]),
        );
      },
    }
  );
}

/** The game over boxes, with a multiplier for each row of a set and each simplex's sum. */
function* overBoxes(game: AffineGame): Task<AffineGame> {
  const pieces = bothOf((side: Side): Pieces => piecesOf(game.sets[side]));
  if (pieces.x.blocks.length + pieces.y.blocks.length === 0 && !game.sets.x.rows && !game.sets.y.rows) return game;
  const sumOf = ({ region }: Pieces['blocks'][number]): Rows => {
    const total = Float64Array.of('total' in region ? region.total : 0);
    const matrix = complete(
      assembleSparse(1, region.length, (visit: Visit): undefined => {
        for (let j = 0; j < region.length; j++) visit(0, j, 1);
      }),
    );
    return { start: region.start, matrix, lower: total, upper: total };
  };
  return yield* lagrangian(
    { ...game, sets: bothOf((side: Side): ConvexSet => between(pieces[side].lower, pieces[side].upper)) },
    bothOf(
      (side: Side): Bounds =>
        boundsOf(game.sets[side].dimension, [...(game.sets[side].rows ?? []), ...pieces[side].blocks.map(sumOf)]),
    ),
  );
}
