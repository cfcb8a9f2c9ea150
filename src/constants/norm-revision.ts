import type { Task } from '../base/task.js';
import type { QuadraticForm, Smoothness } from '../model/model.js';
import { NORM_MARGIN } from './bidiagonalisation.js';
import { SlowProgress } from './slow-progress.js';
import { StepControl } from './step-control.js';

/**
 * A quadratic game's steps rest on a quick estimate of the coupling's norm, which on rare matrices is too low. A solve
 * that stops making progress pays, once, for a thorough one.
 */
export class NormRevision extends StepControl {
  /** The quick estimate, if the back end that the method runs on has made it. */
  estimate: Smoothness | undefined;
  private reviewed = false;
  private raised = false;
  /** A certificate that falls by less than a fifth while the gradients double may be the work of too long a step. */
  private readonly progress = new SlowProgress(150, 0.8);

  constructor(
    private readonly form: QuadraticForm,
    override readonly refines: boolean = true,
  ) {
    super();
  }

  override *smoothness(): Task<Smoothness> {
    return (!this.raised && this.estimate) || (yield* this.form.smoothness(this.raised));
  }

  override isSuspect(gradients: number, best: number): boolean {
    return !this.reviewed && this.progress.isSlow(gradients, best);
  }

  override *reconsider(): Task<boolean> {
    if (this.reviewed) return false;
    this.reviewed = true;
    this.raised = (yield* this.form.smoothness(true)).coupling / NORM_MARGIN > (yield* this.smoothness()).coupling;
    return this.raised;
  }
}
