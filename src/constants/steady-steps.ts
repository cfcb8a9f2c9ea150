import type { Task } from '../base/task.js';
import type { Smoothness } from '../model/model.js';
import type { Evaluation } from '../model/point.js';
import { type Remedy, StepControl } from './step-control.js';

/** A method that was told the smoothness starts again once the estimate has risen or fallen by these factors. */
const WORTH_A_RESTART = { rise: 1.5, fall: 4 };

/**
 * The step control of a method whose steps the user sets. The constants are still estimated and tested, since certificates
 * rest on them, but no step is undone. Only a method that has asked for the smoothness starts again when that changes.
 */
export class SteadySteps extends StepControl {
  /** The smoothness that the running method was told, if it asked. */
  private told: number | undefined;

  constructor(
    private readonly estimates: StepControl,
    override readonly refines: boolean,
  ) {
    super();
  }

  override get measured(): Smoothness | undefined {
    return this.estimates.measured;
  }

  override begin(): Task<void> {
    return this.estimates.begin();
  }

  override smoothness(): Task<Smoothness | undefined> {
    return this.estimates.smoothness();
  }

  override noteTold(smoothness: number): void {
    this.told = smoothness;
  }

  override *review(at: Evaluation, value: number, converged: boolean): Task<boolean> {
    const hasChanged = yield* this.estimates.review(at, value, converged);
    const ratio = (this.measured?.joint ?? NaN) / (this.told ?? NaN);
    return hasChanged && (ratio > WORTH_A_RESTART.rise || ratio < 1 / WORTH_A_RESTART.fall);
  }

  override isSuspect(gradients: number, best: number): boolean {
    return this.told !== undefined && this.estimates.isSuspect(gradients, best);
  }

  override *reconsider(): Task<boolean> {
    return this.told !== undefined && (yield* this.estimates.reconsider());
  }

  override afterBlowUp(best: number): Remedy {
    return this.told === undefined ? 'none' : this.estimates.afterBlowUp(best, false);
  }
}
