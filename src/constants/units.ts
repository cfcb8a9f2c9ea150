// This file chooses the units of a problem that is not quadratic. A change of the user's units changes them in just the same way.
import { dot, entrywise, extremes, norm, scaled, sum } from '../backend/cpu/vectors.js';
import type { Task } from '../base/task.js';
import {
  bothOf,
  type Evaluation,
  eachOf,
  mapPoint,
  OTHER,
  type Pair,
  type Point,
  SIDES,
  type Side,
} from '../model/point.js';
import { piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';

/** The units that a player's own curvature calls for are not worth a change of variables if they are within this factor. */
const EVEN = 4;
/** What rests on the distances to travel is a rougher estimate, so it is left as it is within this factor. */
const BALANCED = 16;
/** A set that is wider than this has a slack bound, which says nothing of how far its coordinate travels. */
const SLACK = 2 ** 29;
/** A coordinate's own curvature holds it if its coupling is at most this many times that. */
const MILD = 64;
/** Lengths are handed from one player to the other at most this often. */
const MOST_ROUNDS = 6;
/** About every other unit converts a bound exactly, so the search for one is short. */
const MOST_TRIES = 16;

/** |C|·moves, where C is the derivative of this player's gradient in its opponent's coordinates. */
export type CouplingSizes = (side: Side, moves: Float64Array) => Task<Float64Array>;

/** The typical magnitudes of the second derivatives of f. */
export interface HessianSizes {
  /** The diagonal of each player's own Hessian. */
  readonly diagonal: Point;
  /** The coupling may vanish at the start, so it is sized within these distances of it, each of which is 0 if unknown. */
  couplingWithin(distances: Point): Task<CouplingSizes>;
}

/**
 * The unit of each coordinate, the same all over a simplex or a ball. The result is undefined if the user's units serve as well,
 * going by the coordinates that `own` picks, since multipliers have a scaling of their own to fall back on.
 *
 * Each coordinate gets a length L that it may have to travel. With the stiffness s = diagonal + |C|·L/L, the units 1/√s give the
 * Hessian's diagonal and the coupling norms of at most 1, by Schur's test.
 */
export function* chooseUnits(
  sets: Pair<ConvexSet>,
  hessian: HessianSizes,
  start: Evaluation,
  own: (point: Point) => Point,
): Task<Point | undefined> {
  const diagonal = bothOf((side: Side): Float64Array => evenInBlocks(sets[side], hessian.diagonal[side]));
  const gains = SIDES.map((side: Side): number => gainFrom(sets[side], start[side], start.field[side], diagonal[side]));
  const stake = (gains[0] + gains[1]) / Math.min(sets.x.dimension, sets.y.dimension) || 1;
  const coupled = yield* hessian.couplingWithin(
    mapPoint(diagonal, (curvature: number): number => zeroIfInfinite(Math.sqrt(stake / curvature))),
  );
  const lengths = yield* lengthsToTravel(sets, diagonal, coupled, stake);
  const forces = yield* eachOf((side: Side): Task<Float64Array> => coupled(side, lengths[OTHER[side]]));
  const stiffnessUnder = (side: Side, force: Float64Array): Float64Array =>
    evenInBlocks(
      sets[side],
      force.map((entry: number, i: number): number => {
        const length = lengths[side][i];
        // A coordinate with only a linear cost takes steps that cross its set.
        return length > 0 ? diagonal[side][i] + entry / length || Math.abs(start.field[side][i]) / length : 0;
      }),
    );
  const stiffness = { x: stiffnessUnder('x', forces.x), y: stiffnessUnder('y', forces.y) };
  // A player that is stiff by its own curvature yields less to its opponent, who may then take longer steps.
  for (const side of ['y', 'x'] as const) {
    const other = OTHER[side];
    const yields = forces[other].map(
      (force: number, i: number): number => stiffness[other][i] && force / stiffness[other][i],
    );
    stiffness[side] = stiffnessUnder(side, yield* coupled(side, yields));
  }
  if (
    !(sum(stiffness.x) + sum(stiffness.y) + stake < Infinity) ||
    isWellScaled(own(diagonal), own(stiffness), own(lengths))
  )
    return undefined;
  // The methods take the players' distances to be alike, and correct that only where a player's own curvature allows.
  const [inX, inY] = SIDES.map((side: Side): number => dot(stiffness[side], entrywise(lengths[side], lengths[side])));
  if (inX > 0 && inY > 0) stiffness.y = scaled(inX / inY, stiffness.y);
  return mapPoint(stiffness, (entry: number, i: number, side: Side): number => {
    const unit = entry > 0 ? Math.sqrt(stake) / Math.sqrt(entry) : lengths[side][i] || Math.abs(start[side][i]) || 1;
    const { lower, upper, inBlock } = piecesOf(sets[side]);
    return (!inBlock[i] && exactNear(unit, lower[i], upper[i])) || 2 ** Math.round(Math.log2(unit));
  });
}

/** A unit near the given one in which these bounds convert exactly both ways, as they do under any power of two. */
function exactNear(wanted: number, ...bounds: number[]): number | undefined {
  for (let k = 0, unit = wanted; k < MOST_TRIES; k++, unit *= 1.001) {
    if (
      bounds.every((bound: number): boolean => bound * (1 / unit) === bound / unit && (bound / unit) * unit === bound)
    )
      return unit;
  }
  return undefined;
}

/** What a player could gain from the start, going by the diagonal of its Hessian and by its set. */
function gainFrom(set: ConvexSet, point: Float64Array, gradient: Float64Array, diagonal: Float64Array): number {
  const { lower, upper, blocks, inBlock } = piecesOf(set);
  let total = 0;
  for (const [i, slope] of gradient.entries()) {
    const room = unlessSlack(Math.abs(point[i] - (slope > 0 ? lower : upper)[i]));
    if (!inBlock[i]) total += zeroIfInfinite(Math.abs(slope) * Math.min(room, Math.abs(slope) / diagonal[i]));
  }
  for (const { region, set: block } of blocks) {
    const [part, slopes] = [point, gradient].map((v: Float64Array) =>
      v.slice(region.start, region.start + region.length),
    );
    const linear = unlessSlack(block.diameter) < Infinity ? block.descent(part, slopes) : Infinity;
    block.flatten?.(slopes);
    total += zeroIfInfinite(Math.min(Math.max(linear, 0), dot(slopes, slopes) / diagonal[region.start]));
  }
  return total;
}

/** How far each coordinate can move before it leaves its set, or its curvature or its opponent changes f by `stake`. */
function* lengthsToTravel(sets: Pair<ConvexSet>, diagonal: Point, coupled: CouplingSizes, stake: number): Task<Point> {
  const widths = bothOf((side: Side): Widths => widthsOf(sets[side]));
  const byCurvature = mapPoint(
    diagonal,
    (curvature: number, i: number, side: Side): number => widths[side].reach[i] && Math.sqrt(stake / curvature),
  );
  const pulls = yield* eachOf(
    (side: Side): Task<Float64Array> => coupled(side, byCurvature[OTHER[side]].map(zeroIfInfinite)),
  );
  // A start that is far away inflates the stake. A set's width therefore counts only where curvature does not hold the coordinate.
  const lengths = bothOf(
    (side: Side): Float64Array =>
      evenInBlocks(sets[side], pulls[side]).map((pull: number, i: number): number => {
        const length = byCurvature[side][i];
        return pull <= MILD * diagonal[side][i] * length ? length : Math.min(length, widths[side].reach[i]);
      }),
  );
  const unknowns = (): number =>
    sum(lengths.x.map((length: number) => Number(length === Infinity))) +
    sum(lengths.y.map((length: number) => Number(length === Infinity)));
  const guess = (side: Side): void =>
    lengths[side].set(lengths[side].map((length: number) => (length < Infinity ? length : 1)));
  for (let round = 0, before = unknowns(); round === 0 || (before > 0 && round < MOST_ROUNDS); round++) {
    const forces = yield* eachOf((side: Side): Task<Float64Array> => {
      const [known, { typical }] = [lengths[OTHER[side]], widths[OTHER[side]]];
      return coupled(
        side,
        known.map((length: number, i: number) => (length < Infinity ? Math.min(length, typical[i]) : 0)),
      );
    });
    for (const side of SIDES) {
      for (const [i, force] of evenInBlocks(sets[side], forces[side]).entries())
        if (round === 0 || lengths[side][i] === Infinity) lengths[side][i] = Math.min(lengths[side][i], stake / force);
    }
    // Where nothing in the problem gives a length, the minimiser's own units do.
    if (unknowns() === before) guess('x');
    before = unknowns();
  }
  SIDES.forEach(guess);
  return lengths;
}

/** The two differ for a simplex or an ℓ₁ ball, whose coordinates are mostly small while a few travel far. */
interface Widths {
  /** Each coordinate's share of the set's diameter. */
  readonly reach: Float64Array;
  /** The mean size of a coordinate's move. */
  readonly typical: Float64Array;
}

function widthsOf(set: ConvexSet): Widths {
  const { lower, upper, blocks } = piecesOf(set);
  const reach = upper.map((high: number, i: number): number => unlessSlack(high - lower[i]) / 2);
  const typical = reach.slice();
  for (const { region, set: block } of blocks) {
    const [{ start, length }, diameter] = [region, unlessSlack(block.diameter)];
    reach.fill(diameter / 2 / Math.sqrt(length), start, start + length);
    const size = 'total' in region ? region.total : region.radius * (region.kind === 'ball' ? Math.sqrt(length) : 1);
    typical.fill(diameter < Infinity ? size / length : Infinity, start, start + length);
  }
  return { reach, typical };
}

function zeroIfInfinite(size: number): number {
  return size < Infinity ? size : 0;
}

function unlessSlack(width: number): number {
  return width < SLACK ? width : Infinity;
}

/** Gives the coordinates of each simplex or ball their mean. */
function evenInBlocks(set: ConvexSet, values: Float64Array): Float64Array {
  const even = values.slice();
  for (const { region } of piecesOf(set).blocks) {
    const part = even.subarray(region.start, region.start + region.length);
    part.fill(sum(part) / part.length);
  }
  return even;
}

/** Coordinates of no stiffness are fixed or absent from f, so they have no say. */
function isWellScaled(diagonal: Point, stiffness: Point, lengths: Point): boolean {
  const isWithin = (factor: number, curvatures: Float64Array): boolean => {
    const { least, greatest } = extremes(curvatures.filter(Boolean));
    return !(greatest > factor ** 2 * least);
  };
  const isEven = (side: Side): boolean =>
    isWithin(EVEN, entrywise(diagonal[side], stiffness[side].map(Math.sign))) && isWithin(BALANCED, stiffness[side]);
  const [inX, inY] = SIDES.map((side: Side): number => norm(entrywise(lengths[side], stiffness[side].map(Math.sign))));
  return SIDES.every(isEven) && (inX === 0 || inY === 0 || Math.max(inX / inY, inY / inX) <= BALANCED);
}
