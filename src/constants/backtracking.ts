import type { Task } from '../base/task.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Smoothness } from '../model/model.js';
import { type Evaluation, type Point, pointOf } from '../model/point.js';
import type { StepLimits, StepTooLong } from './lipschitz-test.js';
import { SECANT_GRADIENTS, SecantEstimates } from './secant-estimates.js';
import { type Remedy, StepControl } from './step-control.js';

const FIRST_REMEASURE = 200;
/** After this many back-offs the steps are ten million times shorter, so they cannot be the cause of a NaN. */
const MOST_BACK_OFFS = 12;

/** The step control of an f that is not quadratic. It spends gradients on testing its constants as the solve goes on. */
export class Backtracking extends StepControl {
  private readonly secants: SecantEstimates;
  private previous: { readonly at: Evaluation; readonly value: number } | undefined;
  private nextMeasure = FIRST_REMEASURE;
  /** The smoothness has had to rise since it was last measured. */
  private raised = false;
  private backOffs = 0;
  private bestAtBackOff = Infinity;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly affords: (gradients: number) => boolean,
    warn: (message: string) => void,
    private readonly start: Evaluation,
    /** The model proves its smoothness, so single gradients need no test. */
    private readonly isProved: boolean,
  ) {
    super();
    this.secants = new SecantEstimates(evaluator, start, affords, warn);
  }

  /** Tests a declared smoothness at the start, or measures one. */
  override *begin(): Task<void> {
    const { secants, start } = this;
    if (secants.declared && this.affords(2 * SECANT_GRADIENTS.challenge)) yield* secants.challenge(start, 2);
    if (!secants.declared && this.affords(SECANT_GRADIENTS.measure)) yield* secants.measure(start);
  }

  override get measured(): Smoothness {
    return this.secants.smoothness;
  }

  override get limits(): StepLimits | undefined {
    if (this.isProved) return undefined;
    const { firstGradient, noise, smoothness } = this.secants;
    return { sets: this.evaluator.model.sets, smoothness, magnitude: firstGradient, noise };
  }

  override undo({ side, excess, own, other }: StepTooLong): Point {
    this.secants.overrun(side, excess);
    this.raised = true;
    return pointOf(side, own, other);
  }

  override *review(at: Evaluation, value: number, converged: boolean): Task<boolean> {
    const { secants, previous } = this;
    this.previous = { at, value };
    let changed = previous !== undefined && this.affords(SECANT_GRADIENTS.compare) && secants.compare(previous.at, at);
    yield;
    const suspect = converged ? this.evaluator.model.source.vouchedFor : previous && value > 0.9 * previous.value;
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

  /** Shortens the steps, unless that has stopped helping. */
  override afterBlowUp(best: number, areFinite: boolean): Remedy {
    // A step onto the edge of f's domain makes the certificate leap. The next gradient shows it to be too long, and undoes it.
    if (areFinite && this.evaluator.model.source.confined) return 'left to the next gradient';
    if (best < 0.99 * this.bestAtBackOff) {
      this.bestAtBackOff = best;
      this.backOffs = 0;
    }
    if (++this.backOffs > MOST_BACK_OFFS) return 'none';
    this.secants.backOff();
    this.previous = undefined;
    this.nextMeasure = Math.max(this.nextMeasure, 2 * this.evaluator.gradients);
    return 'shortened';
  }
}
