import { imageOf } from '../backend/cpu/products.js';
import { absolute, dot, sum } from '../backend/cpu/vectors.js';
import type { Operator } from '../backend/operator.js';
import type { Region } from '../backend/region.js';
import { randomStream, randomVector } from '../base/random.js';
import { type AffineGame, absoluteField } from '../model/affine-game.js';
import type { Magnitudes } from '../model/model.js';
import { bothOf, type Evaluation, OTHER, type Pair, type Point, pointNorm, SIDES, type Side } from '../model/point.js';
import { ROUNDING_LEVEL } from '../model/thresholds.js';
import { alongSimplices, piecesOf } from '../sets/pieces.js';
import { project } from '../sets/set.js';

/** A sum that cancels, or whose terms vanish, is judged against this share of its terms, or of typical ones. */
const CANCELLED = 1e-4;
/** Terms count as at most this many times the data. A point that runs away has huge terms, and is no solution for it. */
const RUNAWAY = 1e4;

/** Large terms are genuine if they cancel by less than this factor in the value. */
const MILD_CANCELLATION = 1e3;
/** A coordinate within this share of a typical length of its bound rests on it. */
export const RESTING: number = 1e-9;

/** The magnitudes of a quadratic game, given the scaling that equilibrates it and the coordinates whose cost is out of play. */
export function affineMagnitudes(
  game: AffineGame<Operator>,
  scaling: Point,
  isDear?: Pair<Uint8Array>,
): (at: Evaluation) => Magnitudes {
  const { sets, linear } = game;
  const count = sets.x.dimension + sets.y.dimension;
  const origin = bothOf((side: Side): Float64Array => project(sets[side], new Float64Array(sets[side].dimension)));
  // A coordinate's datum is the size of its terms at the origin, in its own unit. Long vectors of them are not kept.
  const atOrigin = pointNorm(origin) > 0 ? absoluteField(game, origin) : linear;
  const isBounded = sets.x.diameter + sets.y.diameter < Infinity;

  /**
   * The largest datum in play, and whether the terms of f add up to about its value. A cost that holds its coordinate firmly
   * on a bound is not in play; the bound is, in its place.
   */
  function dataInPlay(
    at: Evaluation,
    terms: Point,
    typical: number,
  ): { readonly largest: number; readonly addsUp: boolean } {
    let [inPlay, all, value, valueTerms] = [0, 0, 0, 0];
    for (const side of SIDES) {
      const { lower, upper } = piecesOf(sets[side]);
      const [point, slopes, sizes, units] = [at[side], at.field[side], terms[side], scaling[side]];
      const [costs, own, areDear] = [linear[side], atOrigin[side], isDear?.[side]];
      let linearPart = 0;
      for (let i = 0; i < lower.length; i++) {
        const entry = point[i];
        const unit = units[i];
        const dear = areDear?.[i];
        const datum = Math.abs(own[i]) * unit;
        const isResting = Math.min(entry - lower[i], upper[i] - entry) / unit <= RESTING * typical;
        const isSunk = isResting && (dear || Math.abs(slopes[i]) > sizes[i] / 2);
        inPlay = Math.max(inPlay, isSunk ? Math.abs(entry) / unit : datum);
        if (!dear) all = Math.max(all, datum);
        if (isSunk) continue;
        linearPart += entry * costs[i];
        valueTerms += Math.abs(entry) * sizes[i];
      }
      value += Math.abs(linearPart);
    }
    return { largest: inPlay || all, addsUp: valueTerms < MILD_CANCELLATION * value };
  }

  /** The mean of the terms that cancel. Any other entry is held by a bound, and its cost may be of any size. */
  function typicalTerms(at: Evaluation, side: Side, terms: Float64Array): number {
    const slopes = alongSimplices(sets[side], at[side], at.field[side]);
    const [own, units] = [atOrigin[side], scaling[side]];
    let [total, cancelling, least] = [0, 0, Infinity];
    for (let i = 0; i < terms.length; i++) {
      least = Math.min(least, Math.abs(own[i]) * units[i] || Infinity);
      if (!(Math.abs(slopes[i]) < terms[i] / 2)) continue;
      total += terms[i] * units[i];
      cancelling++;
    }
    // With no data of its own, a player's terms may all vanish, and then they are no measure.
    return least === Infinity ? Infinity : total / cancelling || least;
  }

  return (at: Evaluation): Magnitudes => {
    const field = absoluteField(game, at);
    let [typical, totals, terms, growth] = [0, 0, 0, 0];
    for (const side of SIDES) {
      const [point, unit] = [at[side], scaling[side]];
      for (let i = 0; i < point.length; i++) typical += Math.abs(point[i]) / unit[i] / count;
    }
    const { largest, addsUp } = dataInPlay(at, field, typical);
    const mayRunAway = !isBounded || isDear !== undefined;
    const ceiling = (mayRunAway && !addsUp && RUNAWAY * largest) || Infinity;
    // One player's coordinates can dwarf the other's, and must not excuse the residuals that they do not enter.
    const floors = bothOf((side: Side): number => Math.min(typical, typicalTerms(at, side, field[side]), ceiling));
    for (const side of SIDES) {
      const [point, sizes, unit, linearPart] = [at[side], field[side], scaling[side], dot(at[side], linear[side])];
      totals += Math.abs(linearPart) + Math.abs(dot(point, at.field[side]) - linearPart);
      const [own, floor] = [atOrigin[side], CANCELLED * floors[side]];
      for (let i = 0; i < point.length; i++) {
        const datum = Math.abs(own[i]) * unit[i];
        const most = Math.max(ceiling, datum) / unit[i];
        terms += Math.abs(point[i]) * Math.min(sizes[i], most);
        if (mayRunAway && datum <= largest && largest > 0) growth = Math.max(growth, (sizes[i] * unit[i]) / largest);
        sizes[i] = Math.min(sizes[i] + floor / unit[i], most);
      }
    }
    const least = CANCELLED * floors.x * (CANCELLED * floors.y);
    return {
      field,
      typical: isDear
        ? undefined
        : (side: Side): Float64Array => scaling[side].map((unit: number): number => floors[side] / unit),
      value: totals + CANCELLED * terms + least,
      least,
      growth: Math.max(growth, sharedPayoff(game, at, 'x'), sharedPayoff(game, at, 'y')),
    };
  };
}

/** How many times larger the payoffs of a player's mixed strategies are than what another mix of them would change. */
function sharedPayoff({ sets, coupling, rowPlayer }: AffineGame<Operator>, at: Point, side: Side): number {
  const slices = sets[side].regions.filter(({ kind }: Region): boolean => kind === 'slice');
  if (slices.length === 0) return 0;
  const [mix, change, random] = [new Float64Array(at[side].length), new Float64Array(at[side].length), randomStream(5)];
  for (const { start, length } of slices) {
    const [weights, factors] = [at[side].subarray(start, start + length), randomVector(length, random)];
    const mean = dot(weights, factors) / sum(weights) || 0;
    mix.set(weights, start);
    change.set(
      weights.map((weight: number, k: number): number => weight * (factors[k] - mean)),
      start,
    );
  }
  const payoffOf = (weights: Float64Array): number => {
    const payoffs = imageOf(coupling, weights, side === rowPlayer);
    return dot(absolute(payoffs), absolute(at[OTHER[side]]));
  };
  const ratio = payoffOf(mix) / payoffOf(change);
  // Strategies that are all alike, or a pure one, show nothing.
  return ratio < 1 / ROUNDING_LEVEL ? Math.min(ratio, 1e9) : 0;
}
