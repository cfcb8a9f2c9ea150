import { largest } from '../../backend/cpu/vectors.js';
import { type Operator, totalWork } from '../../backend/operator.js';
import { Lazy, type Task } from '../../base/task.js';
import { equilibrate } from '../../constants/equilibration.js';
import { type AffineGame, absoluteField, matricesOf } from '../../model/affine-game.js';
import { Evaluator } from '../../model/evaluator.js';
import { type InPlay, inPlayAt, JUMP, keyOf, Sizes } from '../../model/in-play.js';
import type { Viewpoint } from '../../model/model.js';
import { bothOf, type Evaluation, mapPoint, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { REACHABLE } from '../../model/thresholds.js';
import { piecesOf } from '../../sets/pieces.js';
import { project } from '../../sets/set.js';
import type { AffineModel } from './affine-model.js';

/** Up to this many entries, an equilibration takes no time worth saving. */
const SMALL = 2 ** 16;
/** Terms that cancel by this factor show an offset that is worth taking out. */
const OFFSET = 2 ** 10;

/** What is known of the sizes of a quadratic game's numbers before it is solved. */
export interface Survey {
  /** These scale factors equilibrate the game, and take no notice of costs and bounds that are far out of play. */
  readonly scaling: Point;
  /** If the game has costs or bounds that are far out of play, or an offset, this marks the coordinates with such a cost. */
  readonly isDear?: Pair<Uint8Array>;
  inPlayAt(view: Viewpoint): Task<Pair<InPlay>>;
}

export function* survey(model: AffineModel<Operator>): Task<Survey> {
  const { game, sets } = model;
  const ownDimensions = bothOf((side: Side): number => model.user.sets[side].dimension);
  // Costs and bounds have no part in this scaling, so that one which is far out of play stands out under it.
  const matrixScaling = new Lazy(equilibrateMatrices(game));
  function* look(view: Viewpoint): Task<Pair<InPlay>> {
    const [scaling, terms] = [yield* matrixScaling.get(), absoluteField(game, view.at)];
    const isCurved = bothOf((side: Side): boolean => game.hessians[side] !== 0);
    return inPlayAt({ sets, ownDimensions, scaling, terms, isCoupled: coupledCoordinates(game), isCurved }, view);
  }
  const origin = bothOf((side: Side): Float64Array => project(sets[side], new Float64Array(sets[side].dimension)));
  const isAway = SIDES.some(
    (side: Side): boolean =>
      largest(origin[side]) > 0 && sets[side].regions.some(({ kind }): boolean => kind !== 'slice'),
  );
  const isSuspect = deservesCloseLook(game);
  const at = isAway || isSuspect ? new Evaluator(model).evaluate(origin) : undefined;
  const isOffset = at !== undefined && isAway && cancels(game, at);
  if (at && (isSuspect || isOffset)) {
    const inPlay = yield* look({ at, start: at, caution: 0, refining: true, isStart: true });
    if (keyOf(inPlay) !== 0 || isOffset) {
      const linear = mapPoint(at.field, (slope: number, i: number, side: Side): number =>
        inPlay[side].isDear[i] ? 0 : slope,
      );
      return {
        scaling: balanced(game, yield* matrixScaling.get(), linear),
        isDear: bothOf((side: Side): Uint8Array => inPlay[side].isDear),
        inPlayAt: look,
      };
    }
  }
  return { scaling: yield* equilibrate(game), inPlayAt: look };
}

/** Whether many entries of the field are far smaller than their terms, as they are where the sets lie far from the origin. */
function cancels(game: AffineGame<Operator>, at: Evaluation): boolean {
  const terms = absoluteField(game, at);
  return SIDES.some((side: Side): boolean => {
    const isSmall = (slope: number, i: number): boolean => slope !== 0 && OFFSET * Math.abs(slope) < terms[side][i];
    return at.field[side].filter(isSmall).length > at.field[side].filter(Boolean).length / 2;
  });
}

function* equilibrateMatrices(game: AffineGame<Operator>): Task<Point> {
  return yield* equilibrate({
    ...game,
    linear: bothOf((side: Side): Float64Array => new Float64Array(game.linear[side].length)),
  });
}

/** The scaling of a game whose linear terms are residuals or offsets, and so say nothing of a coordinate's own size. */
export function* scalingByMatrices(game: AffineGame<Operator>): Task<Point> {
  return balanced(game, yield* equilibrateMatrices(game), game.linear);
}

/** Without curvature the matrices leave open how the two players' scale factors compare, so the largest slopes settle that. */
function balanced(game: AffineGame<Operator>, scaling: Point, slopes: Point): Point {
  const isCoupled = coupledCoordinates(game);
  const steepest = bothOf((side: Side): number =>
    largest(
      slopes[side].map((slope: number, i: number): number => (isCoupled[side][i] ? slope * scaling[side][i] : 0)),
    ),
  );
  const powerOfTwo = (size: number): number => (size > 0 && size < Infinity ? 2 ** Math.round(Math.log2(size)) : 1);
  const tilt = game.hessians.x !== 0 || game.hessians.y !== 0 ? 1 : powerOfTwo(Math.sqrt(steepest.y / steepest.x));
  const level = Math.max(steepest.x * tilt, steepest.y / tilt) || 1;
  return mapPoint(scaling, (unit: number, i: number, side: Side): number =>
    isCoupled[side][i]
      ? unit * (side === 'x' ? tilt : 1 / tilt)
      : piecesOf(game.sets[side]).inBlock[i]
        ? unit
        : powerOfTwo(level / Math.abs(game.linear[side][i])),
  );
}

/**
 * The largest entry of the step z − Π(z − F) under the given scaling, with the rounding error of F. Unlike a relative error it is
 * not small at a point that has run away, and unlike a gap it owes nothing to far bounds.
 */
export function stepLength(
  { game, sets }: AffineModel<Operator>,
  scaling: Point,
  at: Evaluation,
): { readonly value: number; readonly floor: number } {
  const terms = absoluteField(game, at);
  let [longest, noise] = [0, 0];
  for (const side of SIDES) {
    const [point, unit, { lower, upper }] = [at[side], scaling[side], piecesOf(sets[side])];
    const next = project(
      sets[side],
      point.map((entry: number, i: number): number => entry - unit[i] * at.field[side][i] * unit[i]),
    );
    for (let i = 0; i < point.length; i++) {
      longest = Math.max(longest, Math.abs(next[i] - point[i]) / unit[i]);
      if (next[i] !== lower[i] && next[i] !== upper[i])
        noise = Math.max(noise, Number.EPSILON * (terms[side][i] * unit[i] + Math.abs(point[i]) / unit[i]));
    }
  }
  return { value: longest + noise, floor: REACHABLE * noise };
}

/** Marks the coordinates that enter a matrix, or share a block with one that does. */
function coupledCoordinates(game: AffineGame<Operator>): Point {
  const filled = (entry: number): Point =>
    bothOf((side: Side): Float64Array => new Float64Array(game.sets[side].dimension).fill(entry));
  const marks = absoluteField({ ...game, linear: filled(0) }, filled(1));
  for (const side of SIDES) {
    for (const { region, set } of piecesOf(game.sets[side]).blocks) {
      const block = marks[side].subarray(region.start, region.start + region.length);
      block.fill(set.diameter > 0 ? largest(block) : 0);
    }
  }
  return marks;
}

/**
 * Whether a game may have bounds or costs that are far out of play. A close look takes a second equilibration, so a large
 * game gets one only if its numbers show a jump as they stand.
 */
function deservesCloseLook(game: AffineGame<Operator>): boolean {
  const sizes = new Sizes();
  let count = 0;
  for (const side of SIDES) {
    const { lower, upper } = piecesOf(game.sets[side]);
    count += lower.length;
    for (const numbers of [game.linear[side], lower, upper]) {
      for (let i = 0; i < numbers.length; i++)
        if (i === 0 || numbers[i] !== numbers[i - 1]) sizes.add(Math.abs(numbers[i]));
    }
  }
  const isSmall = count + totalWork(matricesOf(game)) < SMALL;
  return sizes.limit(0) < Infinity || (isSmall && sizes.span >= JUMP);
}
