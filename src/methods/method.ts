import type { Condition } from '../backend/scalar.js';
import type { Vec } from '../backend/types.js';
import type { Pair } from '../model/point.js';

/**
 * An algorithm at work. x and y are its answer so far, and feasible.
 *
 * A device records `step` and `review` once and repeats them. So they keep their state in the back end's vectors and
 * variables, branch by `when`, and take at most `MAX_STEP_GRADIENTS` gradients.
 */
export interface Method extends Pair<Vec> {
  /** Whether the answer moved. */
  step(): Condition;
  /** Where an inner solve has got to, if it may long go without moving the answer. It need not be feasible. */
  readonly iterate?: Pair<Vec>;
  /** Due after every `STEPS_BETWEEN_REVIEWS` steps. It leaves the answer as it is. */
  readonly review?: () => void;
}

/** A method that can follow its game from stage to stage. */
export interface Restartable extends Method {
  /** Starts afresh from its answer. */
  restart(): void;
}

export const MAX_STEP_GRADIENTS: number = 3;
export const STEPS_BETWEEN_REVIEWS: number = 16;
