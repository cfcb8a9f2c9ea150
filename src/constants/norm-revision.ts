import type { Task } from '../base/task.js';
import type { QuadraticForm, Smoothness } from '../model/model.js';
import { NORM_MARGIN } from './spectral-norm.js';

const FIRST_LOOK = 150;
/** A certificate that falls by less than this while the gradients double may be the work of too long a step. */
const PROGRESS = 0.8;

/**
 * A quadratic game's steps rest on a quick estimate of the coupling's norm, which on rare matrices is too low. A solve
 * that stops making progress pays, once, for a thorough one.
 */
export class NormRevision {
  private reviewed = false;
  private raised = false;
  private nextLook = FIRST_LOOK;
  private mark = Infinity;

  constructor(private readonly form: QuadraticForm) {}

  smoothness(): Task<Smoothness> {
    return this.form.smoothness(this.raised);
  }

  isDue(gradients: number, best: number): boolean {
    if (this.reviewed || gradients < this.nextLook) return false;
    const slow = best > PROGRESS * this.mark;
    this.mark = best;
    this.nextLook = 2 * gradients;
    return slow;
  }

  /** True if the norm was too low, so that the method must start again. */
  *raise(): Task<boolean> {
    if (this.reviewed) return false;
    this.reviewed = true;
    this.raised = (yield* this.form.smoothness(true)).coupling / NORM_MARGIN > (yield* this.form.smoothness()).coupling;
    return this.raised;
  }
}
