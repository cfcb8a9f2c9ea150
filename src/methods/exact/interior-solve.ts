import { entrywise } from '../../backend/cpu/vectors.js';
import { complete, type Task } from '../../base/task.js';
import { equilibrate } from '../../constants/equilibration.js';
import { assembleSparse, type Visit } from '../../linalg/assemble.js';
import { type AffineGame, scaledGame } from '../../model/affine-game.js';
import { bothOf, type Point, type Side } from '../../model/point.js';
import { type Bounds, boundsOf, lagrangian } from '../../model/wrappers/multipliers.js';
import { between } from '../../sets/box.js';
import { type Pieces, piecesOf } from '../../sets/pieces.js';
import type { ConvexSet, Rows } from '../../sets/set.js';
import { InteriorPoint } from './interior-point.js';
import { NewtonSystem } from './newton-system.js';

/** The most entries of the factor, at 12 bytes each: 400 MB. */
export const MOST_FACTOR_ENTRIES: number = 2 ** 25;

export interface Prepared {
  /** The multiply-adds of a step. */
  readonly work: number;
  solve(): Task<Point>;
}

/** Scales a game and orders its Newton system. The result is undefined if the factor is too large. */
export function* prepare(game: AffineGame, mostWork: number): Task<Prepared | undefined> {
  const plain = yield* overBoxes(game);
  const scaling = yield* equilibrate(plain);
  const boxed = yield* scaledGame(plain, scaling);
  const system = yield* NewtonSystem.analyse(boxed, { entries: MOST_FACTOR_ENTRIES, work: mostWork });
  return (
    system && {
      work: system.work,
      *solve(): Task<Point> {
        const point = yield* new InteriorPoint(boxed, system).solve();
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
