import { mention, message } from '../../base/message.js';
import { MAX_STEP_GRADIENTS } from '../../methods/method.js';
import type { Count } from '../../model/evaluator.js';
import type { Clock, Ending } from './clock.js';

/** The gradients of a certificate and of the tests at its point, held back from the budget. */
export const CHECK_GRADIENTS: number = 2.5;

/** The work that one solve has done, against its limits. */
export class Budget implements Count {
  gradients = 0;
  gpuGradients = 0;
  steps = 0;
  /** The most gradients that are under way on a device and not yet counted, with their check. */
  reserved = 0;
  private stepGradients = MAX_STEP_GRADIENTS;

  constructor(
    private readonly most: number,
    readonly clock: Clock,
  ) {}

  /** How many gradients a run may start on, so that its last step and the check stay within the limit. */
  get left(): number {
    return this.most - this.gradients - this.stepGradients - CHECK_GRADIENTS + 1 / 2;
  }

  /** Holds back enough for a planned step, which may take any number of gradients. */
  allowForStep(gradients: number): void {
    this.stepGradients = Math.max(this.stepGradients, gradients);
  }

  get exhausted(): Ending | undefined {
    if (this.left > 0) return this.clock.interruption;
    const cause = message`The solve reached ${mention('maxGradients')} (${this.most}) before its tolerance.`;
    return this.clock.interruption ?? { status: 'budget', cause };
  }

  /** Whether the limits leave room for a test of this many gradients. */
  readonly affords = (gradients: number): boolean =>
    this.gradients + this.reserved + gradients + 1 / 2 <= this.most && !this.clock.interruption;

  countOnGpu(gradients: number): void {
    this.gradients += gradients;
    this.gpuGradients += gradients;
  }
}
