import { placeAll } from '../backend/cpu/placement.js';
import { entrywise, extremes, largest, scaled, sum } from '../backend/cpu/vectors.js';
import type { Operator } from '../backend/operator.js';
import type { Task } from '../base/task.js';
import { type AffineGame, isStored, matricesOf } from '../model/affine-game.js';
import { bothOf, type Point, SIDES, type Side } from '../model/point.js';
import { piecesOf } from '../sets/pieces.js';
import { geometricScaling } from './geometric-scaling.js';
import { type RowSums, ScaledRows } from './scaled-rows.js';

const MOST_PASSES = 60;
/** A pass over a map without entries takes many of its products. */
const MOST_PROBED_PASSES = 24;
/** Entries visited over all passes, past which a large game makes do with `FEWEST_PASSES`. */
const MOST_WORK = 2 ** 25;
const FEWEST_PASSES = 8;
/** Rows are even once their mean squares are within this factor of 1. */
const EVEN = 1.25;
/** Scale factors that differ from the uniform start by this factor show a game that is badly scaled. */
const SPREAD = 2 ** 8;

/**
 * Scale factors, all powers of two, that give the rows of [P, A; Aᵀ, Q] about length 1. A simplex or ball gets one factor.
 *
 * First the nonzero entries of each row, with b and c as one more column, are brought to a mean square of 1. Unlike
 * equal maxima, that has one solution whatever the units were (Rothblum and Schneider, 1989).
 */
export function* equilibrate(game: AffineGame<Operator>, thorough = game.isPieced): Task<Point> {
  const { coupling, hessians, linear } = game;
  const size = (matrix: Operator | number): number => (typeof matrix === 'number' ? Math.abs(matrix) : matrix.largest);
  const first = 1 / Math.sqrt(Math.max(coupling.largest, size(hessians.x), size(hessians.y)) || 1);
  const uniform = (): Point => bothOf((side: Side): Float64Array => new Float64Array(linear[side].length).fill(first));
  yield* placeAll(matricesOf(game));
  const rows = new ScaledRows(game);
  const counts = yield* rows.counts();
  const entries = sum(counts.x) + sum(counts.y);
  const passes = Math.min(
    Math.max(MOST_WORK / entries, FEWEST_PASSES),
    isStored(game) ? MOST_PASSES : MOST_PROBED_PASSES,
  );
  let scaling = yield* evenedOut(rows, uniform(), counts, passes);
  // Passes hardly move an entry that is tiny beside its row and its column, so widely spread factors need a better start.
  if (isStored(game) && (thorough || SIDES.some((side: Side): boolean => isSpread(scaling[side], first))))
    scaling = yield* evenedOut(rows, yield* geometricScaling(game, uniform(), 2 * passes), counts, passes);
  rescale(game, scaling, yield* rows.squares(scaling, 0));
  return bothOf((side: Side): Float64Array => nearestPowersOfTwo(scaling[side]));
}

function isSpread(scaling: Float64Array, usual: number): boolean {
  const { least, greatest } = extremes(scaling);
  return greatest > SPREAD * usual || least * SPREAD < usual;
}

/** Brings the mean square of each row's entries to 1, in place. */
function* evenedOut(rows: ScaledRows, scaling: Point, counts: RowSums, passes: number): Task<Point> {
  const { game } = rows;
  let constant =
    1 / (Math.max(largest(entrywise(game.linear.x, scaling.x)), largest(entrywise(game.linear.y, scaling.y))) || 1);
  for (let pass = 0, uneven = true; pass < passes && uneven; pass++) {
    const squares = yield* rows.squares(scaling, constant);
    const { linear: parts } = squares;
    const tilt = balance(squares, counts);
    const stretch = Math.sqrt((counts.linear.x + counts.linear.y) / (parts.x * tilt ** 2 + parts.y / tilt ** 2)) || 1;
    // Each pass makes one kind of move, since two kinds would overshoot together. The rows get most of the passes.
    const shifted = pass % 3 === 0 && Math.max(tilt, 1 / tilt, stretch, 1 / stretch) > EVEN;
    if (shifted) {
      constant *= stretch < Infinity ? stretch : 1;
      for (const side of SIDES) scaling[side].set(scaled(side === 'x' ? tilt : 1 / tilt, scaling[side]));
    }
    uneven = shifted || rescale(game, scaling, squares, counts) > EVEN || Math.max(tilt, 1 / tilt) > EVEN;
  }
  return scaling;
}

/** In place. Clearing the mantissa's bits is many times quicker than a logarithm and a power. */
function nearestPowersOfTwo(values: Float64Array): Float64Array {
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < values.length; i++) {
    bits.setFloat64(0, values[i] * Math.SQRT2);
    bits.setUint32(0, bits.getUint32(0) & 0xfff00000);
    bits.setUint32(4, 0);
    values[i] = bits.getFloat64(0);
  }
  return values;
}

/** The factor on x's scaling, and its inverse on y's, that evens the two players. It leaves A as it is, so the rows miss it. */
function balance({ own, linear }: RowSums, counts: RowSums): number {
  const linearCount = counts.linear.x + counts.linear.y;
  const surplus = counts.own.x + counts.linear.x - counts.own.y - counts.linear.y;
  const excess = (t: number): number => {
    const [inX, inY] = [linear.x * t ** 2, linear.y / t ** 2];
    return own.x * t ** 4 - own.y / t ** 4 + (linearCount * ((inX - inY) / (inX + inY)) || 0) - surplus;
  };
  if (!(Math.abs(excess(1)) > 0.1)) return 1;
  let [low, high] = [2 ** -30, 2 ** 30];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (excess(middle) > 0) high = middle;
    else low = middle;
  }
  return low;
}

/** Moves each scale factor halfway to its row's target, by default 1, as its column moves too. Returns the worst ratio. */
function rescale(game: AffineGame<Operator>, scaling: Point, squares: RowSums, targets?: RowSums): number {
  let spread = 1;
  for (const side of SIDES) {
    const { blocks } = piecesOf(game.sets[side]);
    const wanted =
      (blocks.length > 0 ? targets?.[side].slice() : targets?.[side]) ?? new Float64Array(scaling[side].length).fill(1);
    const actual = squares[side];
    for (const { region } of blocks) {
      for (const part of [wanted, actual].map(
        (all: Float64Array): Float64Array => all.subarray(region.start, region.start + region.length),
      )) {
        part.fill(sum(part));
      }
    }
    const unit = scaling[side];
    for (let i = 0; i < actual.length; i++) {
      const ratio = actual[i] > 0 && actual[i] < Infinity ? wanted[i] / actual[i] : 1;
      unit[i] *= Math.sqrt(Math.sqrt(ratio));
      if (ratio > spread || ratio * spread < 1) spread = Math.max(ratio, 1 / ratio);
    }
  }
  return spread;
}
