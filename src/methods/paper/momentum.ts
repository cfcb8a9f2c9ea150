import { above, type Condition, choose, negative, plus, type Scalar } from '../../backend/scalar.js';
import type { Operations, Vec } from '../../backend/types.js';

/** Nesterov's coefficient for a condition number κ. */
export function momentumFor(kappa: number): number {
  return kappa < Infinity ? (Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1) : 1;
}

/** The extrapolation x̃ = x + θ·(x − x₋) that AGD and APPA share. */
export class Momentum {
  readonly point: Vec;
  readonly lookahead: Vec;
  private readonly previous: Vec;

  /** With `restarts`, momentum is dropped after a step that went against it (O'Donoghue and Candès, 2015). */
  constructor(
    private readonly ops: Operations,
    position: () => Vec,
    start: Vec,
    private readonly restarts: boolean,
  ) {
    this.point = position();
    this.lookahead = position();
    this.previous = position();
    ops.combine(this.point, 1, start);
    this.stop();
  }

  /** Drops the momentum, by setting x̃ and x₋ to x. */
  stop(): void {
    this.ops.combine(this.lookahead, 1, this.point);
    this.ops.combine(this.previous, 1, this.point);
  }

  /** Extrapolates after a step from `lookahead` to `point`, and returns whether any momentum was applied. */
  extrapolate(momentum: Scalar): Condition {
    const { ops, point, lookahead, previous } = this;
    const uphill = this.restarts && above(ops.dot(lookahead, point, point, previous), 0);
    const theta = choose(uphill, 0, momentum);
    ops.combine(lookahead, plus(1, theta), point, negative(theta), previous);
    ops.combine(previous, 1, point);
    return above(theta, 0);
  }
}
