import type { Condition, Scalar } from '../../backend/scalar.js';
import type { Operations, Vec } from '../../backend/types.js';
import { Momentum } from './momentum.js';

/** Finds, step by step and inexactly, argmin g(x) + (ρ/2)·‖x − center‖². */
export interface ProximalSolver {
  readonly point: Vec;
  begin(center: Vec): void;
  /** Takes one step, and returns whether `point` is now accurate enough. */
  step(): Condition;
}

/**
 * The inexact accelerated proximal point algorithm: Algorithm 2 of Lin, Jin and Jordan (2020). With θ = 0 it is the
 * plain proximal point algorithm.
 *
 *     x⁺ ≈ argmin g + (ρ/2)·‖· − x̃‖²
 *     x̃⁺ = x⁺ + θ·(x⁺ − x)
 */
export class InexactAppa {
  readonly point: Vec;
  private readonly momentum: Momentum;

  constructor(
    private readonly ops: Operations,
    position: () => Vec,
    private readonly proximal: ProximalSolver,
    start: Vec,
    restarts: boolean,
  ) {
    this.momentum = new Momentum(ops, position, start, restarts);
    this.point = this.momentum.point;
  }

  /** Begins from the current point, with no momentum. */
  begin(): void {
    this.momentum.stop();
    this.proximal.begin(this.momentum.lookahead);
  }

  /** Steps the proximal solver, and returns whether it reached x⁺. If so, the caller must call `extrapolate`. */
  step(): Condition {
    return this.ops.when(this.proximal.step(), (): void => this.ops.combine(this.point, 1, this.proximal.point));
  }

  extrapolate(theta: Scalar): void {
    this.momentum.extrapolate(theta);
    this.proximal.begin(this.momentum.lookahead);
  }
}
