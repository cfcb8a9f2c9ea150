import { imageOf } from '../backend/cpu/products.js';
import { dot, largest } from '../backend/cpu/vectors.js';
import type { Task } from '../base/task.js';
import { assemble, forEachNonzero, type Visit } from '../linalg/assemble.js';
import { type AffineGame, absoluteField, forEachCoupling } from '../model/affine-game.js';
import { Detail } from '../model/detail.js';
import { OTHER, type Point, type Side } from '../model/point.js';
import { ESCAPE, ROUNDING_LEVEL } from '../model/thresholds.js';
import { reals } from '../sets/box.js';
import { recessionCone } from '../sets/pieces.js';
import { productOf } from '../sets/product.js';
import { project } from '../sets/set.js';

/** The search for a direction along which one player gains without bound, whatever the other does. */
export interface EscapeSearch {
  /** A game that always has a saddle point, whose y is such a direction if there is one. */
  readonly game: AffineGame;
  /** The direction that a point of that game gives, if it passes the check in Float64. */
  check(point: Point): Float64Array | undefined;
}

/**
 * In a convex game, a direction d escapes if the player's set recedes along it, its Hessian H has H·d = 0, and its
 * cost's slope d·(C·other + linear) is negative all over the other's set: Farkas' lemma, for a linear program. The
 * steepest one minimises that slope plus ½‖d‖², against the other and against multipliers of H·d = 0.
 */
export function* escapeSearch(game: AffineGame, side: Side): Task<EscapeSearch | undefined> {
  const { sets, hessians, linear } = game;
  // An escape must gain whatever the other player does, so that player's term has no part in the search.
  const [cone, other, hessian] = [recessionCone(sets[side]), { ...sets[OTHER[side]], term: undefined }, hessians[side]];
  if (cone.diameter === 0 || (typeof hessian === 'number' && hessian > 0)) return undefined;
  const opposing = hessian === 0 ? other : productOf([other, reals(cone.dimension)]);
  // The direction is the auxiliary game's y, which maximises, so the slope has the other sign.
  const coupling = yield* assemble(opposing.dimension, cone.dimension, function* (visit: Visit): Task<void> {
    yield* forEachCoupling(game, (i: number, j: number, value: number): void =>
      side === 'y' ? visit(i, j, value) : visit(j, i, -value),
    );
    yield* forEachNonzero(hessian, cone.dimension, (i: number, j: number, value: number): void =>
      visit(other.dimension + i, j, value),
    );
  });
  const zeros = new Float64Array(opposing.dimension);
  const search: AffineGame = {
    sets: { x: opposing, y: cone },
    coupling,
    rowPlayer: 'x',
    hessians: { x: 0, y: 1 },
    linear: { x: zeros, y: linear[side] },
  };
  const nearest = project(opposing, zeros.slice());
  const detail = new Detail(Infinity);
  detail.addSet(opposing, nearest);
  const leastGain = Math.max(ESCAPE.gain * detail.share, 4 * ROUNDING_LEVEL);

  function passes(d: Float64Array): boolean {
    const slopes = imageOf(coupling, d);
    const terms = absoluteField(search, { x: zeros, y: d }).x;
    const atNearest = dot(slopes, nearest);
    // A slope that is taken for 0 can still outweigh the gain far from the origin, so the gain must stand clear of the largest.
    let neglected = 0;
    for (let i = 0; i < slopes.length; i++) {
      if (slopes[i] === 0 || Math.abs(slopes[i]) > ESCAPE.zero * terms[i]) continue;
      neglected = Math.max(neglected, Math.abs(slopes[i]) / terms[i]);
      slopes[i] = 0;
    }
    const toWorst = opposing.descent(nearest, slopes);
    const gain = atNearest - toWorst - dot(linear[side], d);
    const size = dot(terms, nearest.map(Math.abs)) + toWorst + dot(linear[side].map(Math.abs), d.map(Math.abs));
    return gain > Math.max(leastGain, (ESCAPE.gain * neglected) / ESCAPE.zero) * size;
  }

  function check({ y }: Point): Float64Array | undefined {
    const size = largest(y);
    // Entries that are only a solver's residue are set to 0, since a row that they alone touch would not cancel.
    for (const least of size > 0 ? [1e-3, 1e-6, 1e-9, 1e-12, 0] : []) {
      const direction = y.map((entry: number): number => (Math.abs(entry) > least * size ? entry / size : 0));
      if (passes(direction)) return direction;
    }
    return undefined;
  }

  return { game: search, check };
}
