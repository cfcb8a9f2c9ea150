import { above, below, type Condition, min, or, over, plus, type Scalar, times } from '../backend/scalar.js';
import { squaredDistance, type Vec } from '../backend/types.js';
import { type Constants, copyOf, type Game, type Player, type PlayerConstants } from '../model/game.js';
import type { Pair, Side } from '../model/point.js';
import { proximalGradient, stiffened } from '../model/wrappers/proximal.js';
import type { Method, Restartable } from './method.js';
import { type Current, planFor } from './plan.js';

/** A player whose condition number is past this is regularised like one with no strong convexity at all. */
const WORST_CONDITION = 1e6;
/** The modulus given to a regularised player in each stage, as a fraction of its stiffness: from 0.1 to 1e-12. */
const STRENGTHS = Array.from({ length: 38 }, (_: unknown, stage: number): number => 0.1 / 2 ** stage);

interface StagePlan {
  /** The weight of the regulariser. */
  readonly weight: number;
  /** This factor turns the squared length of a step of 1/stiffness into ‖gradient‖²/modulus. */
  readonly gapPerStep: number;
}

export function needsRegulariser({ modulus, stiffness }: Player): boolean {
  return modulus < stiffness / WORST_CONDITION;
}

/**
 * Applies the paper's reductions on the adaptive schedule. The regulariser starts large. Each stage solves the
 * regularised game until its residual is small beside the regulariser's gradient (its pull), and re-centres there. The
 * weight shrinks only when a stage fails to halve that pull, so it stays large on problems that allow it.
 */
export function staged(
  game: Game,
  start: Pair<Vec>,
  regularised: Pair<boolean>,
  build: (game: Game) => Restartable,
): Method {
  const { ops } = game;
  const stage = ops.variable(0);
  const lastPull = ops.variable(Infinity);
  const movedSinceReview = ops.flag(false);
  const centers = { x: copyOf(ops, game.x, start.x), y: copyOf(ops, game.y, start.y) };
  const trials = { x: game.x.direction(), y: game.y.direction() };
  const weightIn = (k: number, side: Side): number =>
    regularised[side] ? Math.max(0, STRENGTHS[k] * game[side].stiffness - game[side].modulus) : 0;
  const constants = STRENGTHS.map(
    (_: number, k: number): Constants => ({
      ...game,
      x: stiffened(game.x, weightIn(k, 'x')),
      y: stiffened(game.y, weightIn(k, 'y')),
    }),
  );
  const stages = { constants, current: stage };
  const plan = planFor(
    { ...game, stages },
    ({ x, y }: Constants, k: number): Pair<StagePlan> => ({
      x: { weight: weightIn(k, 'x'), gapPerStep: gapPerStep(x) },
      y: { weight: weightIn(k, 'y'), gapPerStep: gapPerStep(y) },
    }),
  );
  const playerOf = (side: Side): Player => ({
    ...stiffened(game[side], weightIn(0, side)),
    gradient: proximalGradient(ops, game[side], centers[side], (): Scalar => plan()[side].weight),
  });
  const players = { x: playerOf('x'), y: playerOf('y') };
  const method = build({ ...game, ...players, stages });

  /** Measures one player's share of the regularised game's residual, and of the regulariser's value and gradient. */
  function measure(
    side: Side,
    other: Vec,
    { weight, gapPerStep }: Current<StagePlan>,
  ): Record<'residual' | 'penalty' | 'pull', Scalar> {
    const { gradient, domain, stiffness } = players[side];
    gradient(trials[side], method[side], other);
    ops.projectStep(trials[side], domain, method[side], 1 / stiffness, trials[side]);
    const residual = times(gapPerStep, squaredDistance(ops, method[side], trials[side]));
    const penalty = times(weight, squaredDistance(ops, method[side], centers[side]));
    return { residual, penalty, pull: times(over(weight, stiffness), penalty) };
  }

  function testStage(): void {
    const x = measure('x', method.y, plan().x);
    const y = measure('y', method.x, plan().y);
    ops.when(below(plus(x.residual, y.residual), over(plus(x.penalty, y.penalty), 4)), (): void => {
      const pull = plus(x.pull, y.pull);
      ops.when(above(pull, over(lastPull.value, 4)), (): void => {
        stage.value = min(plus(stage.value, 1), STRENGTHS.length - 1);
      });
      lastPull.value = pull;
      ops.combine(centers.x, 1, method.x);
      ops.combine(centers.y, 1, method.y);
      method.restart();
    });
  }

  return {
    x: method.x,
    y: method.y,
    iterate: method.iterate,
    step(): Condition {
      const moved = method.step();
      movedSinceReview.value = or(movedSinceReview.value, moved);
      return moved;
    },
    review(): void {
      ops.when(movedSinceReview.value, testStage);
      movedSinceReview.value = false;
    },
  };
}

/** A nonconvex player has no positive modulus, so its stiffness stands in for one. */
function gapPerStep({ stiffness, modulus }: PlayerConstants): number {
  return modulus > 0 ? stiffness * (stiffness / modulus) : stiffness;
}
