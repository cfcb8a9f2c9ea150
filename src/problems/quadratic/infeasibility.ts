import { entrywise, largest, scaled } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import { escapeSearch } from '../../certificates/escape.js';
import { uniformCurvature } from '../../constants/curvature.js';
import { equilibrate } from '../../constants/equilibration.js';
import { type AffineGame, scaledGame } from '../../model/affine-game.js';
import type { InfeasibilityProblem } from '../../model/model.js';
import { type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { type Bounds, multiplierCone } from '../../model/wrappers/multipliers.js';
import type { ConvexSet } from '../../sets/set.js';
import { AffineModel } from './affine-model.js';
import { equilibrated } from './quadratic-model.js';
import { survey } from './survey.js';

const MOST_ROWS_NAMED = 8;
const CAUSES = {
  x: 'There is no saddle point: x gains without bound along escape.direction, whatever y does. If f is a Lagrangian, the program is unbounded. Bound X or add curvature.',
  y: 'There is no saddle point: y gains without bound along escape.direction, whatever x does. If f is a Lagrangian, the program is infeasible: the constraints with weight in that direction conflict. Relax them, or bound Y.',
};

/** The search for y comes first, so that an infeasible program is not called unbounded. `own` drops any multipliers. */
export function escapes(
  game: AffineGame,
  scaling: Point,
  own: (point: Point) => Point,
): Task<InfeasibilityProblem | undefined>[] {
  return (['y', 'x'] as const).map(
    (player: Side): Task<InfeasibilityProblem | undefined> =>
      searching(game, scaling, player, (found: Float64Array): Verdict => {
        const direction = own({ x: found, y: found })[player];
        const size = largest(direction);
        return size > 0
          ? { cause: CAUSES[player], escape: { player, direction: scaled(1 / size, direction) } }
          : undefined;
      }),
  );
}

/** A polyhedron is empty if its multipliers escape against the set that it lies within. */
export function emptiness(sets: Pair<ConvexSet>, bounds: Pair<Bounds>): Task<InfeasibilityProblem | undefined>[] {
  return SIDES.map(function* (side: Side): Task<InfeasibilityProblem | undefined> {
    const { matrix, limits, rowOf } = bounds[side];
    if (limits.length === 0) return undefined;
    const game: AffineGame = {
      sets: { x: sets[side], y: multiplierCone(bounds[side]) },
      coupling: matrix,
      rowPlayer: 'y',
      hessians: { x: 0, y: 0 },
      linear: { x: new Float64Array(matrix.cols), y: limits },
    };
    return yield* searching(game, yield* equilibrate(game), 'y', (weights: Float64Array): Verdict => {
      const rows = [...new Set(rowOf.filter((_: number, k: number): boolean => weights[k] !== 0))];
      const named = rows.slice(0, MOST_ROWS_NAMED).join(', ') + (rows.length > MOST_ROWS_NAMED ? ', …' : '');
      const cause = `${side.toUpperCase()} is an empty polyhedron, so the problem is infeasible: no point of the set that it lies within meets its row${rows.length > 1 ? 's' : ''} ${named} (counted from 0). Relax the bounds.`;
      return { cause };
    });
  });
}

type Verdict = ReturnType<InfeasibilityProblem['verdict']>;

function* searching(
  game: AffineGame,
  scaling: Point,
  side: Side,
  verdictOn: (direction: Float64Array) => Verdict,
): Task<InfeasibilityProblem | undefined> {
  if (game.sets[side].diameter < Infinity) return undefined;
  const search = yield* escapeSearch(yield* scaledGame(game, scaling), side);
  if (!search) return undefined;
  const plain = new AffineModel(search.game, { x: uniformCurvature(0), y: uniformCurvature(1) });
  return {
    model: yield* equilibrated(plain, yield* survey(plain)),
    verdict(point: Point): Verdict {
      const direction = search.check(point);
      return direction && verdictOn(entrywise(direction, scaling[side]));
    },
  };
}
