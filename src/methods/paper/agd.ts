import { atLeast, atMost, type Condition, not, or, plus, type Scalar, type Variable } from '../../backend/scalar.js';
import { type Operations, squaredStep, type Vec } from '../../backend/types.js';
import type { Player } from '../../model/game.js';
import type { Current } from '../plan.js';
import { Momentum } from './momentum.js';

/** The constants of one run of AGD. */
export interface AgdPlan {
  /** The step size η. */
  readonly step: number;
  /** The momentum coefficient θ. */
  readonly momentum: number;
  /** A run ends after this many steps at the latest. */
  readonly limit: number;
  /** If set, a run ends once ‖x − Π(x − η∇g(x))‖² is below this or at rounding level. The test costs a gradient. */
  readonly threshold?: number;
}

export interface AgdStyle {
  /** Whether x̃ is projected, so that gradients are taken at feasible points only. */
  readonly feasible: boolean;
  readonly restarts: boolean;
}

/** AGD needs only this much of a player: its set, and a way to allocate vectors. */
export type Space = Pick<Player, 'domain' | 'position' | 'direction'>;

/**
 * Accelerated gradient descent: Algorithm 1 of Lin, Jin and Jordan (2020).
 *
 *     x⁺ = Π(x̃ − η·∇g(x̃))
 *     x̃⁺ = x⁺ + θ·(x⁺ − x)
 */
export class Agd {
  readonly point: Vec;
  readonly lookahead: Vec;
  private readonly momentum: Momentum;
  private readonly slope: Vec;
  private readonly steps: Variable;

  constructor(
    private readonly ops: Operations,
    private readonly space: Space,
    private readonly gradient: (out: Vec, at: Vec) => void,
    start: Vec,
    private readonly style: AgdStyle,
  ) {
    this.momentum = new Momentum(ops, space.position, start, style.restarts);
    this.point = this.momentum.point;
    this.lookahead = this.momentum.lookahead;
    this.slope = space.direction();
    this.steps = ops.variable(0);
  }

  /** Begins a run with no momentum, from `start` or else from the current point. */
  begin(start?: Vec): void {
    if (start) this.ops.combine(this.point, 1, start);
    this.steps.value = 0;
    this.momentum.stop();
  }

  descend({ step }: Current<AgdPlan>): void {
    this.gradientStep(this.point, this.lookahead, step);
    this.steps.value = plus(this.steps.value, 1);
  }

  extrapolate({ momentum }: Current<AgdPlan>): void {
    const moved = this.momentum.extrapolate(momentum);
    if (this.style.feasible) this.ops.when(moved, (): void => this.project(this.lookahead));
  }

  /** Returns whether the run is over after the step just taken. */
  ended({ limit, threshold, step }: Current<AgdPlan>): Condition {
    const { ops, point, slope: trial } = this;
    // For a run of one step this is known on the host, so the operations that follow need no condition.
    const exhausted = limit === 1 || atLeast(this.steps.value, limit);
    if (threshold === undefined) return exhausted;
    const accurate = ops.when(not(exhausted), (): Condition => {
      this.gradientStep(trial, point, step);
      return atMost(squaredStep(ops, point, trial), threshold);
    });
    return or(exhausted, accurate);
  }

  /** Takes one iteration, and returns whether it was the last. */
  step(plan: Current<AgdPlan>): Condition {
    this.descend(plan);
    const ended = this.ended(plan);
    this.ops.when(not(ended), (): void => this.extrapolate(plan));
    if (plan.threshold !== undefined) this.ops.when(ended, (): void => this.plainStep(plan.step));
    return ended;
  }

  /** Takes the plain step x ← Π(x − size·∇g(x)), with which the paper's algorithms end. */
  plainStep(size: Scalar): void {
    this.gradientStep(this.point, this.point, size);
  }

  /** out = Π(v). */
  project(out: Vec, v: Vec = out): void {
    this.ops.projectStep(out, this.space.domain, v, 0, v);
  }

  private gradientStep(out: Vec, from: Vec, size: Scalar): void {
    this.gradient(this.slope, from);
    this.ops.projectStep(out, this.space.domain, from, size, this.slope);
  }
}
