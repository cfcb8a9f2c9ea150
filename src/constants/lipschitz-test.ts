import { cpu } from '../backend/cpu/backend.js';
import type { Region } from '../backend/region.js';
import { above, type Condition, not, plus, type Scalar, sqrt, times, type Variable } from '../backend/scalar.js';
import { type Domain, type Operations, squaredDistance, type Vec } from '../backend/types.js';
import type { Smoothness } from '../model/model.js';
import { OTHER, type Pair, pointOf, type Side } from '../model/point.js';
import type { ConvexSet } from '../sets/set.js';
import type { GradientNoise } from './gradient-noise.js';

/** A gradient changed faster than the smoothness allows. */
export class StepTooLong extends Error {
  constructor(
    readonly side: Side,
    /** The factor by which the gradient changed faster than allowed. */
    readonly excess: number,
    /** The player's own point and the other's, before the step. */
    readonly own: Float64Array,
    readonly other: Float64Array,
  ) {
    super('A step was too long for the curvature.');
  }
}

/** The constants that gradients are tested against. */
export interface StepLimits {
  readonly sets: Pair<ConvexSet>;
  readonly smoothness: Smoothness;
  /** The size of the terms that a gradient is likely to be a sum of. */
  readonly magnitude: number;
  readonly noise: GradientNoise;
}

/** A change of gradient above what is allowed, at a point where the gradient's terms have this size. */
export interface Overrun {
  readonly seen: Scalar;
  readonly allowed: Scalar;
  readonly size: Scalar;
  readonly own: Vec;
  readonly other: Vec;
}

/** Compares each of one player's gradients with the one before, so that a step too long is undone before it does harm. */
export class LipschitzTest {
  readonly last: Readonly<Record<'gradient' | 'own' | 'other', Vec>>;
  private readonly change: Vec;
  /** The directions in which the set has extent. */
  private readonly tangent: Domain;
  private readonly armed: Variable<Condition>;

  /** `trips` says whether an overrun is more than noise. If so, `last` stays as it is. */
  constructor(
    private readonly ops: Operations,
    private readonly side: Side,
    private readonly limits: StepLimits,
    private readonly trips: (overrun: Overrun) => Condition,
  ) {
    const { dimension, regions } = limits.sets[side];
    const otherDimension = limits.sets[OTHER[side]].dimension;
    this.change = ops.vector(dimension);
    this.last = { gradient: ops.vector(dimension), own: ops.vector(dimension), other: ops.vector(otherDimension) };
    this.armed = ops.flag(false);
    this.tangent = ops.domain(
      regions.flatMap((region: Region): Region[] =>
        region.kind === 'slice' ? [{ ...region, lower: -Infinity, upper: Infinity, total: 0 }] : [],
      ),
    );
  }

  observe(gradient: Vec, own: Vec, other: Vec): void {
    const { ops, last, change, armed } = this;
    const { magnitude, smoothness } = this.limits;
    const [inOwn, inOther] = [smoothness[this.side], smoothness.coupling];
    const distance = (a: Vec, b?: Vec): Scalar => sqrt(squaredDistance(ops, a, b));
    const tripped = ops.when(armed.value, (): Condition => {
      ops.projectStep(change, this.tangent, gradient, 1, last.gradient);
      const seen = distance(change);
      const allowed = plus(times(inOwn, distance(own, last.own)), times(inOther, distance(other, last.other)));
      return ops.when(above(seen, times(1 + 1e-6, allowed)), (): Condition => {
        const size = plus(
          plus(magnitude, distance(last.gradient)),
          times(inOwn + inOther, plus(distance(own), distance(other))),
        );
        return this.trips({ seen, allowed, size, own, other });
      });
    });
    ops.when(not(tripped), (): void => {
      ops.combine(last.gradient, 1, gradient);
      ops.combine(last.own, 1, own);
      ops.combine(last.other, 1, other);
    });
    armed.value = true;
  }
}

/** A test for the CPU, which measures the gradients' noise where it must and throws `StepTooLong`. */
export function cpuLipschitzTest(side: Side, limits: StepLimits): LipschitzTest {
  const slope = limits.smoothness[side] + limits.smoothness.coupling;
  const lipschitzTest: LipschitzTest = new LipschitzTest(cpu, side, limits, (overrun: Overrun): boolean => {
    const { seen, allowed, size, own, other } = overrun as Overrun & Record<'seen' | 'allowed' | 'size', number>;
    const at = pointOf(side, own as Float64Array, other as Float64Array);
    if (seen < Infinity && limits.noise.explains(seen - allowed, size, slope, at)) return false;
    throw new StepTooLong(
      side,
      seen / allowed,
      lipschitzTest.last.own as Float64Array,
      lipschitzTest.last.other as Float64Array,
    );
  });
  return lipschitzTest;
}
