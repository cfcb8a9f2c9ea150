import { type Condition, plus, type Scalar, type Variable } from '../../backend/scalar.js';
import type { DeviceBackend, Vec } from '../../backend/types.js';
import { cached } from '../../base/cached.js';
import {
  MAX_PLANNED_NUMBERS,
  type Method,
  type PlannedMethod,
  type PlannedStep,
  STEPS_BETWEEN_REVIEWS,
} from '../../methods/method.js';
import type { Budget } from '../state/budget.js';

/** Operations that a device can repeat, and the gradients that they take if every condition in them holds. */
export interface Routine {
  readonly repeat: () => void;
  readonly gradients: number;
}

/** Records a step, which returns whether it moved the answer. */
export type Compile = (step: () => Condition) => Routine;

/** Gives a device the steps of a method, a stretch at a time. */
export interface Routines {
  /** The gradients of a typical step. */
  readonly gradients: number;
  /** Returns up to `count` steps, and starts none after `left` gradients. They must be repeated in order. */
  stretch(count: number, left: number): Routine[];
}

/** Serves a method that steers itself, so that its step is recorded once. */
export class RepeatedSteps implements Routines {
  readonly gradients: number;
  private readonly step: Routine;
  private readonly review: Routine | undefined;
  private sinceReview = 0;

  constructor(method: Method, compile: Compile) {
    this.step = compile((): Condition => method.step());
    this.review =
      method.review &&
      compile((): Condition => {
        method.review?.();
        return false;
      });
    this.gradients = this.step.gradients;
  }

  stretch(count: number, left: number): Routine[] {
    const { step, review } = this;
    const routines: Routine[] = [];
    for (let offered = 0; routines.length < count && offered < left; ) {
      const routine = review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS ? review : step;
      if (routine === review) this.sinceReview = 0;
      routines.push(routine);
      offered += routine.gradients;
    }
    return routines;
  }
}

/**
 * Serves a method whose steps the host plans. Each sequence of operations is recorded once, and reads its numbers from a table
 * that holds those of the whole stretch.
 */
export class PlannedSteps implements Routines {
  readonly gradients: number = 2;
  private readonly table: Vec;
  /** The numbers of the step under way begin at this index of the table. */
  private readonly cursor: Variable;
  private readonly recorded = new Map<string, Routine>();
  /** This step was planned, but found no room in the last stretch. */
  private waiting: PlannedStep | undefined;

  constructor(
    private readonly method: PlannedMethod,
    private readonly compile: Compile,
    private readonly backend: DeviceBackend,
    private readonly budget: Budget,
  ) {
    this.table = backend.vector(MAX_PLANNED_NUMBERS);
    this.cursor = backend.variable(0);
  }

  stretch(count: number, left: number): Routine[] {
    const { backend, budget, table } = this;
    const [routines, numbers, committed] = [[] as Routine[], new Float64Array(table.length), budget.left - left];
    for (let [offered, used] = [0, 0]; routines.length < count && offered < budget.left - committed; ) {
      const step = this.waiting ?? this.method.plan();
      budget.allowForStep(step.gradients);
      const fits = offered < budget.left - committed && used + step.numbers.length <= table.length;
      this.waiting = fits ? undefined : step;
      if (!fits) break;
      routines.push(cached(this.recorded, step.key, (): Routine => this.record(step)));
      numbers.set(step.numbers, used);
      [offered, used] = [offered + step.gradients, used + step.numbers.length];
      // A user's step may itself be slow.
      if (budget.clock.interruption) break;
    }
    backend.write(table, numbers);
    backend.zero(this.cursor);
    return routines;
  }

  private record({ numbers, run }: PlannedStep): Routine {
    const { backend, table, cursor } = this;
    return this.compile((): Condition => {
      run(numbers.map((_: number, k: number): Scalar => backend.entry(table, plus(cursor.value, k))));
      cursor.value = plus(cursor.value, numbers.length);
      return true;
    });
  }
}
