import { finished, type Task } from '../base/task.js';
import type { Smoothness } from '../model/model.js';
import type { Evaluation, Point } from '../model/point.js';
import type { StepLimits, StepTooLong } from './lipschitz-test.js';

/** What a step control makes of iterates that blew up. It may leave them to its test of the next gradient. */
export type Remedy = 'shortened' | 'left to the next gradient' | 'none';

/**
 * Sets the step sizes of a solve, and revises them. This base class serves a method that has none. All points are in the
 * working variables, and each revision returns true if the method must start again with other steps.
 */
export class StepControl {
  /** Corrections in f32 are refined to Float64, so a device can take the solve to its end. */
  readonly refines: boolean = false;

  /** The smoothness that was measured, for the certificates of a problem that proves none. */
  get measured(): Smoothness | undefined {
    return undefined;
  }

  /** What every gradient of a run is tested against, if anything. */
  get limits(): StepLimits | undefined {
    return undefined;
  }

  /** Takes the measurements that the first certificate needs. */
  begin(): Task<void> {
    return finished(undefined);
  }

  /** The constants that the next run takes its steps from. */
  smoothness(): Task<Smoothness | undefined> {
    return finished(this.measured);
  }

  /** Hears that a user's method has been told this smoothness, so that its steps may rest on it. */
  noteTold(_smoothness: number): void {}

  /** Tests the constants at a checked point whose certificate has this value. */
  review(_at: Evaluation, _value: number, _converged: boolean): Task<boolean> {
    return finished(false);
  }

  /** Whether the best certificate falls so slowly that the constants deserve a second look. */
  isSuspect(_gradients: number, _best: number): boolean {
    return false;
  }

  /** Estimates the constants again, more thoroughly. */
  reconsider(): Task<boolean> {
    return finished(false);
  }

  /** Shortens the steps after one that was too long, and returns the point before it. */
  undo(error: StepTooLong): Point {
    throw error;
  }

  /** `areFinite` says whether the iterates are still numbers. */
  afterBlowUp(_best: number, _areFinite: boolean): Remedy {
    return 'none';
  }
}
