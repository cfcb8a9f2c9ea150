import type { Condition, Scalar } from '../backend/scalar.js';
import type { Vec } from '../backend/types.js';
import type { Pair } from '../model/point.js';

/**
 * A method is a running algorithm. Its x and y are its current answer, which is always feasible.
 *
 * A device records `step` and `review` once and repeats them. So they keep their state in the back end's vectors and
 * variables, branch by `when`, and take at most `MAX_STEP_GRADIENTS` gradients.
 */
export interface Method extends Pair<Vec> {
  /** Takes one step, and returns whether the answer moved. */
  step(): Condition;
  /** The inner solve's iterate, for a method whose answer seldom moves. It need not be feasible. */
  readonly iterate?: Pair<Vec>;
  /** The driver calls this after every `STEPS_BETWEEN_REVIEWS` steps. It must leave the answer as it is. */
  readonly review?: () => void;
}

/** A method whose steps the host plans one at a time, as a user's code does. Its x and y need not be feasible. */
export interface PlannedMethod extends Pair<Vec> {
  plan(): PlannedStep;
  readonly iterate?: undefined;
  readonly review?: undefined;
}

export interface PlannedStep {
  /** Steps with the same key differ only in their numbers. */
  readonly key: string;
  /** There are at most `MAX_PLANNED_NUMBERS` of these. */
  readonly numbers: readonly number[];
  readonly gradients: number;
  /** Takes the step, with these scalars in the places of its numbers. */
  run(numbers: readonly Scalar[]): void;
}

/** A restartable method can be used with a regulariser that changes from stage to stage. */
export interface Restartable extends Method {
  /** Restarts the method from its current answer. */
  restart(): void;
}

export const MAX_STEP_GRADIENTS: number = 3;
export const MAX_PLANNED_NUMBERS: number = 4096;
export const STEPS_BETWEEN_REVIEWS: number = 16;
