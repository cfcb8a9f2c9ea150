import { paysToCopy } from '../../backend/cpu/placement.js';
import { extremes } from '../../backend/cpu/vectors.js';
import { hasEntries, lineLength, type Operator } from '../../backend/operator.js';
import { finished, type Task } from '../../base/task.js';
import { affineMagnitudes } from '../../certificates/affine-magnitudes.js';
import type { Measurement } from '../../certificates/rounding.js';
import type { AffineGame } from '../../model/affine-game.js';
import type { ChangeOfVariables, Magnitudes, Restatement, Viewpoint } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import { bothOf, type Evaluation, type Point, type Side } from '../../model/point.js';
import { diagonalChange } from '../../model/wrappers/rescaled.js';
import { AffineModel, scaledModel } from './affine-model.js';
import { driftAt } from './drift.js';
import { restatedGame } from './restated-game.js';
import { type Survey, scalingByMatrices, stepLength } from './survey.js';

/** Scale factors that are within this factor of each other are not worth a copy of the matrices. */
const EVEN = 4;
/** A game whose condition number is below this takes few gradients however it is scaled. */
const WELL_CONDITIONED = 100;

/** The model of a quadratic game whose methods, gaps and default stopping test use the scaling that a survey found. */
export function* equilibrated(plain: AffineModel<Operator>, surveyed: Survey): Task<AffineModel<Operator>> {
  const { scaling, isDear } = surveyed;
  const working = workingScaling(scaling, isEasyAsPosed(plain.game) ? EVEN ** 2 : EVEN);
  const change = working && diagonalChange(yield* scaledModel(plain, working), working);
  yield;
  const model = new AffineModel(plain.game, plain.curvatures, plain.user);
  // A solve with a tolerance of its own never asks for the magnitudes.
  let termsAt: ((at: Evaluation) => Magnitudes) | undefined;
  function magnitudesAt(at: Evaluation): Magnitudes {
    termsAt ??= affineMagnitudes(model.game, scaling, isDear);
    const magnitudes = termsAt(at);
    return { ...magnitudes, growth: Math.max(magnitudes.growth ?? 0, driftAt(model, scaling, at)?.ratio ?? 0) };
  }
  function* scaled(local: AffineModel<Operator>): Task<AffineModel<Operator>> {
    return yield* equilibrated(local, {
      ...surveyed,
      scaling: yield* scalingByMatrices(local.game),
      isDear: undefined,
    });
  }
  return offer(model, {
    setUp: {
      rescaled: (): Task<ChangeOfVariables | undefined> => finished(change),
      restated: (view: Viewpoint): Task<Restatement | undefined> => restatedGame(model, surveyed, view, scaled),
    },
    proof: { forGap: change },
    // A huge cost or a far bound spoils the certificate as a guide to progress.
    stopping: { magnitudesAt, progressAt: isDear && ((at: Evaluation): Measurement => stepLength(model, scaling, at)) },
    strategy: { preferredMethod: (change?.model ?? model).strategy.preferredMethod },
  });
}

/**
 * Where P and Q are multiples of the identity, no scaling lowers the condition number ‖A‖/√(PQ). If that is small already,
 * scaling has little to gain, and a second copy of a large game takes much time and memory.
 */
function isEasyAsPosed({ coupling, hessians: { x, y } }: AffineGame<Operator>): boolean {
  if (typeof x !== 'number' || typeof y !== 'number' || (hasEntries(coupling) && !paysToCopy(coupling))) return false;
  return lineLength(coupling) <= WELL_CONDITIONED * Math.sqrt(x) * Math.sqrt(y);
}

/**
 * Gives a player whose scale factors are within `spread` of each other one factor, chosen so that A needs no copy. The result is undefined if
 * the game needs no scaling at all.
 */
function workingScaling(scaling: Point, spread: number): Point | undefined {
  const ends = bothOf((side: Side): ReturnType<typeof extremes> => extremes(scaling[side]));
  const even = bothOf((side: Side): boolean => ends[side].greatest <= spread * ends[side].least);
  const middle = bothOf((side: Side): number => Math.sqrt(ends[side].least) * Math.sqrt(ends[side].greatest));
  const exponent = Math.round(Math.log2(middle.x / middle.y) / 2);
  if (even.x && even.y && 2 ** Math.abs(exponent) <= EVEN) return undefined;
  return bothOf((side: Side): Float64Array => {
    const target = 2 ** (side === 'x' ? exponent : -exponent);
    const factor = target / 2 ** Math.round(Math.log2(middle[side]));
    return scaling[side].map((unit: number): number => (even[side] ? target : factor * unit));
  });
}
