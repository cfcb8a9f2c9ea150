import { combine, difference, dot, entrywise, norm } from '../backend/cpu/vectors.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { randomStream, randomVector } from '../base/random.js';
import type { Task } from '../base/task.js';
import type { Evaluator } from '../model/evaluator.js';
import { blockSmoothness, type Smoothness } from '../model/model.js';
import { type Evaluation, OTHER, type Point, pointOf, type Side } from '../model/point.js';
import { GradientNoise } from './gradient-noise.js';

/** Secants see curvature from below, so steps assume this much more. */
const MARGIN = 1.5;
/** A secant across a blow-up says little about the neighbourhood of the best point. */
const LARGEST_RAISE = 16;
const POWER_STEPS = 3;

/** The gradients that `measure`, `compare` and a round of `challenge` take. */
export const SECANT_GRADIENTS = { measure: 4 * POWER_STEPS, compare: 1, challenge: 2 } as const;

/** The steepest secants seen. */
type Slopes = Record<Side | 'coupling' | 'joint', number>;

/**
 * Tests the constants of a problem that is not quadratic against the gradients that are seen. It raises a smoothness
 * that they contradict, which is the solver's backtracking, and refuses a modulus that they contradict.
 */
export class SecantEstimates {
  smoothness: Smoothness;
  /** The user's `smoothness` still stands. */
  declared: boolean;
  readonly firstGradient: number;
  readonly noise: GradientNoise;

  constructor(
    private readonly evaluator: Evaluator,
    start: Evaluation,
    affords: (gradients: number) => boolean,
    private readonly warn: (message: string) => void,
  ) {
    const declared = evaluator.model.source.blackBox?.declared;
    this.declared = declared !== undefined;
    this.smoothness = declared ?? blockSmoothness(0, 0, 0);
    this.noise = new GradientNoise(evaluator, affords, warn);
    this.firstGradient = norm(start.field.x) + norm(start.field.y);
  }

  /** Estimates the smoothness near a point by power iterations. Returns true if it changed enough to restart the method. */
  *measure(at: Evaluation): Task<boolean> {
    const slopes = noSlopes();
    const random = randomStream(1);
    for (const across of [false, true]) {
      let directions: Point = { x: randomVector(at.x.length, random), y: randomVector(at.y.length, random) };
      for (let step = 0; step < POWER_STEPS; step++) {
        const along = (side: Side): Point => {
          const moved = pointOf(side, this.nudge(side, at, directions[side]), at[OTHER[side]]);
          return this.secant(side, at, this.evaluator.evaluate(moved), slopes);
        };
        const byX = along('x');
        yield;
        const byY = along('y');
        yield;
        directions = across ? { x: byY.x, y: byX.y } : { x: byX.x, y: byY.y };
      }
    }
    const old = this.smoothness;
    const fresh = blockSmoothness(MARGIN * slopes.x, MARGIN * slopes.y, MARGIN * slopes.coupling);
    const fell = (key: keyof Slopes): boolean => fresh[key] < old[key] / 4;
    if (old.joint > 0 && !fell('x') && !fell('y') && !fell('coupling')) return this.accommodate(slopes);
    this.smoothness = fresh;
    return true;
  }

  /** Tests the constants between two points. Returns true if the smoothness had to rise. */
  compare(a: Evaluation, b: Evaluation): boolean {
    const slopes = noSlopes();
    const corner = this.evaluator.evaluate({ x: b.x, y: a.y });
    this.secant('x', a, corner, slopes);
    this.secant('y', corner, b, slopes);
    return this.accommodate(slopes);
  }

  /** Tests the constants along the gradient: the direction on which a gap rests, and in which too long a step shows. */
  *challenge(at: Evaluation, rounds = 1): Task<boolean> {
    let direction = at.field;
    for (let round = 0; round < rounds; round++) {
      const [x, y] = [this.nudge('x', at, direction.x), this.nudge('y', at, direction.y)];
      const moved = this.evaluator.evaluate({ x, y });
      yield;
      if (this.compare(at, moved)) return true;
      // A power iteration: the next round leans towards the steepest direction.
      direction = { x: difference(moved.field.x, at.field.x), y: difference(moved.field.y, at.field.y) };
    }
    return false;
  }

  /** Raises the smoothness after one player's gradient changed `excess` times faster than the smoothness allows. */
  overrun(side: Side, excess: number): void {
    const old = this.smoothness;
    const raised = (block: number): number => Math.min(excess, 4) * (block || old.joint / 64 || 1);
    const joint = excess * old.joint;
    this.accommodate({ ...noSlopes(), [side]: raised(old[side]), coupling: raised(old.coupling), joint });
  }

  /** Shortens the steps after a run that left the finite numbers. */
  backOff(): void {
    const { x, y, coupling, joint } = this.smoothness;
    const raised = (block: number): number => 4 * (block || joint || 1);
    this.smoothness = blockSmoothness(raised(x), raised(y), raised(coupling));
  }

  /** A feasible point near `at`, against the direction or, where the set blocks that, along it. */
  private nudge(side: Side, at: Evaluation, direction: Float64Array): Float64Array {
    const set = this.evaluator.model.sets[side];
    const flattened = (v: Float64Array): Float64Array => {
      set.flatten?.(v);
      return v;
    };
    let tangent = flattened(direction.slice());
    // A zero gradient looks like a solution, so that is where a test matters most.
    if (!tangent.some(Boolean)) tangent = flattened(randomVector(tangent.length, randomStream(2)));
    const reach = 1e-3 * Math.min(norm(at[side]) || 1, set.diameter);
    const size = reach / norm(tangent);
    if (!(size < Infinity)) return at[side];
    const moved = this.evaluator.step(side, at[side], size, tangent);
    const far =
      norm(difference(moved, at[side])) > 1e-3 * reach ? moved : this.evaluator.step(side, at[side], -size, tangent);
    // On the set's edge such an f may be steeper than anywhere that the iterates go.
    return this.evaluator.model.source.confined ? combine(far, 1 / 2, far, 1 / 2, at[side]) : far;
  }

  /** Records the change of the field between two points that differ in one player, and returns it. */
  private secant(side: Side, a: Evaluation, b: Evaluation, slopes: Slopes): Point {
    const move = difference(b[side], a[side]);
    const change = { x: difference(b.field.x, a.field.x), y: difference(b.field.y, a.field.y) };
    const length = norm(move);
    if (!(length > 0 && length < Infinity)) return change;
    this.evaluator.model.sets.x.flatten?.(change.x);
    this.evaluator.model.sets.y.flatten?.(change.y);
    const own = norm(change[side]);
    const cross = norm(change[OTHER[side]]);
    const both = Math.hypot(own, cross);
    const slope = this.smoothness.joint || both / length;
    const terms = ({ x, y, field }: Evaluation): number => slope * (norm(x) + norm(y)) + norm(field.x) + norm(field.y);
    const size = terms(a) + terms(b) + this.firstGradient;
    if (this.evaluator.model.source.vouchedFor) {
      // A modulus holds in the player's own coordinates, and not in its multipliers.
      const { model } = this.evaluator;
      const ownMove = move.subarray(0, model.user.sets[side].dimension);
      const ownLength = norm(ownMove);
      const curvature = dot(change[side], move) / ownLength / ownLength;
      const { units, moduli } = model.source.posed ?? { units: undefined, moduli: model.user.moduli };
      const claimed = moduli[side] ?? -Infinity;
      // The claim is about lengths in the user's units.
      const stretch = units ? (norm(entrywise(ownMove, units[side])) / ownLength) ** 2 : 1;
      const tooFlat = (claimed * stretch - curvature) * ownLength * (ownLength / length) - 1e-6 * (own + cross);
      if (!this.noise.explains(tooFlat, size, slope, a))
        throw wrongModulus(
          model.source.blackBox !== undefined,
          side,
          claimed,
          curvature / stretch,
          (this.noise.level * size + 1e-6 * (own + cross)) / length / stretch,
        );
      // If noise explains a slope that is too steep, its level rises, and the slopes below leave it out.
      this.noise.explains(both - (1 + 1e-6) * slope * length, size, slope, a);
    }
    const noise = this.noise.level * size;
    slopes[side] = Math.max(slopes[side], (own - noise) / length);
    slopes.coupling = Math.max(slopes.coupling, (cross - noise) / length);
    slopes.joint = Math.max(slopes.joint, (both - noise) / length);
    return change;
  }

  private accommodate(slopes: Slopes): boolean {
    const old = this.smoothness;
    if (this.declared) {
      if (!(slopes.joint > old.joint * (1 + 1e-6))) return false;
      this.declared = false;
      this.warn(
        `smoothness is ${old.joint}, which is too small: the gradients change at a rate of ` +
          `${slopes.joint.toPrecision(3)}. The solve went on with backtracking.`,
      );
    }
    const most = LARGEST_RAISE * old.joint || Infinity;
    const raised = (key: keyof Slopes): number =>
      slopes[key] > old[key] ? Math.min(MARGIN * slopes[key], most) : old[key];
    this.smoothness = blockSmoothness(raised('x'), raised('y'), raised('coupling'));
    return this.smoothness.joint > old.joint || raised('x') > old.x || raised('y') > old.y;
  }
}

function noSlopes(): Slopes {
  return { x: 0, y: 0, coupling: 0, joint: 0 };
}

function wrongModulus(byHand: boolean, side: Side, claimed: number, curvature: number, slack: number): InputError {
  const name = side === 'x' ? 'muX' : 'muY';
  const close = claimed > 0 && curvature > 0.99 * claimed;
  const shown = curvature.toPrecision(close ? 8 : 3);
  const seen = `between two points, the gradients show a modulus of ${shown}`;
  if (claimed > 0 && curvature + slack >= 0)
    return new InputError(message`${name} is ${claimed}, which is too large: ${seen}. Lower
      ${name}${close ? ' a little, to leave room for errors in the gradients' : ''}.`);
  return new InputError(
    side === 'x'
      ? `f is not convex in x, as muX = ${claimed} claims: ${seen}. Leave muX out${byHand ? ', or check the sign of gradX' : ''}.`
      : `f is not concave in y, as muY = ${claimed} claims: ${seen}. ${byHand ? 'Check that gradY is the gradient of f, not negated.' : 'Change f or Y.'}`,
  );
}
