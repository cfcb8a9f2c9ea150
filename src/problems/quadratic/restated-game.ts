import { dot, sum } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { hasEntries, type Operator } from '../../backend/operator.js';
import type { Task } from '../../base/task.js';
import { equilibrate } from '../../constants/equilibration.js';
import { absoluteField } from '../../model/affine-game.js';
import { keyOf } from '../../model/in-play.js';
import type { ChangeOfVariables, Model, Restatement, Viewpoint } from '../../model/model.js';
import { type Evaluation, SIDES, type Side } from '../../model/point.js';
import { finestStep, withMilderPayoffs } from '../../model/wrappers/milder-payoffs.js';
import { composed, diagonalChange } from '../../model/wrappers/rescaled.js';
import { AffineModel, scaledModel } from './affine-model.js';
import { driftAt } from './drift.js';
import { localGame } from './local-game.js';
import type { Survey } from './survey.js';

/** Multipliers have drifted if their terms are this many times the gradient of f that they are there to balance. */
const DRIFT = 1e3;
/** The mean payoff in play, times this, stands for the largest. */
const STAKE_PER_MEAN = 16;

/** A quadratic game without what is far out of play at a point. `scaled` gives a restated game its working variables. */
export function* restatedGame(
  model: AffineModel<Operator>,
  surveyed: Survey,
  view: Viewpoint,
  scaled: (plain: AffineModel<Operator>) => Task<Model>,
): Task<Restatement | undefined> {
  if (view.isStart && !surveyed.isDear) return undefined;
  const milder = overSimplices(model, view, scaled);
  if (milder) return milder;
  // Large multipliers may also be right, so they are given up only while that has not failed.
  const drift = view.caution < 2 ? driftAt(model, surveyed.scaling, view.at) : undefined;
  const from = drift && drift.ratio > DRIFT ? drift.bare : undefined;
  const inPlay = yield* surveyed.inPlayAt({ ...view, at: from ?? view.at });
  if (keyOf(inPlay) === 0 && !view.refining && !from && !surveyed.isDear) return undefined;
  const key = keyOf(inPlay) + 2 ** 42 * (1 + Math.sign(view.caution));
  function* build(): Task<ChangeOfVariables<Model>> {
    const local = yield* localGame(model, inPlay);
    if (view.caution === 0) return { ...local, model: yield* scaled(local.model) };
    // Rows can each look even while the solution grows along a chain of them. Only a thorough scaling takes that out.
    const scaling = yield* equilibrate(local.model.game, true);
    const even = yield* scaledModel(local.model, scaling);
    return { ...composed(local, diagonalChange(even, scaling)), model: yield* scaled(even) };
  }
  return { key, from, build };
}

/** A simplex takes one scale factor, so no scaling can tame a huge payoff between two of them. It is capped as in a matrix game. */
function overSimplices(
  model: AffineModel<Operator>,
  view: Viewpoint,
  scaled: (plain: AffineModel<Operator>) => Task<Model>,
): Restatement | undefined {
  const { game, sets, curvatures } = model;
  const isSimplex = (side: Side): boolean =>
    sets[side].regions[0]?.kind === 'slice' && sets[side].regions[0].length === sets[side].dimension;
  const { coupling: payoffs } = game;
  if (!SIDES.every(isSimplex) || !hasEntries(payoffs)) return undefined;
  const stakeAt = (at: Evaluation): number => {
    const terms = absoluteField(game, at);
    const mean = Math.max(dot(at.x, terms.x), dot(at.y, terms.y)) / sum(at.x) / sum(at.y);
    return Math.max(STAKE_PER_MEAN * mean, finestStep(payoffs));
  };
  return withMilderPayoffs(
    payoffs,
    stakeAt,
    view,
    (coupling: StoredMatrix): Task<Model> => scaled(new AffineModel({ ...game, coupling }, curvatures)),
  );
}
