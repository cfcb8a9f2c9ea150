import { difference } from '../../backend/cpu/vectors.js';
import { expand } from '../../backend/region.js';
import { ball } from '../../sets/ball.js';
import { between } from '../../sets/box.js';
import { piecesOf } from '../../sets/pieces.js';
import { productOf } from '../../sets/product.js';
import { type ConvexSet, project } from '../../sets/set.js';
import { simplex } from '../../sets/simplex.js';
import type { InPlay } from '../in-play.js';
import type { Oracle, UserView } from '../model.js';
import { bothOf, type Pair, type Point, type Side } from '../point.js';

/** The coordinates of a problem that are in play, measured from an origin that holds the values of the others. */
export interface Subspace {
  readonly sets: Pair<ConvexSet>;
  readonly user: UserView;
  /** For each coordinate of the subspace, the index of the coordinate that it stands for in the whole problem. */
  readonly kept: Pair<Uint32Array>;
  /** Picks the subspace's entries out of a vector of the whole problem. */
  pick(whole: Point): Point;
  enter(point: Point): Point;
  restore(point: Point): Point;
}

export function subspaceOf(model: Oracle, inPlay: Pair<InPlay>, origin: Point): Subspace {
  const kept = bothOf((side: Side): Uint32Array => indicesOf(inPlay[side].isKept));
  const local = (whole: Pair<ConvexSet>): Pair<ConvexSet> =>
    bothOf((side: Side): ConvexSet => localSet(whole[side], inPlay[side], origin[side]));
  const [sets, { user }] = [local(model.sets), model];
  const pick = (whole: Point): Point =>
    bothOf((side: Side): Float64Array => Float64Array.from(kept[side], (i: number): number => whole[side][i]));
  return {
    sets,
    user: { ...user, sets: user.isRelaxed ? local(user.sets) : sets },
    kept,
    pick,
    enter: (point: Point): Point => pick(bothOf((side: Side): Float64Array => difference(point[side], origin[side]))),
    restore: (point: Point): Point =>
      bothOf((side: Side): Float64Array => {
        const whole = origin[side].slice();
        const { lower, upper } = inPlay[side];
        for (const [k, i] of kept[side].entries()) {
          const [entry, from] = [point[side][k], whole[i]];
          // Adding the origin back could leave a coordinate one rounding away from the bound that it rests on.
          whole[i] = entry === lower[i] - from ? lower[i] : entry === upper[i] - from ? upper[i] : from + entry;
        }
        // The bounds that were dropped still hold.
        return project(model.sets[side], whole);
      }),
  };
}

/** The set of the coordinates in play, measured from `origin`. */
function localSet(set: ConvexSet, inPlay: InPlay, origin: Float64Array): ConvexSet {
  const parts: ConvexSet[] = [];
  let next = 0;
  const boxUpTo = (stop: number): void => {
    const indices = indicesOf(inPlay.isKept.subarray(next, stop));
    const moved = (bound: Float64Array): Float64Array =>
      Float64Array.from(indices, (k: number): number => bound[next + k] - origin[next + k]);
    if (indices.length > 0) parts.push(between(moved(inPlay.lower), moved(inPlay.upper)));
  };
  for (const { region, set: block } of piecesOf(set).blocks) {
    boxUpTo(region.start);
    next = region.start + region.length;
    if (region.kind === 'slice') {
      const count = indicesOf(inPlay.isKept.subarray(region.start, next)).length;
      parts.push(simplex(count, { total: region.total, cap: region.upper as number }));
    } else {
      parts.push(
        region.kind === 'ball'
          ? ball(region.length, {
              radius: region.radius,
              center: difference(expand(region.center, region.length), origin.subarray(region.start, next)),
            })
          : block,
      );
    }
  }
  boxUpTo(set.dimension);
  return parts.length === 1 ? parts[0] : productOf(parts);
}

function indicesOf(flags: Uint8Array): Uint32Array {
  const indices: number[] = [];
  for (let i = 0; i < flags.length; i++) if (flags[i]) indices.push(i);
  return Uint32Array.from(indices);
}
