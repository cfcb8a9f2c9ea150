import { combine, concatenated, dot, entrywise, largest, scaled, sum } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import { affineMagnitudes } from '../../certificates/affine-magnitudes.js';
import { relativeError } from '../../certificates/relative-error.js';
import type { AffineGame } from '../../model/affine-game.js';
import type { Magnitudes } from '../../model/model.js';
import { type Evaluation, filledPoint, type Pair, type Point } from '../../model/point.js';
import { piecesOf } from '../../sets/pieces.js';
import type { NewtonSystem } from './newton-system.js';

const MOST_STEPS = 100;
/** The method stops at this relative error, or once so many steps have not improved on the best. */
const EXACT = 1e-13;
const PATIENCE = { far: 10, near: 3 };
const NEAR = 1e-9;
/** A warm start comes from a game that is judged by its gap alone, which is at rounding level by this error. */
const EXACT_GAP = 1e-11;
/** The predictor only sizes the step that follows, so its equations may keep this relative residual. */
const PREDICTOR_RESIDUAL = 1e-6;
/** Above this error, a fall in μ counts as progress too. */
const FAR = 1e-4;
/** A start is tried again if its size was wrong by this factor. */
const MISJUDGED = 30;
const MOST_RESTARTS = 3;
/** The share of the way to the nearest bound that a step goes. */
const DAMPING = 0.995;
/** The weight that holds a coordinate whose bounds are equal. */
const PINNED = 1e100;

/** A point near the solution, with the multipliers of its rows. */
export interface WarmStart {
  readonly point: Point;
  /** How far the method is to begin inside the bounds, relative to the point's size. */
  readonly margin: number;
}

interface Graded {
  readonly at: Evaluation;
  readonly error: number;
}

interface Step {
  readonly z: Float64Array;
  readonly slacks: Float64Array;
  readonly multipliers: Float64Array;
}

/**
 * Mehrotra's predictor-corrector method (1992) for a convex quadratic game over boxes, on the bounds of both players at
 * once. With F the field and e = ±1 for a lower or an upper bound, it follows the solutions of
 *
 *     F(z) = Σ e·λ,   e·(z − bound) = s,   s·λ = μ
 *
 * as μ falls to 0. The game's entries must be of about size 1.
 */
export class InteriorPoint {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly linear: Float64Array;
  /** For each finite bound: its coordinate, e, and its value. */
  private readonly places: number[] = [];
  private readonly sides: number[] = [];
  private readonly limits: number[] = [];
  private readonly magnitudes: (at: Evaluation) => Magnitudes;
  private now!: Step;

  constructor(
    private readonly game: AffineGame,
    private readonly system: NewtonSystem,
  ) {
    const [x, y] = [piecesOf(game.sets.x), piecesOf(game.sets.y)];
    this.lower = concatenated(x.lower, y.lower);
    this.upper = concatenated(x.upper, y.upper);
    this.linear = concatenated(game.linear.x, game.linear.y);
    this.magnitudes = affineMagnitudes(game, filledPoint(game.sets, 1));
    for (const [side, limits] of [
      [1, this.lower],
      [-1, this.upper],
    ] as const) {
      for (let i = 0; i < limits.length; i++) {
        if (!Number.isFinite(limits[i]) || this.isFixed(i)) continue;
        this.places.push(i);
        this.sides.push(side);
        this.limits.push(limits[i]);
      }
    }
  }

  /** Returns the best point that the method finds. */
  *solve(warm?: WarmStart): Task<Point> {
    const warmed = warm && (yield* this.followFrom(warm));
    if (warmed && warmed.error <= NEAR) return warmed.at;
    let sizes = yield* this.start();
    let best = yield* this.follow(warmed ?? this.grade(this.now.z));
    // From a start far smaller than the solution, steps stay short. The point that they reached gives a better size.
    for (let restart = 0; restart < MOST_RESTARTS && best.error > NEAR; restart++) {
      const reached = this.sizesOf(this.now.z);
      const changes = [reached.x / sizes.x, reached.y / sizes.y];
      const change = Math.max(...changes.map((ratio: number): number => Math.max(ratio, 1 / ratio)));
      if (!(change > MISJUDGED && change < Infinity)) break;
      sizes = reached;
      this.centre(this.now.z, sizes);
      best = yield* this.follow(best);
    }
    return best.at;
  }

  private followFrom({ point, margin }: WarmStart): Task<Graded> {
    const z = concatenated(point.x, point.y);
    this.centre(z, { x: margin * largest(point.x), y: margin * largest(point.y) });
    return this.follow(this.grade(z), EXACT_GAP);
  }

  /** Takes steps for as long as they make progress. Returns the best of `best` and the points that it passes. */
  private *follow(best: Graded, enough: number = EXACT): Task<Graded> {
    let [least, mu] = [Infinity, Infinity];
    const spent = Number.EPSILON ** 2 * dot(this.now.slacks, this.now.multipliers);
    for (let step = 0, idle = 0; step < MOST_STEPS && best.error > enough; step++) {
      yield* this.step();
      const { z, slacks, multipliers } = this.now;
      if (!(largest(z) < Infinity)) break;
      let latest = this.grade(z);
      if (latest.error < 1e-3 || step > 20) {
        const snapped = this.grade(this.snapped());
        if (snapped.error <= Math.max(latest.error, EXACT)) latest = snapped;
      }
      if (latest.error < best.error) best = latest;
      const product = dot(slacks, multipliers);
      const advanced = latest.error < least / 2 || (least > FAR && product < mu / 2 && product > spent);
      if (advanced) [least, mu] = [Math.min(least, latest.error), product];
      idle = advanced ? 0 : idle + 1;
      if (idle >= (best.error < NEAR ? PATIENCE.near : PATIENCE.far)) break;
      yield;
    }
    return best;
  }

  private sizesOf(z: Float64Array): Pair<number> {
    const n = this.game.sets.x.dimension;
    return { x: largest(z.subarray(0, n)), y: largest(z.subarray(n)) };
  }

  private isFixed(i: number): boolean {
    return this.lower[i] === this.upper[i];
  }

  private clamped(z: Float64Array): Float64Array {
    const [{ lower, upper }, within] = [this, z.slice()];
    for (let i = 0; i < z.length; i++) {
      if (z[i] < lower[i]) within[i] = lower[i];
      else if (z[i] > upper[i]) within[i] = upper[i];
    }
    return within;
  }

  private field(z: Float64Array): Float64Array {
    const product = this.system.times(z);
    return combine(product, 1, product, 1, this.linear);
  }

  private grade(z: Float64Array): Graded {
    const n = this.game.sets.x.dimension;
    const split = (v: Float64Array): Point => ({ x: v.subarray(0, n), y: v.subarray(n) });
    const feasible = this.clamped(z);
    const at = { ...split(feasible), field: split(this.field(feasible)) };
    return { at, error: relativeError(this.game.sets, at, this.magnitudes(at)) };
  }

  /** The iterate, with each coordinate put on a bound that evidently holds it. */
  private snapped(): Float64Array {
    const { z, slacks, multipliers } = this.now;
    const onBounds = z.slice();
    const [n, { tilt }] = [this.game.sets.x.dimension, this.system];
    for (const [k, i] of this.places.entries()) {
      if (slacks[k] * (i < n ? tilt : 1 / tilt) < multipliers[k]) onBounds[i] = this.limits[k];
    }
    return onBounds;
  }

  /** One regularised Newton step from the point nearest the origin, then slacks and multipliers well inside their bounds. */
  private *start(): Task<Pair<number>> {
    const { places, system } = this;
    const nearest = this.clamped(new Float64Array(this.linear.length));
    // With no bounds there are no slacks to size, and an unregularised start shares its factor with every step.
    const free = places.length > 0 ? 1e-4 : 0;
    const weights = nearest.map((_: number, i: number): number => (this.isFixed(i) ? PINNED : free));
    for (const i of places) weights[i] = 1;
    yield* system.factorise(weights);
    const z = combine(nearest, 1, nearest, -1, yield* system.solve(this.field(nearest)));
    const field = this.field(z);
    const margin =
      Math.max(1.5 * largest(Float64Array.from(places, (i: number): number => field[i])), largest(z) / 100) || 1;
    this.centre(z, { x: margin, y: margin });
    return { x: margin, y: margin };
  }

  /** A player's slacks get a margin of its own size, and its multipliers get one of the other player's size. */
  private centre(z: Float64Array, sizes: Pair<number>): void {
    const { places, sides, limits } = this;
    const field = this.field(z);
    const [slacks, multipliers] = [new Float64Array(places.length), new Float64Array(places.length)];
    for (const [k, i] of places.entries()) {
      const [own, other] = i < this.game.sets.x.dimension ? [sizes.x, sizes.y] : [sizes.y, sizes.x];
      slacks[k] = Math.max(sides[k] * (z[i] - limits[k]), 0) + own;
      // A far bound gets a small multiplier, or it alone would set μ.
      multipliers[k] = (Math.max(sides[k] * field[i], 0) + other) * (own / slacks[k]);
    }
    this.system.tilt = sizes.y / sizes.x;
    this.now = { z, slacks, multipliers };
  }

  private *step(): Task<void> {
    const { places, system } = this;
    const { z, slacks, multipliers } = this.now;
    const weights = z.map((_: number, i: number): number => (this.isFixed(i) ? PINNED : 0));
    for (let k = 0; k < places.length; k++) weights[places[k]] += multipliers[k] / slacks[k];
    yield* system.factorise(weights);
    const field = this.field(z);
    const products = entrywise(slacks, multipliers);
    let move = yield* this.newton(field, scaled(-1, products), places.length > 0 ? PREDICTOR_RESIDUAL : undefined);
    if (places.length > 0) {
      const reach = Math.min(this.reach(move), 1);
      const after = dot(
        combine(slacks.slice(), 1, slacks, reach, move.slacks),
        combine(multipliers.slice(), 1, multipliers, reach, move.multipliers),
      );
      const mu = (Math.min(after / sum(products), 1) ** 3 * sum(products)) / places.length;
      const predicted = move;
      const changes = products.map(
        (product: number, k: number): number => mu - product - predicted.slacks[k] * predicted.multipliers[k],
      );
      move = yield* this.newton(field, changes);
      // The second-order term can mislead when the predictor is short.
      if (this.reach(move) < reach / 2) {
        const plain = yield* this.newton(
          field,
          products.map((product: number): number => mu - product),
        );
        if (this.reach(plain) > this.reach(move)) move = plain;
      }
    }
    const length = Math.min(DAMPING * this.reach(move), 1);
    for (const key of ['z', 'slacks', 'multipliers'] as const)
      combine(this.now[key], 1, this.now[key], length, move[key]);
  }

  /** The step that meets the linear equations and changes each s·λ by `changes`, to first order. */
  private *newton(field: Float64Array, changes: Float64Array, residual?: number): Task<Step> {
    const { places, sides, limits } = this;
    const { z, slacks, multipliers } = this.now;
    const right = field.map((entry: number, i: number): number => (this.isFixed(i) ? 0 : -entry));
    const [bySlacks, byMultipliers] = [new Float64Array(places.length), new Float64Array(places.length)];
    for (let k = 0; k < places.length; k++) {
      bySlacks[k] = sides[k] * (z[places[k]] - limits[k]) - slacks[k];
      right[places[k]] += sides[k] * (multipliers[k] + (changes[k] - multipliers[k] * bySlacks[k]) / slacks[k]);
    }
    const move = yield* this.system.solve(right, residual);
    for (let k = 0; k < places.length; k++) {
      bySlacks[k] += sides[k] * move[places[k]];
      byMultipliers[k] = (changes[k] - multipliers[k] * bySlacks[k]) / slacks[k];
    }
    return { z: move, slacks: bySlacks, multipliers: byMultipliers };
  }

  /** The multiple of a step at which a slack or a multiplier first reaches 0. */
  private reach(move: Step): number {
    const { slacks, multipliers } = this.now;
    let steepest = 0;
    for (let k = 0; k < slacks.length; k++)
      steepest = Math.max(steepest, -move.slacks[k] / slacks[k], -move.multipliers[k] / multipliers[k]);
    return 1 / steepest;
  }
}
