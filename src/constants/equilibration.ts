import { placeAll } from '../backend/cpu/placement.js';
import { combine, entrywise, extremes, largest, scaled, sum } from '../backend/cpu/vectors.js';
import type { StoredMatrix } from '../backend/matrix.js';
import type { Task } from '../base/task.js';
import { magnitudeProducts } from '../linalg/magnitude-products.js';
import { type AffineGame, matricesOf } from '../model/affine-game.js';
import { bothOf, OTHER, type Pair, type Point, SIDES, type Side } from '../model/point.js';
import { piecesOf } from '../sets/pieces.js';
import { geometricScaling } from './geometric-scaling.js';

const MOST_PASSES = 60;
/** Entries visited over all passes, past which a large game makes do with `FEWEST_PASSES`. */
const MOST_WORK = 2 ** 25;
const FEWEST_PASSES = 8;
/** Rows are even once their mean squares are within this factor of 1. */
const EVEN = 1.25;
/** Scale factors that differ from the uniform start by this factor show a game that is badly scaled. */
const SPREAD = 2 ** 8;

/** For each coordinate, the sum of the squares of its row's scaled entries, or the count of the nonzero ones. */
interface RowSums extends Pair<Float64Array> {
  /** The parts of all of one player's rows that come from its Hessian, and from its linear term. */
  readonly own: Record<Side, number>;
  readonly linear: Record<Side, number>;
}

/**
 * Scale factors, all powers of two, that give the rows of [P, A; Aᵀ, Q] about length 1. A simplex or ball gets one factor.
 *
 * First the nonzero entries of each row, with b and c as one more column, are brought to a mean square of 1. Unlike
 * equal maxima, that has one solution whatever the units were (Rothblum and Schneider, 1989).
 */
export function* equilibrate(game: AffineGame, thorough = game.isPieced): Task<Point> {
  const { coupling, hessians, linear } = game;
  const size = (matrix: StoredMatrix | number): number =>
    typeof matrix === 'number' ? Math.abs(matrix) : matrix.largest;
  const first = 1 / Math.sqrt(Math.max(coupling.largest, size(hessians.x), size(hessians.y)) || 1);
  const uniform = (): Point => bothOf((side: Side): Float64Array => new Float64Array(linear[side].length).fill(first));
  yield* placeAll(matricesOf(game));
  const start = uniform();
  const counts = yield* rowSums(game, start, 1, true);
  const entries = sum(counts.x) + sum(counts.y);
  const passes = Math.min(Math.max(MOST_WORK / entries, FEWEST_PASSES), MOST_PASSES);
  let scaling = yield* evenedOut(game, start, counts, passes);
  // Passes hardly move an entry that is tiny beside its row and its column, so widely spread factors need a better start.
  if (thorough || SIDES.some((side: Side): boolean => isSpread(scaling[side], first)))
    scaling = yield* evenedOut(game, yield* geometricScaling(game, uniform(), 2 * passes), counts, passes);
  rescale(game, scaling, yield* rowSums(game, scaling, 0, false));
  return bothOf((side: Side): Float64Array => nearestPowersOfTwo(scaling[side]));
}

function isSpread(scaling: Float64Array, usual: number): boolean {
  const { least, greatest } = extremes(scaling);
  return greatest > SPREAD * usual || least * SPREAD < usual;
}

/** Brings the mean square of each row's entries to 1, in place. */
function* evenedOut(game: AffineGame, scaling: Point, counts: RowSums, passes: number): Task<Point> {
  let constant =
    1 / (Math.max(largest(entrywise(game.linear.x, scaling.x)), largest(entrywise(game.linear.y, scaling.y))) || 1);
  for (let pass = 0, uneven = true; pass < passes && uneven; pass++) {
    const squares = yield* rowSums(game, scaling, constant, false);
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

function* rowSums(game: AffineGame, scaling: Point, constant: number, counting: boolean): Task<RowSums> {
  const { coupling, rowPlayer, hessians } = game;
  const sumsOf = (matrix: StoredMatrix, left: Float64Array, right: Float64Array): Float64Array[] => {
    // The scale factors carry the matrix's size, so that no square overflows.
    const size = matrix.largest || 1;
    const [l, r] = [weights(left, Math.sqrt(size), counting), weights(right, Math.sqrt(size), counting)];
    const [byRow, byColumn] = magnitudeProducts(matrix, 1 / size, counting ? 0 : 2, l, r);
    return [entrywise(byRow, l), entrywise(byColumn, r)];
  };
  const coupled = sumsOf(coupling, scaling[rowPlayer], scaling[OTHER[rowPlayer]]);
  const rows = bothOf((side: Side): Float64Array => coupled[side === rowPlayer ? 0 : 1]);
  const sums = { ...rows, own: { x: 0, y: 0 }, linear: { x: 0, y: 0 } };
  for (const side of SIDES) {
    yield;
    const [unit, out, linear, hessian] = [scaling[side], sums[side], game.linear[side], hessians[side]];
    if (hessian !== 0) {
      const own =
        typeof hessian === 'number'
          ? weights(entrywise(unit, unit), hessian, counting)
          : sumsOf(hessian, unit, unit)[0];
      sums.own[side] = sum(own);
      combine(out, 1, out, 1, own);
    }
    sums.linear[side] = addLinear(out, unit, linear, constant, counting);
  }
  yield;
  return sums;
}

/** The squares of scale·entries, or ones when the nonzeros are being counted. */
function weights(entries: Float64Array, scale: number, counting: boolean): Float64Array {
  const out = new Float64Array(entries.length);
  for (let i = 0; i < out.length; i++) out[i] = counting ? 1 : scale * entries[i] * (scale * entries[i]);
  return out;
}

/** Adds the linear term's part of each row, and returns their sum. */
function addLinear(
  rows: Float64Array,
  unit: Float64Array,
  linear: Float64Array,
  constant: number,
  counting: boolean,
): number {
  let total = 0;
  for (let i = 0; i < unit.length; i++) {
    const entry = unit[i] * linear[i] * constant;
    const part = linear[i] === 0 ? 0 : counting ? 1 : entry * entry;
    rows[i] += part;
    total += part;
  }
  return total;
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
function rescale(game: AffineGame, scaling: Point, squares: RowSums, targets?: RowSums): number {
  let spread = 1;
  for (const side of SIDES) {
    const wanted = targets?.[side].slice() ?? new Float64Array(scaling[side].length).fill(1);
    const actual = squares[side];
    for (const { region } of piecesOf(game.sets[side]).blocks) {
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
