import type { Task } from '../base/task.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Smoothness } from '../model/model.js';
import { type Evaluation, type Point, pointOf } from '../model/point.js';
import type { StepLimits, StepTooLong } from './lipschitz-test.js';
import { SECANT_GRADIENTS, SecantEstimates } from './secant-estimates.js';

const FIRST_REMEASURE = 200;
/** Steps ten million times shorter that still meet a NaN are not the cause of it. */
const MOST_BACK_OFFS = 12;

/** When a solve spends gradients on testing its constants, and what it does after a step too long. */
export class Backtracking {
  private readonly secants: SecantEstimates;
  private previous: { readonly at: Evaluation; readonly value: number } | undefined;
  private nextMeasure = FIRST_REMEASURE;
  /** The smoothness has had to rise since it was last measured. */
  private raised = false;
  private backOffs = 0;
  private bestAtBackOff = Infinity;

  /** All points are in the working variables. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly affords: (gradients: number) => boolean,
    warn: (message: string) => void,
    private readonly start: Evaluation,
  ) {
    this.secants = new SecantEstimates(evaluator, start, affords, warn);
  }

  /** Tests a declared smoothness at the start, or measures one. */
  *begin(): Task<void> {
    const { secants, start } = this;
    if (secants.declared && this.affords(2 * SECANT_GRADIENTS.challenge)) yield* secants.challenge(start, 2);
    if (!secants.declared && this.affords(SECANT_GRADIENTS.measure)) yield* secants.measure(start);
  }

  get smoothness(): Smoothness {
    return this.secants.smoothness;
  }

  /** What every gradient of a run is held against. */
  get limits(): StepLimits {
    const { firstGradient, noise, smoothness } = this.secants;
    return { sets: this.evaluator.model.sets, smoothness, magnitude: firstGradient, noise };
  }

  /** Shortens the steps after one that was too long, and returns the point before it. */
  undo({ side, excess, own, other }: StepTooLong): Point {
    this.secants.overrun(side, excess);
    this.raised = true;
    return pointOf(side, own, other);
  }

  /** Tests the constants at a point with a certificate of this value. True if the smoothness changed, so that the method must start again. */
  *review(at: Evaluation, value: number, converged: boolean): Task<boolean> {
    const { secants, previous } = this;
    this.previous = { at, value };
    let changed = previous !== undefined && this.affords(SECANT_GRADIENTS.compare) && secants.compare(previous.at, at);
    yield;
    const suspect = converged ? this.evaluator.model.vouchedFor : previous && value > 0.9 * previous.value;
    if (!changed && suspect && this.affords(SECANT_GRADIENTS.challenge)) changed = yield* secants.challenge(at);
    this.raised ||= changed;
    if (changed || converged || secants.declared) return changed;
    // Curvature may also fall on the way, which secants along the path cannot show.
    if (this.evaluator.gradients < this.nextMeasure || !this.affords(SECANT_GRADIENTS.measure)) return false;
    const before = secants.smoothness.joint;
    changed = yield* secants.measure(at);
    const falling = secants.smoothness.joint < before / 2 && !this.raised;
    this.nextMeasure = this.evaluator.gradients + (falling ? FIRST_REMEASURE : this.evaluator.gradients);
    this.raised = false;
    return changed;
  }

  /** After a run left the finite numbers: shortens the steps, unless that has stopped helping. */
  retry(best: number): boolean {
    if (best < 0.99 * this.bestAtBackOff) {
      this.bestAtBackOff = best;
      this.backOffs = 0;
    }
    if (++this.backOffs > MOST_BACK_OFFS) return false;
    this.secants.backOff();
    this.previous = undefined;
    this.nextMeasure = Math.max(this.nextMeasure, 2 * this.evaluator.gradients);
    return true;
  }
}
