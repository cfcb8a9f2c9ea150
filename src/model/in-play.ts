import { alongSimplices, piecesOf } from '../sets/pieces.js';
import type { ConvexSet } from '../sets/set.js';
import type { Viewpoint } from './model.js';
import { bothOf, OTHER, type Pair, type Point, SIDES, type Side } from './point.js';

/** Numbers are out of play if a jump by this power of two separates them from those that matter. */
export const JUMP: number = 17;
/** Sizes are counted by their power of two, from 2^−OFFSET up. */
const OFFSET = 1100;

/** What is left of one player's set once the far bounds and the options that nobody takes are dropped. */
export interface InPlay {
  /** The point at which the sizes were compared, with each dropped coordinate on the bound that holds it. */
  readonly point: Float64Array;
  readonly isKept: Uint8Array;
  /** The dropped coordinates whose cost is far out of play. */
  readonly isDear: Uint8Array;
  /** Infinite where a far bound was dropped. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A checksum of the far bounds and dear options that were dropped. It is 0 if there were none. */
  readonly checksum: number;
}

/** What is needed to compare the sizes of a problem's numbers at a point. */
export interface Scales {
  readonly sets: Pair<ConvexSet>;
  /** The number of each player's own coordinates, which come before any multipliers. */
  readonly ownDimensions: Pair<number>;
  /** Under this scaling, one player's gradient and the distances to the other's bounds are sizes of one kind. */
  readonly scaling: Point;
  /** The terms that each entry of the gradient sums. */
  readonly terms: Point;
  /** An entry is 0 for a coordinate that no matrix couples to another, so that its size cannot be compared. */
  readonly isCoupled: Point;
  readonly isCurved: Pair<boolean>;
}

const bits = new DataView(new ArrayBuffer(8));

/** ⌈log₂ size⌉. Reading the exponent's bits is many times quicker than a logarithm. */
function exponentAbove(size: number): number {
  bits.setFloat64(0, size * (2 - Number.EPSILON));
  const biased = bits.getUint16(0) >> 4;
  return biased > 1 ? biased - 1023 : Math.ceil(Math.log2(size));
}

/** A collection of positive sizes, in which jumps can be found. */
export class Sizes {
  private readonly present = new Uint8Array(2 * OFFSET);
  /** The largest size that must stay in play. */
  needed = 0;

  add(size: number): void {
    if (size > 0 && size < Infinity) this.present[exponentAbove(size) + OFFSET] = 1;
  }

  /** The powers of two between the least size and the greatest. */
  get span(): number {
    return this.present.lastIndexOf(1) - this.present.indexOf(1);
  }

  /** The size at the first jump above the needed ones, after passing over `skipped` jumps. Infinity if there is none. */
  limit(skipped: number): number {
    this.add(this.needed);
    let [last, left] = [this.present.indexOf(1, Math.max(Math.ceil(Math.log2(this.needed)) + OFFSET, 0)), skipped];
    for (let k = last + 1; last >= 0 && k < this.present.length; k++) {
      if (!this.present[k]) continue;
      if (k - last >= JUMP && left-- === 0) return 2 ** (last + 1 - OFFSET);
      last = k;
    }
    return Infinity;
  }
}

/**
 * Tells what is far out of play at a point. Sizes beyond a jump are dropped: a coordinate is fixed on the bound that its
 * gradient pushes it to, and a bound is made infinite.
 */
export function inPlayAt(scales: Scales, { at, caution, refining }: Viewpoint): Pair<InPlay> {
  const { sets, ownDimensions, scaling, terms, isCoupled, isCurved } = scales;
  const slopes = bothOf((side: Side): Float64Array => reduced(sets[side], at[side], at.field[side], terms[side]));
  const sizes = bothOf((): Sizes => new Sizes());
  const pieces = bothOf((side: Side) => piecesOf(sets[side]));
  const distanceAhead = (side: Side, i: number): number =>
    Math.abs(at[side][i] - pieces[side][slopes[side][i] > 0 ? 'lower' : 'upper'][i]) / scaling[side][i];
  for (const side of SIDES) {
    const [{ lower, upper }, point, unit] = [pieces[side], at[side], scaling[side]];
    for (let i = 0; i < point.length; i++) {
      if (lower[i] === upper[i] || !isCoupled[side][i]) continue;
      sizes[side].add(Math.abs(slopes[side][i]) * unit[i]);
      sizes[OTHER[side]].add((point[i] - lower[i]) / unit[i]);
      sizes[OTHER[side]].add((upper[i] - point[i]) / unit[i]);
      if (refining || point[i] === lower[i] || point[i] === upper[i]) continue;
      sizes[side].needed = Math.max(sizes[side].needed, terms[side][i] * unit[i]);
      sizes[OTHER[side]].needed = Math.max(sizes[OTHER[side]].needed, Math.abs(point[i]) / unit[i]);
    }
  }

  // A gradient that no bound in play can hold is needed, however large. That can move the limits, and so the bounds in play.
  let limits = { x: Infinity, y: Infinity };
  for (let changed = true; changed; ) {
    const before = limits;
    for (const side of SIDES) {
      const [own, other] = [sizes[side], sizes[OTHER[side]]];
      for (let i = 0; i < at[side].length; i++) {
        const distance = distanceAhead(side, i);
        if (isCoupled[side][i] && (distance === Infinity || distance > before[OTHER[side]]))
          own.needed = Math.max(own.needed, Math.abs(slopes[side][i]) * scaling[side][i]);
      }
      // With curvature, a player's own gradient also says how far it has to move.
      if (isCurved[side]) other.add(own.needed);
    }
    limits = bothOf((side: Side): number => sizes[side].limit(caution));
    changed = limits.x !== before.x || limits.y !== before.y;
  }

  return bothOf((side: Side): InPlay => {
    const { inBlock } = pieces[side];
    const [point, lower, upper] = [at[side].slice(), pieces[side].lower.slice(), pieces[side].upper.slice()];
    const [isKept, dear] = [new Uint8Array(point.length).fill(1), new Uint8Array(point.length)];
    let checksum = 0;
    const note = (i: number, kind: number): void => {
      checksum = noted(checksum, 4 * i + kind);
    };
    for (let i = 0; i < point.length; i++) {
      const [slope, unit] = [slopes[side][i], scaling[side][i]];
      const isDear = isCoupled[side][i] && Math.abs(slope) * unit > limits[side] && (slope > 0 || !inBlock[i]);
      const isSettled =
        lower[i] === upper[i] || (!isCoupled[side][i] && (slope === 0 || distanceAhead(side, i) < Infinity));
      if (isDear || (isSettled && !inBlock[i])) {
        [isKept[i], point[i]] = [0, slope > 0 ? lower[i] : slope < 0 ? upper[i] : point[i]];
        lower[i] = upper[i] = point[i];
        dear[i] = Number(isDear);
        if (isDear && pieces[side].lower[i] < pieces[side].upper[i]) note(i, 0);
      } else if (!inBlock[i] && isCoupled[side][i]) {
        const reach = limits[OTHER[side]] * unit;
        for (const [kind, bound] of [lower, upper].entries()) {
          if (!(Math.abs(bound[i] - point[i]) > reach && Number.isFinite(bound[i]))) continue;
          bound[i] = bound === lower ? -Infinity : Infinity;
          note(i, 1 + kind);
        }
      }
    }
    return nonempty({ point, isKept, isDear: dear, lower, upper, checksum }, ownDimensions[side]);
  });
}

/** A set cannot be empty, so if a player has none of its own coordinates left, the first stays as a fixed one. */
export function nonempty(inPlay: InPlay, ownDimension: number): InPlay {
  if (!inPlay.isKept.subarray(0, ownDimension).includes(1)) inPlay.isKept[0] = 1;
  return inPlay;
}

/** The checksum with one more number in it. */
export function noted(checksum: number, item: number): number {
  return ((31 * checksum + item) % 2 ** 40) + 1;
}

/** A number that tells apart what has been dropped. It is 0 if nothing has. */
export function keyOf({ x, y }: Pair<InPlay>): number {
  return x.checksum + Math.PI * y.checksum;
}

/** The gradient without its rounding errors, and without the part that is normal to a simplex. */
function reduced(set: ConvexSet, point: Float64Array, gradient: Float64Array, terms: Float64Array): Float64Array {
  return alongSimplices(set, point, gradient).map((slope: number, i: number): number =>
    Math.abs(slope) > 4 * Number.EPSILON * terms[i] ? slope : 0,
  );
}
